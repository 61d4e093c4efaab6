\ The word after ON-ERR and COMPILE
\ Each takes the next cell of the thread, so what follows it must compile as one cell.

VARIABLE AWAITED-DEPTH                          \ BEGIN or THEN compiles nothing, but changes this
: TAKER ( -- xt )  AWAITED @ 2- @ ;
: NO-OPERAND ( -- )  TAKER >NAME NAME>STRING  0 AWAITED !  -270 FAIL ;
: CALLABLE? ( xt -- flag )
   DUP >NAME DUP IF COMPILE-ONLY? THEN  SWAP ['] EXIT = OR 0= ;
: OPERAND-FITS? ( -- flag )
   TAKER ['] COMPILE =  AWAITED @ @ CALLABLE? OR
   HERE AWAITED @ - 2 = AND ;
: ?OPERAND ( -- )                               \ after each word, while one is awaited
   STATE @ 0= IF EXIT THEN
   DEPTH AWAITED-DEPTH @ =  HERE AWAITED @ = AND IF EXIT THEN
   OPERAND-FITS? 0= IF NO-OPERAND THEN  0 AWAITED ! ;

: COMPILE-WORD ( xt -- )
   AWAITED @ IF , EXIT THEN
   DUP TOKEN,  DUP ['] ON-ERR = SWAP ['] COMPILE = OR IF
      HERE AWAITED !  DEPTH AWAITED-DEPTH !
   THEN ;
