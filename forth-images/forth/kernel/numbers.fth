\ Numbers as text

\G 256 bytes of scratch space, which no system word uses.
: PAD ( -- addr )  'PAD @ ;
\G Start to build a number's text, from its last digit.
: <# ( -- )  PAD HLD ! ;
\G Put a character before the text.
: HOLD ( char -- )  HLD @ 1-  DUP /HOLD + 'PAD @ U< IF -17 THROW THEN  DUP HLD ! C! ;
\G Put a string before the text.
: HOLDS ( addr u -- )  BEGIN DUP WHILE 1- 2DUP + C@ HOLD REPEAT 2DROP ;
\G Put a minus sign before the text if n is negative.
: SIGN ( n -- )  0< IF '-' HOLD THEN ;
\G Convert one digit.
: # ( ud1 -- ud2 )
   DUP IF 0 BASE @ UM/MOD ELSE 0 THEN >R  BASE @ UM/MOD  SWAP
   9 OVER < IF 7 + THEN '0' + HOLD  R> ;
\G Convert the remaining digits, and at least one.
: #S ( ud -- 0 0 )  BEGIN # 2DUP OR 0= UNTIL ;
\G Finish the text.
: #> ( ud -- addr u )  2DROP HLD @ PAD OVER - ;

: (D.) ( d -- addr u )  DUP >R DABS <# #S R> SIGN #> ;
\G Print a double at the right of a field of n characters.
: D.R ( d n -- )  >R (D.) R> OVER - SPACES TYPE ;
\G Print a double and a space.
: D. ( d -- )  (D.) TYPE SPACE ;
\G Print a number and a space.
: . ( n -- )  S>D D. ;
\G Print an unsigned number and a space.
: U. ( u -- )  0 D. ;
\G Print a number at the right of a field.
: .R ( n width -- )  >R S>D R> D.R ;
\G Print an unsigned number at the right of a field.
: U.R ( u width -- )  0 SWAP D.R ;

: DIGIT ( char -- u )                           \ large if it is no digit
   '9' OVER < IF 32 OR [ 'a' 10 - ] LITERAL - DUP 10 < OR ELSE '0' - THEN ;
VARIABLE TOO-LARGE                              \ the number being read has lost bits
: SHIFT-IN ( ud u -- ud' )                      \ the slow way, which sees what is lost
   >R BASE @ UT*  R> SWAP >R  0 2DUP 2>R D+
   2DUP 2R> DU< R> OR IF TRUE TOO-LARGE ! THEN ;
\G Accumulate digits into ud1, and leave the rest of the string.
: >NUMBER ( ud1 addr1 u1 -- ud2 addr2 u2 )
   BEGIN DUP WHILE  OVER C@ DIGIT DUP BASE @ U< WHILE
      >R 2SWAP
      ?DUP IF R> SHIFT-IN ELSE BASE @ UM* R> 0 D+ THEN
      2SWAP 1 /STRING
   REPEAT DROP THEN ;

CREATE RADIXES  10 C, 16 C, 2 C, 0 C,           \ of the prefixes # $ %
: ?RADIX ( addr u -- addr' u' )
   OVER C@ '#' - DUP 3 U< IF RADIXES + C@ BASE ! 1 /STRING ELSE DROP THEN ;
: UNSIGNED? ( addr u -- ud cells )              \ a final point makes 2 cells; no number, 0
   DUP >R 0 0 2SWAP >NUMBER  DUP R> = IF 2DROP 0 EXIT THEN
   DUP IF 1 = SWAP C@ '.' = AND 2 AND ELSE 2DROP 1 THEN ;
: WRAPPED? ( d cells negative? -- flag )
   SWAP 2 = IF >R 0 0 2SWAP D< R> AND ELSE ROT 0< AND <> THEN
   TOO-LARGE @ OR ;
: .TOO-LARGE ( addr u -- )  ." warning: number too large: " TYPE CR ;
: NUMBER? ( addr u -- 0 | n 1 | d 2 )
   DUP 3 = IF OVER C@ ''' = IF OVER 2+ C@ ''' = IF DROP 1+ C@ 1 EXIT THEN THEN THEN
   2DUP 2>R  0 TOO-LARGE !
   BASE @ >R ?RADIX  OVER C@ '-' = OVER 0<> AND DUP >R IF 1 /STRING THEN  UNSIGNED?
   R@ IF >R DNEGATE R> THEN
   >R 2DUP R@ -ROT R> R>  R> BASE !  WRAPPED?
   OVER AND IF 2R@ ['] .TOO-LARGE WARNS THEN  UNLOOP
   DUP 2 < IF NIP DUP 0= IF NIP THEN THEN ;
