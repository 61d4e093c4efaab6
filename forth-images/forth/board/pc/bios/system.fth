\ INT 12h, 11h and 15h: what the machine is made of, and its cassette port, which has no recorder.
HEX ASSEMBLE

   DS PUSH,  BIOS-DS,  MEMORY-SIZE AX MOV,  DS POP,  IRET,
F84D SKIP-TO
   DS PUSH,  BIOS-DS,  EQUIPMENT AX MOV,  DS POP,  IRET,
F859 SKIP-TO
   2 # AH CMP,  U< IF,                          \ the motor, on or off
      AX PUSH,  61 # AL IN,  0F7 # AL AND,  AH SHR,  CY IF,  8 # AL OR,  THEN,  AL 61 # OUT,  AX POP,
      AH AH XOR,
   ELSE,  0= IF,  DX DX XOR,  4 # AH MOV,       \ a read finds no data
   ELSE,  3 # AH SUB,  0= IF,  CX BX ADD,  CX CX XOR,
   ELSE,  80 # AH MOV,  THEN,  THEN,  THEN,
   1 # AH CMP,  CMC,  STI,  2 RETF#,

LABEL UNEXPECTED-IRQ  AX PUSH,  20 # AL MOV,  AL 20 # OUT,  AX POP,  IRET,
