\ The host link on an 8088.

CODE OPEN-PORT ( -- )  LINK-SETTINGS SET-UP,  NXT

LABEL TRANSMIT                                  \ BL; gives up on a port that is never ready
   0 # LINKED BYTE CMP,  0= NOT IF,
      LINK-READY AWAIT,
      BL AL MOV,  LINK-OUT STORE,
   THEN,  RET,
CODE SEND ( byte -- )  BX POP,  TRANSMIT CALL,  NXT
CODE TELL ( command -- )
   16 # BL MOV,  TRANSMIT CALL,
   BX POP,  TRANSMIT CALL,
   NXT

CODE HEARD? ( -- flag )
   BX BX XOR,
   LINK-ARRIVED TEST-BITS,  0= NOT IF,  BX DEC,  THEN,
   BX PUSH,  NXT
CODE RECEIVE ( addr u -- )
   CX POP,  DI POP,
   CX<>0 IF,
      BEGIN,
         BEGIN,  LINK-ARRIVED TEST-BITS,  0= NOT UNTIL,
         LINK-IN FETCH,
         AL 0 [DI] MOV,  DI INC,
      LOOP,
   THEN,  NXT
