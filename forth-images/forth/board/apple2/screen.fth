\ Subroutines for the text page, shared by the Forth and the boot ROM. They keep X.
\ They need the page-zero cells ROW-START, ROW and COLUMN.

LABEL FIND-ROW                                  \ row A: $400 + 128 * (row mod 8) + 40 * (row / 8)
   TAY,  7 # AND,  .A LSR,  4 # ORA,  ROW-START 1+ STA,  0 # LDA,  .A ROR,  CLC,
   8 # CPY,  CS IF,  39 # ADC,  THEN,  16 # CPY,  CS IF,  39 # ADC,  THEN,  ROW-START STA,  RTS,
LABEL CLEAR-ROW  39 # LDY,  $A0 # LDA,  BEGIN,  ROW-START )Y STA,  DEY,  0< UNTIL,  RTS,
LABEL CLEAR-SCREEN
   $C051 BIT,  $C054 BIT,                       \ text, page 1
   24 # LDA,  ROW STA,
   BEGIN,  ROW DEC,  ROW LDA,  FIND-ROW JSR,  CLEAR-ROW JSR,  ROW LDA,  0= UNTIL,  COLUMN STA,  RTS,
