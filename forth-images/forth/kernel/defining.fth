\ Defining words

: DEFINE ( code "name" -- )  HEADER REVEAL ;
\G Define a word that pushes the address of what is appended next.
: CREATE ( "name" -- )  DOVAR DEFINE ;
\G Define a word that pushes the address of a cell, which holds 0 and lies just below HERE.
: VARIABLE ( "name" -- )  CREATE 0 , ;
\G Define a word that pushes x.
: CONSTANT ( x "name" -- )  DOCON DEFINE , ;
\G Define a word that pushes the address of u bytes.
: BUFFER: ( u "name" -- )  DUP UNUSED U> -8 ?THROW CREATE ALLOT ;
: (;CODE) ( -- )  R> LATEST @ DUP 0= -31 ?THROW CODE-FIELD ! ;
\G Make the newest word push its data field's address and run the rest of this definition.
: DOES> ( -- )  ?CLOSED COMPILE (;CODE) DOES, ; IMMEDIATE COMPILE-ONLY

\ The word that follows must have been made by the defining word whose code is given.
: BODY-OF ( nt code -- addr )  OVER NAME> @ - IF NAME>STRING -32 FAIL THEN NAME> >BODY ;
: ACCESS ( addr xt -- )  STATE @ IF SWAP [COMPILE] LITERAL TOKEN, ELSE ?OPERANDS EXECUTE THEN ;

\G Define a word that pushes x, until TO changes it.
: VALUE ( x "name" -- )  DOVALUE DEFINE , ;
\G Define a word that pushes a pair, until TO changes it.
: 2VALUE ( x1 x2 "name" -- )  CREATE , , [ HERE 2+ EQU DO2VALUE ] DOES> 2@ ;
\G Store into a VALUE or a 2VALUE.
: TO ( x "name" -- )
   NAMED DUP NAME> @ DO2VALUE = IF NAME> >BODY ['] 2! ELSE DOVALUE BODY-OF ['] ! THEN ACCESS ; IMMEDIATE

: UNSET ( -- )  -262 THROW ;
\G Define a word that runs whatever IS gives it.
: DEFER ( "name" -- )  CREATE ['] UNSET , [ HERE 2+ EQU DODEFER ] DOES> @ EXECUTE ;
\G Make a deferred word run xt.
: IS ( xt "name" -- )  NAMED DODEFER BODY-OF ['] ! ACCESS ; IMMEDIATE
\G What a deferred word runs.
: ACTION-OF ( "name" -- xt )  NAMED DODEFER BODY-OF ['] @ ACCESS ; IMMEDIATE
: ACTION ( xt -- addr )  ?TOKEN DUP @ DODEFER - -32 ?THROW >BODY ;
\G Make the deferred word xt1 run xt2.
: DEFER! ( xt2 xt1 -- )  ACTION ! ;
\G What the deferred word xt1 runs.
: DEFER@ ( xt1 -- xt2 )  ACTION @ ;

\G Define a word that adds n1 to an address, and give the offset of the next field.
: +FIELD ( n1 size "name" -- n2 )  CREATE OVER , + DOES> @ + ;
\G An aligned field of one cell.
: FIELD: ( n1 "name" -- n2 )  ALIGNED 2 +FIELD ;
\G A field of one character.
: CFIELD: ( n1 "name" -- n2 )  1 +FIELD ;
\G Start a structure, and define a word that gives its size.
: BEGIN-STRUCTURE ( "name" -- addr 0 )  0 CONSTANT HERE 2- 0 ;
\G End a structure.
: END-STRUCTURE ( addr size -- )  SWAP ! ;
