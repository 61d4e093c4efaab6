\ Blocks
\ There are two buffers. Each is a block number, a state, and 1024 bytes.

VARIABLE RECENT                                 \ the buffer used last
1 CONSTANT CLEAN   2 CONSTANT DIRTY             \ and 0, empty
: OTHER ( buffer -- buffer' )  [ BLOCK-BUFFERS 2* 1028 + ] LITERAL SWAP - ;
: HOLDS? ( u buffer -- flag )  2@ ROT = AND ;
: WRITE-BACK ( buffer -- )
   DUP 2+ @ DIRTY = IF
      LINKED @ 0= -35 ?THROW  'U' REQUEST DUP @ SEND-CELL DUP 4 + 1024 SEND-BYTES RECEIVE-CELL THROW
      CLEAN OVER 2+ !
   THEN DROP ;
: ASSIGN ( u -- buffer )                        \ empty, unless it holds the block already
   RECENT @ 2DUP HOLDS? IF NIP EXIT THEN
   OTHER 2DUP HOLDS? IF NIP ELSE DUP WRITE-BACK  0 OVER 2+ !  TUCK ! THEN  DUP RECENT ! ;
: READ-IN ( buffer -- )
   LINKED @ 0= -35 ?THROW  'G' REQUEST DUP @ SEND-CELL RECEIVE-CELL THROW
   DUP 4 + 1024 RECEIVE  CLEAN SWAP 2+ ! ;

\G The address of a buffer that holds block u of the --blocks file.
: BLOCK ( u -- addr )  ASSIGN DUP 2+ @ 0= IF DUP READ-IN THEN 4 + ;
\G A buffer for block u, which need not be read.
: BUFFER ( u -- addr )  ASSIGN DUP 2+ @ 0= IF CLEAN OVER 2+ ! THEN 4 + ;
\G Mark the block last used as changed.
: UPDATE ( -- )  RECENT @ 2+ DUP @ IF DIRTY SWAP ! ELSE DROP THEN ;
\G Write the changed blocks to the file.
: SAVE-BUFFERS ( -- )  RECENT @ DUP OTHER WRITE-BACK WRITE-BACK ;
\G Forget the buffered blocks, changed or not.
: EMPTY-BUFFERS ( -- )  BLOCK-BUFFERS DUP RECENT !  0 OVER 2+ !  0 SWAP OTHER 2+ ! ;
\G SAVE-BUFFERS EMPTY-BUFFERS
: FLUSH ( -- )  SAVE-BUFFERS EMPTY-BUFFERS ;

\G Interpret block u.
: LOAD ( i*x u -- j*x )
   DUP 0= -35 ?THROW  DUP BLOCK DROP  'C' TELL
   NEST-INPUT  -1 FILE# !  0 SOURCE-KIND !  GO-TO-LINE DROP INTERPRET UNNEST-INPUT ;
\G Interpret blocks u1 to u2.
: THRU ( i*x u1 u2 -- j*x )  2DUP U> IF 2DROP ELSE 1+ SWAP DO I LOAD LOOP THEN ;
\G Go on interpreting with the next block.
: --> ( -- )  REFILL DROP ; IMMEDIATE

: SHOW ( addr u -- )  BOUNDS ?DO I C@ DUP PRINTABLE? 0= IF DROP BL THEN EMIT LOOP ;
: BLOCK-LINE ( row -- addr )  6 LSHIFT SCR @ BLOCK + ;
\G Print block u as 16 numbered lines, and store u in SCR.
: LIST ( u -- )
   DUP BLOCK DROP  SCR !  BASE @ DECIMAL  CR ." Screen " SCR @ 0 U.R
   16 0 DO CR I 2 .R  I BLOCK-LINE 64 -TRAILING DUP IF SPACE THEN SHOW LOOP CR  BASE ! ;
