\ The 8088's side of the break key and the warm start; see kernel/break.fth.

FORWARD INTERRUPTION

LABEL SET-FLOOR                                 \ to AX, in both checks
   CS: AX NEST-FLOOR MOV,
   CS: AX BRANCH-FLOOR MOV,
   RET,
CODE RAISE-FLOOR ( -- )  -1 # AX MOV,  SET-FLOOR CALL,  NXT
LABEL BREAK-ENTRY
   AX PUSH,
   -1 # AX MOV,  SET-FLOOR CALL,
   AX POP,  IRET,
LABEL BREAK-FAULT
   STACK-FLOOR # AX MOV,  SET-FLOOR CALL,
   ' INTERRUPTION # BX MOV,  0 [BX] JMP,

CODE HALT-PROCESSOR ( -- )  CLI,  HLT,  C;
