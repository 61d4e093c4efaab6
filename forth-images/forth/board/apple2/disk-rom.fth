\ The ROM of the Disk II controller in slot 6. It reads as many sectors of track 0 to $0800 as the
\ first byte says, and enters them at $0801 with the slot times 16 in X.
\ Built-in image 6

INCLUDE cpu/unaligned.fth
INCLUDE cpu/6502/assembler.fth
INCLUDE board/apple2/sector-cells.fth

IMAGE $C600 ORG
$200 EQU TABLE
$FABA EQU NEXT-SLOT                             \ where a monitor goes on looking for a disk

\ A monitor knows a disk controller by the first four operands: $20, 0, 3 and $3C.
ASSEMBLE  $20 # LDY,  0 # LDA,  3 # LDY,  PAGE STA,  SECTOR STA,
   $C0EE BIT,  $C0E9 BIT,                       \ read, motor on
   80 # LDY,
   BEGIN,                                       \ out to the stop, half a track at a time
      TYA,  .A ASL,  6 # AND,  TAX,  $C0E1 ,X LDA,  BEGIN,  SCRATCH INC,  0= UNTIL,  $C0E0 ,X LDA,  DEY,
   0< UNTIL,
   8 # LDA,  PAGE 1+ STA,
   BEGIN,
      $60 # LDA,  SLOT STA,  PATIENCE STA,  READ-SECTOR JSR,
      PAGE 1+ INC,  SECTOR INC,  SECTOR LDA,  $800 CMP,
   CS UNTIL,  SLOT LDX,  $801 JMP,
LABEL GIVE-UP  $C0E8 BIT,  NEXT-SLOT JMP,

INCLUDE board/apple2/sector.fth
HERE $C700 ?FITS
