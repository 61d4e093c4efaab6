\ The Apple II's boot ROM: it clears the screen and starts the Forth that it finds in memory, or
\ else the disk in slot 6.
\ Built-in image 5

INCLUDE cpu/unaligned.fth
INCLUDE cpu/6502/assembler.fth

IMAGE $F800 ORG
$24 EQU COLUMN   $25 EQU ROW   $28 EQU ROW-START            \ where Apple's monitor keeps them
$800 EQU PROGRAM
FORWARD NO-DISK
INCLUDE board/apple2/screen.fth

LABEL SIGNATURE  TEXT" 4TH"
LABEL NO-PROGRAM  TEXT" NO PROGRAM AT $0800" 0 C,

LABEL RESET
   SEI,  CLD,  $FF # LDX,  TXS,  $C056 BIT,  CLEAR-SCREEN JSR,  $C010 BIT,
   2 # LDY,
   BEGIN,  PROGRAM 3 + ,Y LDA,  SIGNATURE ,Y CMP,  0= WHILE,  DEY,  0< UNTIL,  PROGRAM JMP,  THEN,
   $C601 LDA,  $20 # CMP,  0= IF,  $C605 LDA,  3 # CMP,  0= IF,  $C600 JMP,  THEN,  THEN,
   NO-DISK JMP,

$FABA SKIP-TO                                   \ where a controller's ROM comes back to
LABEL NO-DISK
   0 # LDY,
   BEGIN,  NO-PROGRAM ,Y LDA,  0= NOT WHILE,  $80 # ORA,  ROW-START )Y STA,  INY,  REPEAT,
LABEL STOP  2 C,                                \ jams the 6502

\ Apple's own disk ROM calls these two: a pause of A times 256 cycles that leaves 0 in A, and a return.
$FCA8 SKIP-TO
   BEGIN,  PHA,  48 # LDA,  SEC,  BEGIN,  1 # SBC,  0= UNTIL,  PLA,  1 # SBC,  0= UNTIL,  RTS,
$FF58 SKIP-TO  RTS,

$FFFA SKIP-TO  STOP ,  RESET ,  STOP ,
