\ The search order
\ It holds up to eight word lists, and starts as FORTH FORTH.

\G The word list of the words in this glossary.
FORTH-THREADS CONSTANT FORTH-WORDLIST ( -- wid )
: ?WORDLIST ( wid -- wid )
   ?TOP WORDLISTS @ BEGIN 2DUP - WHILE
      .OLDER @ DUP 0= -272 ?THROW
   REPEAT DROP ;
\G The word list that gets new words.
: GET-CURRENT ( -- wid )  CURRENT @ ;
\G Choose the word list that gets new words.
: SET-CURRENT ( wid -- )  ?WORDLIST CURRENT ! ;
\G Make an empty word list.
: WORDLIST ( -- wid )  ALIGN HERE 36 ALLOT  DUP 36 ERASE  WORDLISTS @ OVER .OLDER !  DUP WORDLISTS ! ;
\G Look a name up in one word list: 1 for an immediate word, -1 for another.
: SEARCH-WORDLIST ( addr u wid -- 0 | xt 1 | xt -1 )  ?WORDLIST FIND-IN DUP IF FOUND THEN ;

\G The search order; wid1 is searched first.
: GET-ORDER ( -- widn ... wid1 n )  #ORDER @ 0 ?DO #ORDER @ I - 1- 2* CONTEXT + @ LOOP #ORDER @ ;
\G Set the search order; -1 is ONLY.
: SET-ORDER ( widn ... wid1 n -- )
   DUP -1 = IF DROP FORTH-WORDLIST DUP 2 THEN  DUP 8 U> -49 ?THROW
   DUP 0 ?DO I 1+ PICK ?WORDLIST DROP LOOP
   0 OVERLAY !  DUP #ORDER !  0 ?DO CONTEXT I 2* + ! LOOP ;
: ?ORDER ( -- )  #ORDER @ 0= -50 ?THROW ;
\G Search FORTH alone.
: ONLY ( -- )  -1 SET-ORDER ;
\G Copy the first word list of the search order.
: ALSO ( -- )  ?ORDER GET-ORDER OVER SWAP 1+ SET-ORDER ;
\G Drop the first word list of the search order.
: PREVIOUS ( -- )  ?ORDER GET-ORDER NIP 1- SET-ORDER ;
\G Put new words into the first word list of the search order.
: DEFINITIONS ( -- )  CONTEXT @ CURRENT ! ;
: SEARCH-FIRST ( wid -- )  CONTEXT !  #ORDER @ 1 MAX #ORDER !  0 OVERLAY ! ;

SCAFFOLD  : NAMES ( wid "name" -- )  ' SWAP 34 + ! ;  IMAGE
\G Search the Forth words first, in place of the first word list.
: FORTH ( -- )  FORTH-WORDLIST SEARCH-FIRST ;
\G Search the assembler first, in place of the first word list.
: ASSEMBLER ( -- )  ASSEMBLER-THREADS SEARCH-FIRST ;
\G Search the system's own factors first. They may change in any release.
: INTERNALS ( -- )  INTERNAL-THREADS SEARCH-FIRST ;
FORTH-THREADS NAMES FORTH   ASSEMBLER-THREADS NAMES ASSEMBLER   INTERNAL-THREADS NAMES INTERNALS
\G Define a word like FORTH, for a new word list.
: VOCABULARY ( "name" -- )
   CREATE HERE 2- WORDLIST .LIST-NAME ! DOES> SEARCH-FIRST ;

\ A header ends just before its code field, so try each length of name, and look the result up.
: HEADER? ( addr -- flag )
   WORDLISTS @ BEGIN DUP WHILE
      OVER NAME>STRING 2 PICK THREAD BEGIN @ ?DUP WHILE 2 PICK OVER = IF DROP 2DROP TRUE EXIT THEN REPEAT
   .OLDER @ REPEAT NIP ;
: >NAME ( xt -- nt | 0 )
   DUP IN-DICTIONARY? IF
      68 4 DO DUP I - 2DUP CODE-FIELD = IF DUP HEADER? IF NIP UNLOOP EXIT THEN THEN DROP LOOP
   THEN DROP 0 ;
: .NAME ( nt -- )  NAME>STRING TYPE SPACE ;
: .XT ( xt -- )  DUP >NAME ?DUP IF NIP .NAME ELSE U. THEN ;
: .WORDLIST ( wid -- )  DUP .LIST-NAME @ ?DUP IF NIP .XT ELSE U. THEN ;
\G Print the search order, first to last, and the word list that gets new words.
: ORDER ( -- )  GET-ORDER 0 ?DO .WORDLIST LOOP ."  current: " CURRENT @ .WORDLIST ;
