\ Strings

\G Store u spaces.
: BLANK ( addr u -- )  BL FILL ;
\G Drop the spaces from the end of a string.
: -TRAILING ( addr u1 -- addr u2 )  BEGIN DUP WHILE 2DUP + 1- C@ BL = WHILE 1- REPEAT THEN ;
\G 0 if the strings are equal, -1 if the first sorts first, and otherwise 1.
: COMPARE ( addr1 u1 addr2 u2 -- n )
   ROT 2DUP U< >R 2DUP U> R> - >R  UMIN BOUNDS ?DO
      COUNT I C@ - ?DUP IF NIP 0< 1 OR UNLOOP R> DROP EXIT THEN
   LOOP DROP R> ;
\G Find the second string in the first, and give the first from there on.
: SEARCH ( addr1 u1 addr2 u2 -- addr3 u3 flag )
   2>R 2DUP BEGIN DUP R@ U< 0= WHILE
      OVER R@ 2R@ COMPARE 0= IF 2SWAP 2DROP UNLOOP TRUE EXIT THEN  1 /STRING
   REPEAT 2DROP UNLOOP FALSE ;

\G Copy a string to addr2, doubling each %.
: UNESCAPE ( addr1 u1 addr2 -- addr2 u2 )
   DUP 2SWAP BOUNDS ?DO I C@ '%' = IF '%' OVER C! 1+ THEN I C@ OVER C! 1+ LOOP OVER - ;
\ A substitution's body is the room for its text, the text's length, and the text.
: SUBSTITUTION ( addr u -- body | 0 )  SUBSTITUTION-THREADS FIND-IN DUP IF NAME> >BODY THEN ;
: SUBSTITUTION, ( length addr u -- )
   LATEST @ >R  SUBSTITUTION-THREADS HEADER, DOVAR CODE-FIELD,
   31 OR 1+ DUP , 2+ ALLOT
   REVEAL  R> LATEST ! ;
\G Make the first string what SUBSTITUTE puts for the name that is the second.
: REPLACES ( addr1 u1 addr2 u2 -- )
   2>R  2R@ SUBSTITUTION DUP IF @ THEN
   OVER U> 0= IF DUP 2R@ SUBSTITUTION, THEN
   2R> SUBSTITUTION 2+  2DUP !  2+ SWAP MOVE ;

CREATE RESULT 0 , 0 ,                           \ the room that is left; it may go below 0
: PUT-TEXT ( addr u -- )
   RESULT @ OVER < 0= IF 2DUP RESULT 2+ @ SWAP MOVE THEN  NIP RESULT 2@ ROT /STRING RESULT 2! ;
: TO-PERCENT ( addr u -- addr' u' addr n )  OVER >R '%' 1 SCAN-RANGE OVER R> TUCK - ;
: PUT-NAMED ( addr u -- replaced )              \ the name stands between two % signs
   DUP 0= IF DROP 1 PUT-TEXT 0 EXIT THEN
   2DUP SUBSTITUTION ?DUP IF
      NIP NIP 2+ DUP 2+ SWAP @ PUT-TEXT 1
   ELSE -1 /STRING 1+ PUT-TEXT 0 THEN ;
: OVERLAP? ( addr1 u1 addr2 u2 -- flag )  >R ROT - TUCK U> SWAP NEGATE R> U< OR ;
\G Copy a string to a buffer, replacing each %name%. n counts them, or is -78 if the buffer is too
\G small or overlaps the string.
: SUBSTITUTE ( addr1 u1 addr2 u2 -- addr2 u3 n )
   OVER >R 2DUP RESULT 2!  2OVER OVERLAP? IF 2DROP R> 0 -78 EXIT THEN  0 >R
   BEGIN TO-PERCENT PUT-TEXT DUP WHILE
      1 /STRING TO-PERCENT 2 PICK IF PUT-NAMED R> + >R 1 /STRING ELSE -1 /STRING PUT-TEXT THEN
   REPEAT 2DROP
   R> R> RESULT 2+ @ OVER - ROT  RESULT @ 0< IF 2DROP 0 -78 THEN ;
