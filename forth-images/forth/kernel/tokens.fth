\ Telling an execution token from any other number
\ A code field points at machine code, and the cell before that code marks it: it holds the code's
\ own address, or (;CODE). EXECUTE looks for the mark, and comes here when it finds none.

: IN-ANNEX? ( addr -- flag )  DROP FALSE ;
: LOADED? ( addr -- flag )  DUP IN-DICTIONARY? SWAP IN-ANNEX? OR ;
: MARKED? ( addr -- flag )                      \ it is a code field, by that rule
   DUP LOADED? IF @ DUP LOADED? IF
      DUP 2- @ TUCK = SWAP ['] (;CODE) = OR EXIT
   THEN THEN DROP FALSE ;
\ A program may lay a code field of its own, for code that is not marked.
: HAND-MADE? ( addr -- flag )
   DUP USERS? OVER LOADED? AND IF @ DUP USERS? SWAP MARKED? 0= AND EXIT THEN
   DROP FALSE ;
: TOKEN? ( x -- flag )  DUP MARKED? IF DROP TRUE ELSE DUP HAND-MADE? SWAP >NAME OR THEN ;
: ?TOKEN ( xt -- xt )  ?TOP DUP TOKEN? 0= -9 ?THROW ;
: EXECUTE-DOUBTFUL ( i*x xt -- j*x )  ?TOKEN JUMP-TO ;

: MEND-VECTORS ( -- )  'EMIT 6 BOUNDS DO I @ TOKEN? 0= IF CONSOLE THEN 2 +LOOP ;
