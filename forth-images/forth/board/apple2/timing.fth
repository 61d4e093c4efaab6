\ The delay loop, counted for 1.02 MHz.
CODE MILLISECOND ( -- )  89 # LDY,  BEGIN,  DEY,  0= UNTIL,  NEXT JMP,
