\ Control structures
\ An orig is the address of a branch operand that still holds 0, and a dest is the address to go
\ back to. Neither has a tag, so they are told apart by what they point at.

: ?INSIDE ( addr -- addr )  DUP THIS-XT @ HERE 1+ WITHIN ?PAIRS ;
: >MARK ( -- orig )  HERE 0 , ;
: ?ORIG ( orig -- orig )  ?INSIDE DUP @ 0= OVER HERE U< AND ?PAIRS ;
: ?DEST ( dest -- dest )  ?INSIDE DUP @ OVER HERE = OR ?PAIRS ;
: BACK, ( dest xt -- )  SWAP ?DEST DUP WATCH-GROWTH  SWAP , , ;

\G Go on after the matching ELSE or THEN if x is 0.
: IF ( x -- )  COMPILE 0BRANCH >MARK ; IMMEDIATE COMPILE-ONLY
\G Go on after the matching THEN.
: AHEAD ( -- )  COMPILE BRANCH >MARK ; IMMEDIATE COMPILE-ONLY
\G End an IF, ELSE or AHEAD.
: THEN ( -- )  ?ORIG HERE SWAP ! ; IMMEDIATE COMPILE-ONLY
\G Start the part that runs when IF was given 0.
: ELSE ( -- )  ?ORIG [COMPILE] AHEAD SWAP [COMPILE] THEN ; IMMEDIATE COMPILE-ONLY
\G Start a loop.
: BEGIN ( -- )  HERE ; IMMEDIATE COMPILE-ONLY
\G Go back to BEGIN if x is 0.
: UNTIL ( x -- )  ['] 0BRANCH BACK, ; IMMEDIATE COMPILE-ONLY
\G Go back to BEGIN.
: AGAIN ( -- )  ['] BRANCH BACK, ; IMMEDIATE COMPILE-ONLY
\G Go on after REPEAT if x is 0.
: WHILE ( x -- )  ?INSIDE [COMPILE] IF SWAP ; IMMEDIATE COMPILE-ONLY
\G Go back to BEGIN, and end the WHILE.
: REPEAT ( -- )  [COMPILE] AGAIN [COMPILE] THEN ; IMMEDIATE COMPILE-ONLY

: NEST ( bit -- )  NESTING @ 2* + NESTING ! ;
: UNNEST ( bit -- )  NESTING @ 1 AND = ?PAIRS  NESTING @ 1 RSHIFT NESTING ! ;
: START-LOOP ( first-exit -- outer-exits dest )  LEAVES @ SWAP LEAVES !  0 NEST HERE ;
: ?IN-LOOP ( -- )  LEAVES @ 1+ ?PAIRS ;
: END-LOOP ( outer-exits dest xt -- )
   ?IN-LOOP 0 UNNEST BACK,
   LEAVES @ BEGIN ?DUP WHILE DUP @ HERE ROT ! REPEAT  LEAVES ! ;
\G Start a counted loop.
: DO ( limit first -- )  COMPILE (DO) 0 START-LOOP ; IMMEDIATE COMPILE-ONLY
\G Start a counted loop, or skip it if the two are equal.
: ?DO ( limit first -- )  COMPILE (?DO) >MARK START-LOOP ; IMMEDIATE COMPILE-ONLY
\G Add 1 to the index, and go round again unless it has reached the limit.
: LOOP ( -- )  ['] (LOOP) END-LOOP ; IMMEDIATE COMPILE-ONLY
\G Add n to the index, and go round again unless it has passed between limit-1 and the limit.
: +LOOP ( n -- )  ['] (+LOOP) END-LOOP ; IMMEDIATE COMPILE-ONLY
: (LEAVE) ( -- )  R> @ UNLOOP >R ;
\G Leave the loop at once.
: LEAVE ( -- )  ?IN-LOOP COMPILE (LEAVE) HERE LEAVES @ , LEAVES ! ; IMMEDIATE COMPILE-ONLY

\G Start a choice among values.
: CASE ( x -- x )  0 ; IMMEDIATE COMPILE-ONLY
\G If the two are equal, drop both and run up to ENDOF.
: OF ( x1 x2 -- | x1 )  COMPILE OVER COMPILE = [COMPILE] IF COMPILE DROP ; IMMEDIATE COMPILE-ONLY
\G Go on after ENDCASE.
: ENDOF ( -- )  [COMPILE] ELSE ; IMMEDIATE COMPILE-ONLY
\G End the choice, and drop the value that matched nothing.
: ENDCASE ( x -- )  COMPILE DROP BEGIN ?DUP WHILE [COMPILE] THEN REPEAT ; IMMEDIATE COMPILE-ONLY
\G Copy an orig or dest. Each is one cell on the data stack.
: CS-PICK ( u -- )  PICK ;
\G Bring an orig or dest to the top.
: CS-ROLL ( u -- )  ROLL ;
