\ The 8088's stacks and first code, which runs on into the nucleus. Interrupts stay off.

STACKS $080 + EQU RETURN-FLOOR   STACKS $510 + EQU RETURN-BASE
STACKS $600 + EQU STACK-FLOOR    STACKS $A00 + EQU STACK-BASE

FORWARD BREAK-ENTRY
ASSEMBLE
   CLI,  CLD,
   CS AX MOV,  AX DS MOV,  AX ES MOV,
   AX SS MOV,  STACK-BASE # SP MOV,
INCLUDE cpu/8088/trap.fth

ASSEMBLE
HAS-LOW-RAM [IF]                                \ every interrupt vector leads there too
   DI DI XOR,  DI ES MOV,
   256 # CX MOV,
   BEGIN,
      AX AX XOR,  STOSW,
      CS AX MOV,  STOSW,
   LOOP,
   ES: BREAK-ENTRY # 2 4 * ) MOV,               \ but for the NMI
   AX ES MOV,
[THEN]
