\ The words that run during the build, on top of those written in Rust. None reaches an image.

\ Control structures, for either layer
: IF ( -- orig )  LAYS 0BRANCH HERE 0 , ; IMMEDIATE
: THEN ( orig -- )  HERE SWAP ! ; IMMEDIATE
: ELSE ( orig1 -- orig2 )  LAYS BRANCH HERE 0 , SWAP [COMPILE] THEN ; IMMEDIATE
: BEGIN ( -- dest )  HERE ; IMMEDIATE
: UNTIL ( dest -- )  LAYS 0BRANCH , ; IMMEDIATE
: AGAIN ( dest -- )  LAYS BRANCH , ; IMMEDIATE
: WHILE ( dest -- orig dest )  [COMPILE] IF SWAP ; IMMEDIATE
: REPEAT ( orig dest -- )  [COMPILE] AGAIN [COMPILE] THEN ; IMMEDIATE
: DO ( -- 0 dest )  LAYS (DO) 0 HERE ; IMMEDIATE
: ?DO ( -- orig dest )  LAYS (?DO) HERE 0 , HERE ; IMMEDIATE
: END-LOOP ( orig|0 dest -- )  , DUP IF [COMPILE] THEN ELSE DROP THEN ;
: LOOP ( orig|0 dest -- )  LAYS (LOOP) END-LOOP ; IMMEDIATE
: +LOOP ( orig|0 dest -- )  LAYS (+LOOP) END-LOOP ; IMMEDIATE

: LITERAL ( x -- )  LAYS LIT , ; IMMEDIATE
: ['] ( "name" -- )  ' [COMPILE] LITERAL ; IMMEDIATE
: S" ( "text" -- )  LAYS (S") ," ; IMMEDIATE
: ." ( "text" -- )  LAYS (.") ," ; IMMEDIATE
: ABORT" ( "text" -- )  LAYS (ABORT") ," ; IMMEDIATE

\ What the assemblers need of Forth
: ?DUP ( x -- 0 | x x )  DUP IF DUP THEN ;
: 2/ ( n -- n/2 )  DUP 1 RSHIFT SWAP $8000 AND OR ;
: NEGATE ( n -- -n )  0 SWAP - ;
: +! ( n addr -- )  TUCK @ + SWAP ! ;
: 2! ( a b addr -- )  TUCK ! 2+ ! ;
: DECIMAL ( -- )  #10 RADIX ;
: HEX ( -- )  #16 RADIX ;
: OCTAL ( -- )  #8 RADIX ;

: SKIP-TO ( addr -- )  HERE OVER ?FITS ORG ;
: VARIABLE ( "name" -- )  CREATE 0 , ;
VARIABLE OPERAND-MODE
: CODE-FINISHED ( -- ) ;
: LABEL ( "name" -- )  HERE EQU ASSEMBLE ;
: CODE ( "name" -- )  HEADER HERE 2+ , ASSEMBLE ;
: RUN-TIME ( "name" -- )  HERE 2+ , LABEL ;     \ like CODE, marked by its own address for EXECUTE
: RUNS ( addr "name" -- )  HEADER , ;           \ a code word whose code stands elsewhere
: ALIAS ( xt "name" -- )  @ RUNS ;              \ another name for a code word
: RESERVE ( addr n "name" -- addr+n )  OVER CONSTANT + ;
: USER ( addr "name" -- addr+2 )  2 RESERVE ;

\ A board may have a second piece of memory for words, and then stores its address here.
VARIABLE OTHER-HERE
: SWAP-HERE ( -- )  OTHER-HERE @ IF HERE OTHER-HERE @ ORG OTHER-HERE ! THEN ;
: ANNEX{ ( -- )  SWAP-HERE ;
: }ANNEX ( -- )  SWAP-HERE ;

\ In the scaffold a thread follows at once. A target's model.fth lays the call for the image.
: DOES> ( -- )  LAYS (;CODE) DOES-CALL ; IMMEDIATE
