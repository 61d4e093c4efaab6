\ The first two sectors of the boot disk. A controller's ROM in any slot reads them to $0800; they
\ move to $0200, and load the Forth from track 1 on. Its pages lie in every third sector, which
\ leaves time to decode each.
\ Built-in image 7

INCLUDE cpu/unaligned.fth
INCLUDE cpu/6502/assembler.fth
INCLUDE board/apple2/sector-cells.fth

IMAGE $200 ORG
$100 EQU TABLE                                  \ above the stack
$800 EQU PROGRAM   $D000 EQU CARD   $7D0 EQU LAST-ROW
$45 EQU HALF-TRACK
FORWARD MOVE-DOWN   FORWARD LOAD

2 C,  ASSEMBLE  MOVE-DOWN $600 + JMP,
LABEL TEXTS                                     \ Escapade knows its own disk by the first
   TEXT" ESCAPADE FORTH" 0 C,
LABEL NO-CARD  TEXT"  NEEDS A LANGUAGE CARD" 0 C,
LABEL UNREADABLE  TEXT" : DISK ERROR" 0 C,
\ The page after the last, in main memory and in the card. Who writes the disk fills them in.
LABEL MAIN-LIMIT  0 C,
LABEL CARD-LIMIT  0 C,

LABEL MOVE-DOWN
   0 # LDY,  BEGIN,  $800 ,Y LDA,  $200 ,Y STA,  $900 ,Y LDA,  $300 ,Y STA,  INY,  0= UNTIL,  LOAD JMP,

LABEL SAY                                       \ the text at Y, from column X on
   BEGIN,  TEXTS ,Y LDA,  0= NOT WHILE,  $80 # ORA,  LAST-ROW ,X STA,  INX,  INY,  REPEAT,  RTS,
LABEL MOTOR-OFF  SLOT LDX,  $C088 ,X LDA,  RTS,
LABEL MAGNET                                    \ that of HALF-TRACK: on if the carry is set
   HALF-TRACK LDA,  3 # AND,  .A ROL,  SLOT ORA,  TAX,  $C080 ,X LDA,  RTS,
LABEL STEP-IN                                   \ half a track, in 26 ms
   CLC,  MAGNET JSR,  HALF-TRACK INC,  SEC,  MAGNET JSR,
   20 # LDX,  BEGIN,  BEGIN,  DEY,  0= UNTIL,  DEX,  0= UNTIL,  RTS,

LABEL GIVE-UP  UNREADABLE TEXTS - # LDY,
LABEL FAIL  NO-CARD TEXTS - 1- # LDX,  SAY JSR,  MOTOR-OFF JSR,  BEGIN, AGAIN,
INCLUDE board/apple2/sector.fth

LABEL LOAD                                      \ with 0 in Y
   SEI,  CLD,  SLOT STX,  $90 # LDX,  TXS,
   PAGE STY,  SECTOR STY,  HALF-TRACK STY,  PROGRAM 8 RSHIFT # LDA,  PAGE 1+ STA,
   0 # LDX,  SAY JSR,
   $C083 BIT,  $C083 BIT,                       \ the card's RAM, which must keep every value
   NO-CARD TEXTS - # LDY,  0 # LDX,
   BEGIN,  CARD STX,  CARD CPX,  0= NOT IF,  FAIL JMP,  THEN,  INX,  0= UNTIL,
   BEGIN,
      SECTOR LDA,  0= IF,  STEP-IN JSR,  STEP-IN JSR,  THEN,
      0 # LDA,  PATIENCE STA,  READ-SECTOR JSR,
      FOUND 1+ LDA,  .A ASL,  HALF-TRACK CMP,  0= NOT IF,  GIVE-UP JMP,  THEN,
      SECTOR LDA,  CLC,  3 # ADC,  15 # AND,  SECTOR STA,
      PAGE 1+ LDX,  INX,  MAIN-LIMIT CPX,  0= IF,  CARD 8 RSHIFT # LDX,  THEN,  PAGE 1+ STX,
      CARD-LIMIT CPX,
   0= UNTIL,
   $3F4 INC,  CLC,  MAGNET JSR,  MOTOR-OFF JSR,  PROGRAM JMP,

\ Where RESET brings the ROM back, an autostart monitor goes by this vector. Its check byte is one
\ short until the load is done, so that until then RESET boots afresh.
$3F2 SKIP-TO  PROGRAM ,  PROGRAM 8 RSHIFT $A5 XOR 1- C,
