\ POSTPONE
\ Some immediate words look at STATE. Postponed, they must compile even between [ and ].

CREATE STATE-SMART  ' ." , ' S" , ' S\" , ' ABORT" , ' TO , ' IS , ' ACTION-OF ,
: STATE-SMART? ( xt -- flag )  STATE-SMART 7 AMONG? ;
: DEFINING? ( -- flag )  OVERLAY @ 0= UNFINISHED @ AND STATE @ OR ;
: AS-COMPILED ( i*x xt -- j*x )
   STATE @ >R  DEFINING? IF ] THEN
   EXECUTE  R> STATE ! ;
: (POSTPONE) ( -- )  R> DUP 2+ >R @ AS-COMPILED ;

\G Append what compiling the next word would do.
: POSTPONE ( "name" -- )
   NAMED FOUND 0< IF COMPILE COMPILE THEN
   DUP STATE-SMART? IF COMPILE (POSTPONE) THEN  , ; IMMEDIATE COMPILE-ONLY
\G What compiling the word does: execute xt with x under it.
: NAME>COMPILE ( nt -- x xt )
   FOUND 0< IF ['] COMPILE, EXIT THEN
   DUP STATE-SMART? IF ['] AS-COMPILED ELSE ['] EXECUTE THEN ;
