\ The host link: the second DL11.
OCTAL

176500 EQU LINE-STATUS

LABEL TRANSMIT                                  \ R0; gives up on a port that is never ready
   LINKED TST  0= NOT IF
      1 1000 # MOV  BEGIN  LINE-STATUS 4 + TSTB  0< NOT WHILE  1 SOB  THEN  LINE-STATUS 6 + 0 MOVB
   THEN  PC RTS
CODE TELL  0 20 # MOV  TRANSMIT PC JSR
LABEL SENDING  0 S )+ MOV  TRANSMIT PC JSR  NEXT
SENDING RUNS SEND
CODE HEARD?  LINE-STATUS TSTB  S -) SXT  NEXT
CODE RECEIVE
   1 S )+ MOV  0 S )+ MOV  2 LINE-STATUS # MOV  1 TST
   0= NOT IF  BEGIN  BEGIN  2 ) TSTB  0< UNTIL  0 )+ 2 2 I) MOVB  1 SOB  THEN  NEXT

: OPEN-PORT ( -- )  LINE-STATUS @ DROP ;        \ throws if the machine has no such port
