\ The first code of the image, which runs on into the nucleus.

INCLUDE cpu/6502/page-zero.fth
$21 EQU ROW-START   $23 EQU COLUMN   $24 EQU ROW   $25 EQU UNDER-CURSOR

FORWARD START   FORWARD DP   FORWARD CARD-END   FORWARD BREAK-ENTRY

\ The boot ROM knows the image by the signature after the first jump.
ASSEMBLE  START JMP,  TEXT" 4TH"
LABEL CRASH  2 C,                               \ BRK is what a wild jump meets; this jams the 6502
LABEL UNPACKED  0 C,
LABEL START
   SEI,  CLD,  $C083 BIT,  $C083 BIT,           \ the language card's RAM, to read and write
   BREAK-ENTRY $FF AND # LDA,  $FFFA STA,  BREAK-ENTRY 8 RSHIFT # LDA,  $FFFB STA,
   CRASH $FF AND # LDA,  $FFFE STA,  CRASH 8 RSHIFT # LDA,  $FFFF STA,
   START $FF AND # LDA,  $FFFC STA,  START 8 RSHIFT # LDA,  $FFFD STA,
   UNPACKED LDY,  0= IF,
      UNPACKED INC,  ' DP 2+ LDA,  N STA,  ' DP 3 + LDA,  N 1+ STA,
      N 2+ STY,  CARD 8 RSHIFT # LDX,
      BEGIN,
         N 3 + STX,  BEGIN,  N )Y LDA,  N 2+ )Y STA,  INY,  0= UNTIL,
         N 1+ INC,  INX,  CARD-END 255 + 8 RSHIFT # CPX,
      0= UNTIL,
   THEN,
