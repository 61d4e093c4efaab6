\ The 6502's stacks and first code, which runs on into the nucleus. Interrupts stay off.

$128 EQU RETURN-FLOOR   $1FE EQU RETURN-BASE
$48 EQU STACK-FLOOR     $F8 EQU STACK-BASE
INCLUDE cpu/6502/page-zero.fth

FORWARD START
ASSEMBLE  START JMP,
LABEL CRASH                                     \ a wild jump meets BRK, whose vector leads here
   2 C,                                         \ jams an NMOS 6502
   0 C,  CRASH JMP,                             \ a CMOS one skips a byte instead
LABEL START
   SEI,  CLD,
