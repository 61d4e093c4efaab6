\ The delay loop, counted for 4.77 MHz.
CODE MILLISECOND ( -- )  219 # CX MOV,  BEGIN, LOOP,  NXT
