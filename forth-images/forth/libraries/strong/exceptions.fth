\ Qualified tokens, CATCH and THROW
\ A qualified token's type has an overload of EXECUTE, which says what the token does to the stack.
\ That overload's name token follows the type's number.

CREATE PROMISED 112 ALLOT                       \ a token's outputs
: EXECUTOR ( type -- addr )  NAME-TOKEN @ NAME> >BODY CELL+ ;
: )PROCREATES ( "name" -- )
   ?INTERPRETING  [DT] TOKEN PROCREATES  DRAFT OUTPUTS COUNT PROMISED PLACE
   DRAFT OUTPUTS PROMISED C@ 1+ ERASE  DRAFT SIDE !  #TYPES @ DRAFT,  -- PROMISED COUNT DRAFT-ALL
   ['] EXECUTE S" EXECUTE" ALIAS,  LATEST @ #TYPES @ EXECUTOR ! ;
: QUALIFIED ( type -- diagram )
   DUP 1 #TYPES @ 1+ WITHIN IF EXECUTOR @ ?DUP IF DIAGRAM EXIT THEN THEN
   S" not a qualified token" MISTYPED ;

\ The word is chosen by the token's inputs, and must give just the token's outputs.
: TOKEN-FOR ( diagram "name" -- xt )
   NEST-HEAP >R  DUP ASSUME DUP ?APPLY HEAP COUNT PROMISED PLACE
   0 HEAP C! ASSUME POP-ITEM 2DROP  NEXT-NAME OVERLOADED
   DUP IMMEDIATE? IF S" the word has no token" MISTYPED THEN
   DUP DIAGRAM APPLY  PROMISED S" the outputs are not the token's" ?SAME  TOKEN  R> 'HEAP ! ;
: COMPILED-TYPE ( -- type )                     \ takes back what DT has just compiled
   HERE 4 - @ ['] LIT <> IF S" DT must come just before" MISTYPED THEN  HERE 2- @ -4 ALLOT ;
: >TOKEN ( type "name" -- token )
   STATE @ IF COMPILED-TYPE THEN  DUP QUALIFIED TOKEN-FOR SWAP GIVE-TYPED ;

\ A frame on the return stack holds the frame before, the heap, and the token's effect on the depth.
\ The plain CATCH under it restores the stacks and the input source.
VARIABLE HANDLER
: RESIZED ( i*x n -- j*x )  DUP 0< IF NEGATE 0 DO DROP LOOP ELSE 0 ?DO 0 LOOP THEN ;
: (CATCH) ( i*x xt n -- j*x code )
   >R INTERPRETED @ >R HANDLER @ >R  R-TOP HANDLER !  CATCH
   R> HANDLER !  R> INTERPRETED !  R> OVER IF SWAP >R RESIZED R> ELSE DROP THEN ;
: T-CATCH ( -- )
   S" EXECUTE" OVERLOAD ?DUP 0= IF S" CATCH" -13 FAIL-NAMED THEN
   HEAP-CELLS 1- SWAP DIAGRAM APPLY HEAP-CELLS SWAP -  [DT] SIGNED TYPE,  GIVE ['] (CATCH) RUN ;
: T-THROW ( n -- )  ?DUP IF HANDLER @ IF THROW THEN UNCAUGHT THEN ;
: T-ABORT ( -- )  -1 T-THROW ;
: T-(ABORT") ( x addr u -- )  ROT IF DETAIL 2+ 2!  -2 DUP DETAIL ! T-THROW THEN 2DROP ;
: T-ABORT" ( x "text" -- )  [COMPILE] S" ['] T-(ABORT") RUN ;
: ERROR ( n -- )  DUP -2 = IF DUP DETAIL ! THEN UNCAUGHT ;
: ERROR-COUNT ( -- addr )  DETAIL 2+ ;
: ERROR-ADDR ( -- addr )  DETAIL 4 + ;
: T-QUIT ( -- )                                 \ what a word has left on the stack has no known type
   0 HANDLER !  POSTPONE [  HEAP-SPACE INTERPRETED !
   HEAP-CELLS DEPTH 1- <> IF ASSUME-SINGLES THEN  QUIT ;

\ The screen shows what the chapter's ERROR does. The host gets labels for the types too.
: .OFFENDING ( n -- )  FRESH-LINE -2 0 WITHIN 0= IF FAILED-TEXT 2@ -TRAILING TYPE ."  ? " THEN ;
: .LIST ( c-addr -- )  COUNT 2DUP .TYPES NIP 0= IF ." (none)" THEN ;
: .TYPED-ERROR ( addr u n -- )
   DUP -1 = IF DROP 2DROP S" aborted" SEND-BYTES EXIT THEN
   DUP >R .ERROR  R@ -2 <> IF
      CR S" types: " SEND-BYTES  FAILED-STATE @ IF COMPILED ELSE INTERPRETED THEN @ .LIST
      EXPECTED @ R@ -12 = AND IF CR ." expected: " EXPECTED @ .LIST THEN
   THEN R> DROP ;
: TYPED-REPORT ( addr u n line -- )
   DROP DUP ['] .OFFENDING 'S' SAYS  ['] .TYPED-ERROR 'E' SAYS  CLEAR-HEAPS  0 HANDLER !  0 EXPECTED ! ;

MACROS ( -- ) )PROCREATES CATCH|T-CATCH
MACROS ( DATA-TYPE -- ) >TOKEN
MACROS ( SINGLE -- ) ABORT"|T-ABORT"
IMPORT ( SINGLE CCONST -> CHARACTER UNSIGNED -- ) (ABORT")|T-(ABORT")
IMPORT ( SIGNED -- ) THROW|T-THROW ERROR
IMPORT ( -- ) ABORT|T-ABORT QUIT|T-QUIT BYE
IMPORT ( -- DATA -> DATA ) HANDLER
IMPORT ( -- DATA -> UNSIGNED ) ERROR-COUNT
IMPORT ( -- DATA -> CCONST -> CHARACTER ) ERROR-ADDR
IMPORT ( TOKEN -- ) (EXECUTE)|EXECUTE
