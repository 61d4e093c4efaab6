\ The screen and the keyboard

NUCLEUS OPEN-CONSOLE ( -- )
NUCLEUS (EMIT) ( char -- )                      \ 10 starts a line; 8 backs up, across lines too
NUCLEUS (COLUMN) ( -- n )
NUCLEUS (AT-XY) ( column row -- )
NUCLEUS (PAGE) ( -- )
NUCLEUS (KEY?) ( -- flag )
NUCLEUS (KEY) ( -- char )                       \ only when there is one
NUCLEUS KEY>EKEY ( char -- x )
NUCLEUS SHOW-CURSOR ( -- )
NUCLEUS DOZE ( -- )                             \ until a key, or for less than a tenth of a second
\G The width of the screen.
NUCLEUS COLUMNS ( -- n )

VARIABLE 'PAUSE                                 \ set while another task is awake
\G Let the other tasks run, if there are any.
: PAUSE ( -- )  'PAUSE @ ?DUP IF EXECUTE THEN ;
\G Wait about u milliseconds, and let other tasks run.
: MS ( u -- )  0 ?DO MILLISECOND PAUSE LOOP ;

CREATE WAITING 'K' ,                            \ what the host is told while there is no key
: CONSOLE-EMIT ( char -- )  255 AND DUP (EMIT)  DUP 16 - IF SEND ELSE TELL THEN ;
: CONSOLE-KEY? ( -- flag )  PAUSE (KEY?) ;
: CONSOLE-KEY ( -- char )
   BEGIN CONSOLE-KEY? 0= WHILE SHOW-CURSOR  'PAUSE @ 0= IF WAITING @ TELL DOZE THEN REPEAT (KEY) ;
\G Point 'EMIT, 'KEY and 'KEY? back at the machine's own screen and keyboard.
: CONSOLE ( -- )  ['] CONSOLE-EMIT 'EMIT !  ['] CONSOLE-KEY 'KEY !  ['] CONSOLE-KEY? 'KEY? ! ;

\G Wait for a key. On the PC a key with no character gives 256 plus its scan code.
: KEY ( -- char )  'KEY @ EXECUTE ;
\G True if a key is waiting.
: KEY? ( -- flag )  'KEY? @ EXECUTE ;
\G Wait for a key, and give the same code for an arrow on every machine.
: EKEY ( -- x )  KEY KEY>EKEY ;

\ All output passes here, so this is the place to see that a number came from an empty stack.
\G Print a character.
: EMIT ( char -- )  ?TOP 'EMIT @ EXECUTE ;
\G Print a string.
: TYPE ( addr u -- )  BOUNDS ?DO I C@ EMIT LOOP ;
\G Start a new line, by emitting 10.
: CR ( -- )  10 EMIT ;
\G Print a space.
: SPACE ( -- )  BL EMIT ;
\G Print n spaces.
: SPACES ( n -- )  0 MAX 0 ?DO SPACE LOOP ;
\G Clear the screen.
: PAGE ( -- )  (PAGE) 'F' TELL ;
SCREEN-ROWS 1- EQU LAST-ROW
\G Move the cursor, as far as the screen goes; 0 0 is the top left corner.
: AT-XY ( column row -- )
   LAST-ROW UMIN SWAP COLUMNS 1- UMIN SWAP  2DUP (AT-XY)  'X' REQUEST SWAP SEND-CELL SEND-CELL ;
: FRESH-LINE ( -- )  (COLUMN) IF CR THEN ;

\G Use base 10.
: DECIMAL ( -- )  10 BASE ! ;
\G Use base 16.
: HEX ( -- )  16 BASE ! ;
\G Use base 8.
: OCTAL ( -- )  8 BASE ! ;

VARIABLE SAYING                                 \ the channel, while the system speaks
\ What the system says goes to the console in decimal, and the host keeps it out of the transcript.
: SAYS ( i*x xt channel -- j*x )
   ?STACK DUP SAYING ! TELL
   'EMIT @ BASE @ 2>R  ['] CONSOLE-EMIT 'EMIT !  DECIMAL
   EXECUTE
   2R> BASE ! 'EMIT !
   'P' TELL  0 SAYING ! ;
: WARNS ( i*x xt -- j*x )  ['] FRESH-LINE 'S' SAYS  'W' SAYS ;

: INLINE-STRING ( -- addr u )  R> R> COUNT 2DUP + ALIGNED >R ROT >R ;   \ after the caller's caller
: (S") ( -- addr u )  INLINE-STRING ;
: (.") ( -- )  INLINE-STRING TYPE ;
: (C") ( -- c-addr )  INLINE-STRING DROP 1- ;
