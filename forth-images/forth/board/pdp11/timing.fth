\ The delay loop, counted for the 11/40's speed.
CODE MILLISECOND ( -- )  0 385 # MOV  BEGIN  0 SOB  NEXT
