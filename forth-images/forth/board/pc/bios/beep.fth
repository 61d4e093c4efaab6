\ The speaker, at 896 Hz.
HEX

LABEL BEEP  CX CX XOR,                          \ a quarter of a second
LABEL SHORT-BEEP                                \ CX 65536ths of that
   0B6 # AL MOV,  AL 43 # OUT,  0533 # AX MOV,  AL 42 # OUT,  AH AL MOV,  AL 42 # OUT,
   61 # AL IN,  AL AH MOV,  3 # AL OR,  AL 61 # OUT,  BEGIN, LOOP,
   AH AL MOV,  AL 61 # OUT,  RET,
