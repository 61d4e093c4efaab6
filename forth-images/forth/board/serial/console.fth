\ The console: a VT52 on the terminal's port.

FORWARD TYPE
LABEL TITLE  TITLE,
: .MACHINE ( -- )  TITLE COUNT TYPE ;
80 CONSTANT COLUMNS

\ With no host the terminal may be of any kind, so the banner does not clear the screen.
VARIABLE KEEP-SCREEN
: OPEN-CONSOLE ( -- )
   OPEN-TERMINAL
   LINKED @ 0= KEEP-SCREEN ! ;
: TYPED ( -- char )  TYPED-BYTE $7F AND ;       \ some terminals send parity

\ With no RAM for its vectors, an 8088 cannot take the break key's interrupt.
HAS-LOW-RAM 0= [IF]  : ACCEPT-BREAKS ( -- ) ;  [THEN]

INCLUDE board/vt52.fth
