\ The screen editor
\ A narrow screen shows the left or the right part of the block, whichever has the cursor.

ANNEX{
VARIABLE SPOT                                   \ the cursor's offset in the block
VARIABLE MARGIN                                 \ the first column shown
: SHOWN ( -- columns )  COLUMNS 4 - 64 MIN ;
: SPOT-ROW ( -- row )  SPOT @ 6 RSHIFT ;
: SPOT-COLUMN ( -- column )  SPOT @ 63 AND ;
: LINE-REST ( -- addr u )  SPOT-ROW BLOCK-LINE 64 SPOT-COLUMN /STRING ;
: LINES-REST ( -- addr u )  SPOT-ROW BLOCK-LINE 1024 SPOT-ROW 6 LSHIFT - ;

: DRAW-ROW ( row -- )  0 OVER 2+ AT-XY  DUP 2 .R '|' EMIT  BLOCK-LINE MARGIN @ + SHOWN SHOW ;
: DRAW-FROM ( row -- )  16 SWAP DO I DRAW-ROW LOOP ;
: DRAW-REST ( -- )
   SPOT-COLUMN MARGIN @ - DUP 3 + SPOT-ROW 2+ AT-XY  LINE-REST DROP SHOWN ROT - SHOW ;
: FOLLOW ( -- )
   SPOT-COLUMN MARGIN @ - SHOWN U< 0= IF 64 SHOWN - MARGIN @ - MARGIN !  0 DRAW-FROM THEN
   SPOT-COLUMN MARGIN @ - 3 + SPOT-ROW 2+ AT-XY ;

: STEP ( n -- )  SPOT @ + DUP 1024 U< IF SPOT ! ELSE DROP THEN ;
: STEP-LEFT ( -- )  -1 STEP ;    : STEP-RIGHT ( -- )  1 STEP ;
: STEP-UP ( -- )  -64 STEP ;     : STEP-DOWN ( -- )  64 STEP ;
: NEXT-ROW ( -- )  64 SPOT-COLUMN - STEP ;

\ Nothing is pushed off the end of a line or of the block: the bell rings instead.
: OPEN-UP ( addr u n -- opened? )
   >R 2DUP + R@ - R@ BL 1+ 223 SCAN-RANGE NIP IF R> DROP 2DROP 7 EMIT FALSE EXIT THEN
   OVER DUP R@ + ROT R@ - CMOVE>  R> BLANK UPDATE TRUE ;
: CLOSE-UP ( addr u n -- )  >R 2DUP + R@ - -ROT  OVER SWAP R@ /STRING ROT SWAP CMOVE  R> BLANK UPDATE ;
: TYPE-IN ( char -- )  LINE-REST 1 OPEN-UP IF LINE-REST DROP C! DRAW-REST 1 STEP ELSE DROP THEN ;
: TAKE-OUT ( -- )  LINE-REST 1 CLOSE-UP FOLLOW DRAW-REST ;
: BACK-OUT ( -- )  SPOT-COLUMN IF -1 STEP TAKE-OUT THEN ;
: OPEN-LINE ( -- )  LINES-REST 64 OPEN-UP IF SPOT-ROW DRAW-FROM THEN ;
: KILL-LINE ( -- )  LINES-REST 64 CLOSE-UP SPOT-ROW DRAW-FROM ;

CREATE SCREEN-KEYS
   K-LEFT , ' STEP-LEFT ,   2 , ' STEP-LEFT ,   K-RIGHT , ' STEP-RIGHT ,   6 , ' STEP-RIGHT ,
   K-UP , ' STEP-UP ,   16 , ' STEP-UP ,   K-DOWN , ' STEP-DOWN ,   14 , ' STEP-DOWN ,
   13 , ' NEXT-ROW ,   8 , ' BACK-OUT ,   127 , ' BACK-OUT ,   4 , ' TAKE-OUT ,   $153 , ' TAKE-OUT ,
   15 , ' OPEN-LINE ,   25 , ' KILL-LINE ,   0 ,
: EDIT-SCREEN ( x -- )
   DUP PRINTABLE? IF TYPE-IN ELSE SCREEN-KEYS BOUND ?DUP IF EXECUTE THEN THEN FOLLOW ;
: DRAW-SCREEN ( -- )
   PAGE ." Screen " SCR @ U.  0 DRAW-FROM
   0 19 AT-XY ." Arrows or ^B ^F ^P ^N move, ^D deletes" CR ." ^O opens a line, ^Y deletes it" CR
   ." Esc saves and leaves" FOLLOW ;
}ANNEX

\G Edit block u on the screen. Esc writes it to the file and leaves.
: EDIT ( u -- )
   DUP BLOCK DROP  SCR !  0 SPOT !  0 MARGIN !  ['] DRAW-SCREEN 'S' SAYS
   BEGIN EKEY DUP 27 <> WHILE ['] EDIT-SCREEN 'S' SAYS REPEAT DROP  SAVE-BUFFERS 0 22 AT-XY ;
