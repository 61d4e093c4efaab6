\ The host link: the 6551 of a Super Serial Card in slot 2.

$C0A8 EQU SERIAL-DATA   $C0A9 EQU SERIAL-STATUS   $C0AA EQU SERIAL-COMMAND   $C0AB EQU SERIAL-CONTROL
$0B EQU POLLED   $1E EQU LINE-FORMAT            \ DTR and no interrupts; 9600 baud and 8 bits

LABEL TRANSMIT                                  \ A; gives up on a port that is never ready
   LINKED LDY,  0= NOT IF,
      PHA,  BEGIN,  SERIAL-STATUS LDA,  $10 # AND,  0= WHILE,  DEY,  0= UNTIL,  THEN,
      PLA,  SERIAL-DATA STA,
   THEN,  RTS,
CODE TELL  16 # LDA,  TRANSMIT JSR,
LABEL SENDING  BOT LDA,  TRANSMIT JSR,  POP JMP,
SENDING RUNS SEND
CODE HEARD?                                     \ an empty slot reads as noise, not as what OPEN-PORT set
   SERIAL-CONTROL LDA,  LINE-FORMAT # EOR,  0= IF,  SERIAL-COMMAND LDA,  POLLED # EOR,  THEN,
   0= IF,  SERIAL-STATUS LDA,  8 # AND,  TAY,  THEN,  TYA,  PUSH0A JMP,
CODE RECEIVE
   2 # LDA,  SETUP JSR,
   BEGIN,
      N CPY,  0= IF,  N 1+ LDA,  0= IF,  NEXT JMP,  THEN,  N 1+ DEC,  THEN,
      BEGIN,  SERIAL-STATUS LDA,  8 # AND,  0= NOT UNTIL,
      SERIAL-DATA LDA,  N 2+ )Y STA,  INY,  0= IF,  N 3 + INC,  THEN,
   AGAIN,

: OPEN-PORT ( -- )  LINE-FORMAT SERIAL-CONTROL C!  POLLED SERIAL-COMMAND C! ;
