\ Line input

VARIABLE LINE-AT   VARIABLE LINE-ROOM   VARIABLE LINE-LENGTH   VARIABLE CURSOR
VARIABLE RECALLABLE                             \ the length of the line that the buffer still holds
VARIABLE OVERRUN                                \ a key found no room, and the line was not cleared since

: TAIL ( -- addr u )  LINE-AT @ LINE-LENGTH @ CURSOR @ /STRING ;
: BACK ( n -- )  0 ?DO 8 EMIT LOOP ;
: LEFT ( -- )  CURSOR @ IF -1 CURSOR +! 1 BACK THEN ;
: RIGHT ( -- )  TAIL IF C@ BL MAX EMIT 1 CURSOR +! ELSE DROP THEN ;
: TO-START ( -- )  CURSOR @ BACK 0 CURSOR ! ;
: TO-END ( -- )  TAIL NIP 0 ?DO RIGHT LOOP ;
: REDRAW ( blanks -- )  TAIL TUCK TYPE OVER SPACES + BACK  0 RECALLABLE ! ;
: INSERT ( char -- )
   LINE-LENGTH @ LINE-ROOM @ = IF OVERRUN ! 7 EMIT EXIT THEN
   TAIL OVER 1+ SWAP CMOVE>  TAIL DROP C!  1 LINE-LENGTH +!  RIGHT 0 REDRAW ;
: DELETE ( n -- )
   TAIL NIP MIN >R  TAIL OVER SWAP R@ /STRING ROT SWAP CMOVE  R@ NEGATE LINE-LENGTH +!  R> REDRAW
   LINE-LENGTH @ 0= IF 0 OVERRUN ! THEN ;
: RUB-OUT ( -- )  CURSOR @ IF LEFT 1 DELETE THEN ;
: AFTER-BLANK? ( -- flag )  TAIL DROP 1- C@ BL = ;
: RUB-WORD ( -- )
   BEGIN CURSOR @ AFTER-BLANK? AND WHILE RUB-OUT REPEAT
   BEGIN CURSOR @ AFTER-BLANK? 0= AND WHILE RUB-OUT REPEAT ;
: CANCEL ( -- )  TO-START LINE-LENGTH @ DELETE ;
: DELETE-ONE ( -- )  1 DELETE ;
: RECALL ( -- )  LINE-LENGTH @ 0= IF RECALLABLE @ LINE-LENGTH ! TO-END THEN ;

\ A key map is pairs of a key and a word, ended by 0.
: BOUND ( key map -- xt | 0 )
   BEGIN DUP @ WHILE 2DUP @ = IF NIP 2+ @ EXIT THEN 4 + REPEAT 2DROP 0 ;
CREATE LINE-KEYS
   8 , ' RUB-OUT ,   127 , ' RUB-OUT ,   23 , ' RUB-WORD ,   $153 , ' DELETE-ONE ,
   21 , ' CANCEL ,   24 , ' CANCEL ,   27 , ' CANCEL ,   K-UP , ' RECALL ,   16 , ' RECALL ,
   K-LEFT , ' LEFT ,   2 , ' LEFT ,   K-RIGHT , ' RIGHT ,   6 , ' RIGHT ,
   $147 , ' TO-START ,   1 , ' TO-START ,   $14F , ' TO-END ,   5 , ' TO-END ,   0 ,
: PRINTABLE? ( x -- flag )  BL 127 WITHIN ;
: EDIT-LINE ( x -- )
   DUP 9 = IF DROP BL THEN
   DUP PRINTABLE? IF INSERT ELSE LINE-KEYS BOUND ?DUP IF EXECUTE THEN THEN ;
: ENTER ( -- )  TO-END SPACE ;

: (ACCEPT) ( addr room recallable -- u )
   RECALLABLE !  LINE-ROOM !  LINE-AT !  0 LINE-LENGTH !  0 CURSOR !  0 OVERRUN !
   BEGIN EKEY DUP 13 <> OVER 10 <> AND WHILE ['] EDIT-LINE 'S' SAYS REPEAT DROP
   ['] ENTER 'S' SAYS  LINE-LENGTH @ ;
\G Read a line of up to n characters from the keyboard, with editing.
: ACCEPT ( addr n -- u )  0 MAX 0 (ACCEPT) ;

VARIABLE LAST-LENGTH
: QUERY ( -- )
   'TIB @ DUP /TIB LAST-LENGTH @ (ACCEPT)  DUP RECALLABLE @ MAX LAST-LENGTH !  'SOURCE 2!
   0 >IN !  1 LINE# +!
   'K' WAITING !  OVERRUN @ -271 ?THROW ;
