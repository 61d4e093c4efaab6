\ The screen and the keyboard of a VT52, for any board that has one on a serial line.
\ The board supplies COLUMNS, KEEP-SCREEN, PRINT ( char -- ), TYPED? ( -- flag ) and TYPED ( -- char ).

\ A VT52 neither wraps long lines nor backs up to the line above, so the driver counts columns.
\ Its tab stops are 8 apart, but 1 apart in the last 8 columns.
VARIABLE COLUMN
: (COLUMN) ( -- n )  COLUMN @ ;
: SEQUENCE ( char -- )  27 PRINT PRINT ;
: NEW-LINE ( -- )  13 PRINT 10 PRINT  0 COLUMN ! ;
: BACK-SPACE ( -- )
   (COLUMN) IF 8 PRINT ELSE 'A' SEQUENCE  79 0 DO 'C' SEQUENCE LOOP  COLUMNS COLUMN ! THEN
   -1 COLUMN +! ;
: CONTROL ( char -- )
   DUP 10 = IF DROP NEW-LINE EXIT THEN  DUP 8 = IF DROP BACK-SPACE EXIT THEN
   DUP 13 = IF 0 COLUMN ! THEN
   DUP 9 = IF (COLUMN) DUP 72 < IF 7 OR THEN 1+ 79 MIN COLUMN ! THEN  PRINT ;
: (EMIT) ( char -- )
   DUP 32 < IF CONTROL EXIT THEN  DUP 126 > IF DROP '?' THEN
   PRINT  1 COLUMN +!  COLUMN @ 80 = IF NEW-LINE THEN ;
: (AT-XY) ( column row -- )  'Y' SEQUENCE  BL + PRINT  DUP COLUMN !  BL + PRINT ;
: (PAGE) ( -- )  KEEP-SCREEN @ IF 0 KEEP-SCREEN ! NEW-LINE ELSE 0 0 (AT-XY) 'J' SEQUENCE THEN ;
: SHOW-CURSOR ( -- ) ;

\ An arrow sends Esc and a letter. Any other key that closely follows an Esc is held over.
VARIABLE HELD
: (KEY?) ( -- flag )  HELD @ 0<> TYPED? OR ;
: (KEY) ( -- char )  HELD @ ?DUP IF 0 HELD ! ELSE TYPED THEN ;
CREATE ARROWS  K-UP , K-DOWN , K-RIGHT , K-LEFT ,
: KEY>EKEY ( char -- x )
   DUP 27 <> IF EXIT THEN
   10 0 DO TYPED? 0= IF MILLISECOND THEN LOOP  TYPED? 0= IF EXIT THEN
   TYPED DUP 'A' 'E' WITHIN IF NIP 'A' - 2* ARROWS + @ ELSE HELD ! THEN ;
