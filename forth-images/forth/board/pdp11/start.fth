\ The vectors and the first code of the image, which runs on into the nucleus.
OCTAL

FORWARD START   FORWARD BUS-TRAP   FORWARD DISMISS

\ By DEC's custom an unused vector leads to a HALT in its own second word.
SCAFFOLD  : CATCH-TRAPS ( end -- )  BEGIN HERE OVER U< WHILE HERE 2+ , 0 , REPEAT DROP ;  IMAGE
ASSEMBLE  START @# JMP
BUS-TRAP , 340 ,   60 CATCH-TRAPS
DISMISS , 340 ,   100 CATCH-TRAPS               \ the keyboard and the clock only end a WAIT
DISMISS , 340 ,   400 CATCH-TRAPS

LABEL START                                     \ a wild jump most often ends at 0, so put a HALT there
   RESET  0 @# CLR
