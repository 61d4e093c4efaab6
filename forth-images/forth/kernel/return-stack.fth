\ What the compiler sees of the return stack

CREATE RETURN-EFFECTS
   ' >R , 1 ,   ' 2>R , 2 ,   ' (DO) , 2 ,   ' (?DO) , 2 ,
   ' R> , -1 ,   ' 2R> , -2 ,   ' UNLOOP , -2 ,   ' (LOOP) , -2 ,   ' (+LOOP) , -2 ,
   ' !RP , -64 ,   ' RP! , -64 ,   0 ,
\ A program's own UNLOOP or RDROP is a code word, or starts with R>.
: MAY-POP? ( xt -- flag )
   DUP USERS? OVER IN-DICTIONARY? AND 0= IF DROP FALSE EXIT THEN
   DUP 2@ ROT 2+ =  SWAP ['] R> = OR ;
: RETURN-EFFECT ( xt -- cells )  DUP RETURN-EFFECTS BOUND  SWAP MAY-POP? 2* + ;

: DEAD-END? ( addr -- flag )                    \ IF ... EXIT THEN
   DUP 2@ ['] 0BRANCH = AND  TUCK U< IF 2- @ ['] EXIT = ELSE DROP FALSE THEN ;
: GROWTH ( addr -- cells )                      \ from there to HERE
   0 SWAP BEGIN DUP HERE U< WHILE
      TUCK @ RETURN-EFFECT + SWAP
      DUP DEAD-END? IF 2+ @ ELSE NEXT-CELL THEN
   REPEAT DROP ;

: .NO-UNLOOP ( -- )  ." warning: EXIT inside DO needs UNLOOP" CR ;
: ?UNLOOPED ( -- )
   LEAVES @ 1+ IF THIS-XT @ >BODY GROWTH 1 > IF ['] .NO-UNLOOP WARNS THEN THEN ;

\ Neither >R nor a branch looks for overflow, so a loop that leaves cells behind is made to.
: WATCH-GROWTH ( dest -- )
   DUP PUSHED-AT @ U> IF DROP EXIT THEN
   GROWTH 0> IF ['] PROBE-STACKS , THEN ;
