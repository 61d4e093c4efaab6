\ The first code of the image, which runs on into the nucleus.

\ The BIOS knows the image by the signature after the first jump.
ASSEMBLE  $EB IF,  TEXT" 4TH"  THEN,
   CLI,  CS AX MOV,  AX DS MOV,  AX ES MOV,  AX SS MOV,  STACK-BASE # SP MOV,  STI,  CLD,
   DI DI XOR,  128 # CX MOV,  $F4FA # AX MOV,  REP, STOSW,     \ CLI and HLT, for a wild jump to meet
