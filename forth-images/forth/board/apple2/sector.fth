\ Reads a Disk II's sectors, for the controller's ROM and for the boot disk's loader.
\ They load sector-cells.fth first, and supply GIVE-UP, and TABLE: a page that is free from $96 on.

LABEL NEXT-MARK                                 \ the nibble after the next $D5 $AA
   BEGIN,
      BEGIN,
         INY,  0= IF,  PATIENCE DEC,  GIVE-UP BEQ,  THEN,  NIBBLE JSR,  $D5 # CMP,
      0= UNTIL,  NIBBLE JSR,  $AA # CMP,
   0= UNTIL,
\ A nibble comes every 32 cycles. A call takes 18, which leaves the caller 14.
LABEL NIBBLE  BEGIN,  $C08C ,X LDA,  0< UNTIL,  RTS,

LABEL READ-SECTOR                               \ SECTOR of the track under the head, to PAGE
   \ Number the nibbles that have two adjacent ones below bit 7, and at most one pair of zeros.
   0 # LDX,  $96 # LDY,
   BEGIN,
      SCRATCH STY,  TYA,  .A LSR,  SCRATCH AND,  $3F # AND,  0= NOT IF,
         TYA,  SEC,  .A ROR,  SCRATCH ORA,  $FF # EOR,  SCRATCH STA,  SCRATCH DEC,  SCRATCH AND,
         0= IF,  TXA,  TABLE ,Y STA,  INX,  THEN,
      THEN,  INY,
   0= UNTIL,
LABEL SEARCH
   SLOT LDX,  NEXT-MARK JSR,  $96 # CMP,  SEARCH BNE,
   2 # LDY,
   BEGIN,  NIBBLE JSR,  SEC,  .A ROL,  SCRATCH STA,  NIBBLE JSR,  SCRATCH AND,  FOUND ,Y STA,  DEY,  0< UNTIL,
   SECTOR CMP,  SEARCH BNE,  NEXT-MARK JSR,  $AD # CMP,  SEARCH BNE,
   \ Take the field as it comes,
   LOW-BITS # LDY,  BEGIN,  NIBBLE JSR,  0 ,Y STA,  INY,  0= UNTIL,
   BEGIN,  NIBBLE JSR,  PAGE )Y STA,  INY,  0= UNTIL,
   NIBBLE JSR,  CHECK STA,
   \ add up its differences,
   TYA,  LOW-BITS # LDY,  BEGIN,  0 ,Y LDX,  TABLE ,X EOR,  0 ,Y STA,  INY,  0= UNTIL,
   BEGIN,  PHA,  PAGE )Y LDA,  TAX,  PLA,  TABLE ,X EOR,  PAGE )Y STA,  INY,  0= UNTIL,
   CHECK LDX,  TABLE ,X EOR,  SEARCH BNE,
   \ and give each byte its two low bits.
   BEGIN,
      LOW-BITS # LDX,
      BEGIN,
         PAGE )Y LDA,  0 ,X LSR,  .A ROL,  0 ,X LSR,  .A ROL,  PAGE )Y STA,
         INY,  0= IF,  RTS,  THEN,  INX,
      0= UNTIL,
   0= NOT UNTIL,
