\ The host link on a 6502.

CODE OPEN-PORT ( -- )  LINK-SETTINGS SET-UP,  NEXT JMP,

LABEL TRANSMIT                                  \ A; gives up on a port that is never ready
   LINKED LDY,  0= NOT IF,
      PHA,  LINK-READY AWAIT,
      PLA,  LINK-OUT STA,
   THEN,  RTS,
CODE TELL ( command -- )  16 # LDA,  TRANSMIT JSR,
LABEL SENDING  BOT LDA,  TRANSMIT JSR,  POP JMP,
SENDING RUNS SEND ( byte -- )

CODE HEARD? ( -- flag )
   LINK-ARRIVED TEST-BITS,  0= NOT IF,  DEY,  THEN,
   TYA,  PUSH-AY JMP,
CODE RECEIVE ( addr u -- )                      \ N counts, and N+2 is the address
   2 # LDA,  SETUP JSR,
   BEGIN,
      N CPY,  0= IF,
         N 1+ LDA,  0= IF,  NEXT JMP,  THEN,
         N 1+ DEC,
      THEN,
      BEGIN,  LINK-ARRIVED TEST-BITS,  0= NOT UNTIL,
      LINK-IN LDA,  N 2+ )Y STA,
      INY,  0= IF,  N 3 + INC,  THEN,
   AGAIN,
