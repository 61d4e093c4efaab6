\ The PDP-11's stacks and first code, which sets the vectors and runs on into the nucleus.

STACKS $080 + EQU RETURN-FLOOR   STACKS $4E0 + EQU RETURN-BASE
STACKS $540 + EQU STACK-FLOOR    STACKS $940 + EQU STACK-BASE
OCTAL

FORWARD BUS-TRAP   FORWARD DISMISS   FORWARD BREAK-ENTRY
SCAFFOLD ASSEMBLER-WORDS
: VECTOR, ( handler vector -- )
   SWAP >R  DUP @# R> # MOV
   2+ @# 340 # MOV ;
: DISMISSED, ( vector1 ... n -- )
   BEGIN ?DUP WHILE
      >R  DISMISS SWAP VECTOR,  R> 1-
   REPEAT ;
KERNEL-WORDS IMAGE

ASSEMBLE
   RESET

   \ By DEC's custom an unused vector leads to a HALT in its own second word.
   0 1000 # MOV
   BEGIN
      0 -) CLR
      1 0 MOV  0 -) 1 MOV
   0 TST  0= UNTIL
   0 @# CLR                                     \ a wild jump most often ends at 0

   BUS-TRAP 4 VECTOR,
   BREAK-ENTRY 24 VECTOR,
   WAKING-VECTORS DISMISSED,                    \ a program may WAIT for the keyboard or the clock
