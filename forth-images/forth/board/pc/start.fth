\ The first code of the image, which runs on into the nucleus.

FORWARD BREAK-ENTRY

\ The BIOS knows the image by the signature after the first jump.
ASSEMBLE  $EB IF,  TEXT" 4TH"  THEN,
   CLI,  CS AX MOV,  AX DS MOV,  AX SS MOV,  STACK-BASE # SP MOV,
   DI DI XOR,  DI ES MOV,
   ES: BREAK-ENTRY # $1B 4 * ) MOV,  ES: AX $1B 4 * 2+ ) MOV,  \ the BIOS's hook for Ctrl-Break
   AX ES MOV,  STI,  CLD,
INCLUDE cpu/8088/trap.fth
