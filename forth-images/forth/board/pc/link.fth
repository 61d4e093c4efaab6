\ The host link: the 8250 of COM1.

$3F8 EQU COM-DATA   $3FD EQU COM-STATUS

LABEL TRANSMIT                                  \ BL; gives up on a port that is never ready
   0 # LINKED BYTE CMP,  0= NOT IF,
      COM-STATUS # DX MOV,  1000 # CX MOV,  BEGIN,  DX AL IN,  $20 # AL TEST,  LOOPZ,
      COM-DATA # DX MOV,  BX AX MOV,  AL DX OUT,
   THEN,  RET,
CODE SEND  BX POP,  TRANSMIT CALL,  NXT
CODE TELL  16 # BL MOV,  TRANSMIT CALL,  BX POP,  TRANSMIT CALL,  NXT
CODE HEARD?  COM-STATUS # DX MOV,  DX AL IN,  1 # AX AND,  AX PUSH,  NXT
CODE RECEIVE
   DS PUSH,  ES POP,  CX POP,  DI POP,
   CX<>0 IF,
      BEGIN,
         COM-STATUS # DX MOV,  BEGIN,  DX AL IN,  1 # AL TEST,  0= NOT UNTIL,
         COM-DATA # DX MOV,  DX AL IN,  STOSB,
      LOOP,
   THEN,  NXT

CODE OPEN-PORT                                  \ 9600 baud, 8 bits, DTR and RTS
   COM-DATA 3 + # DX MOV,  $83 # AL MOV,  AL DX OUT,
   COM-DATA # DX MOV,  12 # AX MOV,  AX DX OUT,
   COM-DATA 3 + # DX MOV,  $0303 # AX MOV,  AX DX OUT,  NXT
