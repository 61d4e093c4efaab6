\ The host link on a PDP-11.

CODE OPEN-PORT ( -- )  LINK-SETTINGS SET-UP,  NEXT

LABEL TRANSMIT                                  \ R0; gives up on a port that is never ready
   LINKED TST  0= NOT IF
      LINK-READY AWAIT,
      LINK-OUT @# 0 MOVB
   THEN  PC RTS
CODE TELL ( command -- )  0 16 # MOV  TRANSMIT PC JSR
LABEL SENDING  0 S )+ MOV  TRANSMIT PC JSR  NEXT
SENDING RUNS SEND ( byte -- )

CODE HEARD? ( -- flag )
   S -) CLR
   LINK-ARRIVED TEST-BITS,  0= NOT IF  S ) DEC  THEN
   NEXT
CODE RECEIVE ( addr u -- )
   1 S )+ MOV  0 S )+ MOV
   1 TST  0= NOT IF
      BEGIN
         BEGIN  LINK-ARRIVED TEST-BITS,  0= NOT UNTIL
         0 )+ LINK-IN @# MOVB
      1 SOB
   THEN  NEXT
