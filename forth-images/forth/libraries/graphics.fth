\ Points and lines: 320 by 200 on the PC, 40 by 40 on the Apple, characters on the VT52
\ The Apple has low resolution, since the Forth lies across both high-resolution pages.
ALSO INTERNALS LIBRARY

VARIABLE INK

\ A screen is known by a word of its driver. INTERNALS is second in the search order here.
: DRIVER? ( "name" -- flag )  PARSE-NAME CONTEXT CELL+ @ FIND-IN 0<> ;
DRIVER? SEQUENCE CONSTANT VT52?
DRIVER? TOP-ROW CONSTANT APPLE?
VT52? APPLE? OR 0= CONSTANT CGA?

CGA? [IF]
320 200 4
CODE SET-MODE ( n -- )  AX POP,  BP PUSH,  $10 INT,  BP POP,  NXT C;
: ENTER-GRAPHICS ( -- )  4 SET-MODE ;
: LEAVE-GRAPHICS ( -- )  3 SET-MODE ;
CODE POINT ( x y -- )                           \ odd rows are 8 KB on, and a byte has four points
   AX POP,  CX POP,  DI DI XOR,  AX SHR,  CY IF,  $2000 # DI MOV,  THEN,
   80 # AH MOV,  AH MUL,  AX DI ADD,  CX AX MOV,  AX SHR,  AX SHR,  AX DI ADD,
   CL NOT,  3 # CL AND,  CL SHL,  INK AL MOV,  3 # AH MOV,  CL AX SHL,  AH NOT,
   $B800 # DX MOV,  DX ES MOV,  ES: 0 [DI] AH AND,  AH AL OR,  STOSB,  DS PUSH,  ES POP,  NXT C;
[THEN]

APPLE? [IF]
40 40 16
: TEXT-ROW ( row -- addr )  DUP 7 AND 7 LSHIFT SWAP 3 RSHIFT 40 * + $400 + ;
: ROWS, ( -- )  20 0 DO I TEXT-ROW , LOOP ;
CREATE ROWS ROWS,
: ENTER-GRAPHICS ( -- )                         \ four lines of text stay below the picture
   PAGE  20 0 DO I TEXT-ROW 40 ERASE LOOP
   0 $C056 C!  0 $C053 C!  0 $C050 C!  20 TOP-ROW C!  0 20 AT-XY ;
: LEAVE-GRAPHICS ( -- ) ;
CODE POINT ( x y -- )                           \ a byte has two points, one above the other
   BOT LDA,  $FE # AND,  TAY,  ROWS ,Y LDA,  N STA,  ROWS 1+ ,Y LDA,  N 1+ STA,
   SEC LDY,  BOT LSR,  INK LDA,
   CS IF,  .A ASL,  .A ASL,  .A ASL,  .A ASL,  N 2+ STA,  $0F # LDA,  ELSE,  N 2+ STA,  $F0 # LDA,  THEN,
   N )Y AND,  N 2+ ORA,  N )Y STA,  POPTWO JMP, C;
[THEN]

VT52? [IF]
79 22 4
: ENTER-GRAPHICS ( -- )  PAGE ;
: LEAVE-GRAPHICS ( -- ) ;
: POINT ( x y -- )  (AT-XY)  S"  .+#" DROP INK @ + C@ (EMIT) ;
[THEN]

PUBLIC
\G How many colours there are; 0 is the background.
CONSTANT COLOURS ( -- n )
\G The number of rows of points; 0 is the top one.
CONSTANT Y-POINTS ( -- n )
\G The number of columns of points; 0 is the left one.
CONSTANT X-POINTS ( -- n )
\G Choose the colour to draw in, modulo COLOURS.
: COLOUR ( n -- )  COLOURS 1- AND INK ! ;
\G Clear the screen for drawing, and choose white.
: GRAPHICS ( -- )  ENTER-GRAPHICS -1 COLOUR ;
\G Go back to a clear screen of text.
: TEXT ( -- )  LEAVE-GRAPHICS PAGE ;
\G Draw a point, unless it is off the screen.
: PLOT ( x y -- )  OVER X-POINTS U< OVER Y-POINTS U< AND IF POINT ELSE 2DROP THEN ;
PRIVATE

\ Bresenham's method: every step is along the longer axis, and some along both.
2VARIABLE STRAIGHT   2VARIABLE DIAGONAL   VARIABLE LONGER   VARIABLE SHORTER
: AIM ( dx dy -- )
   OVER 0< 1 OR OVER 0< 1 OR 2DUP DIAGONAL 2!  2SWAP ABS SWAP ABS
   2DUP > IF SWAP 2SWAP NIP 0 SWAP ELSE 2SWAP DROP 0 THEN  STRAIGHT 2!  LONGER ! SHORTER ! ;

PUBLIC
\G Draw a line, with both its ends.
: LINE ( x1 y1 x2 y2 -- )
   2 PICK - SWAP 3 PICK - SWAP AIM  LONGER @ 2/ -ROT
   LONGER @ 1+ 0 DO
      2DUP PLOT  ROT SHORTER @ - DUP 0< IF LONGER @ + -ROT DIAGONAL ELSE -ROT STRAIGHT THEN
      2@ ROT + -ROT + SWAP
   LOOP 2DROP DROP ;
