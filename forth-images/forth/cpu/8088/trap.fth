\ Start-up code that fills the segment below the image with CLI and HLT, for a wild jump to meet.
\ It needs DS and ES to be the Forth's segment.

ASSEMBLE
   DI DI XOR,  ORIGIN 2/ # CX MOV,
   $F4FA # AX MOV,  REP, STOSW,

   \ A zero must end here too, however often it is followed as a pointer. The cell at 4 points to
   \ itself, and as code it is a harmless ADD AL,0.
   4 # AX MOV,
   AX 0 ) MOV,  AX 4 ) MOV,
