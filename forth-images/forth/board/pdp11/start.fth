\ The vectors and the first code of the image, which runs on into the nucleus.
OCTAL

FORWARD STARTED-UP   FORWARD BUS-ENTRY   FORWARD BUS-TRAP   FORWARD DISMISS   FORWARD BREAK-ENTRY
177560 EQU KEY-STATUS

\ By DEC's custom an unused vector leads to a HALT in its own second word.
SCAFFOLD  : CATCH-TRAPS ( end -- )  BEGIN HERE OVER U< WHILE HERE 2+ , 0 , REPEAT DROP ;  IMAGE

\ A NOP and a branch to START. Taken for an execution token, the NOP leads to one of those HALTs.
240 EQU WORD-0   576 EQU WORD-2
WORD-0 , WORD-2 ,
BUS-ENTRY , 340 ,   24 CATCH-TRAPS
BREAK-ENTRY , 340 ,   60 CATCH-TRAPS
DISMISS , 340 ,   100 CATCH-TRAPS               \ the keyboard and the clock only end a WAIT
DISMISS , 340 ,   400 CATCH-TRAPS

\ A wild jump most often ends at 0 too. Only a reset has turned the keyboard's interrupt off.
LABEL START
   KEY-STATUS @# 100 # BIT  0= NOT IF  HALT  THEN
   RESET
   STARTED-UP JMP
LABEL BUS-ENTRY                                 \ a trap with no stack left has written over both words
   0 @# WORD-0 # MOV
   2 @# WORD-2 # MOV
   BUS-TRAP JMP
LABEL STARTED-UP
