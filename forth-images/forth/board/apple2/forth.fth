\ Forth for the Apple II. The dictionary is in main memory; the annex, with the assembler and the
\ tools' factors, and the buffers are in the language card.
\ Built-in image 4

FORWARD DODOES
INCLUDE kernel/headers.fth
INCLUDE cpu/6502/model.fth
INCLUDE cpu/6502/assembler.fth
24 EQU SCREEN-ROWS

IMAGE $800 ORG
$D000 EQU CARD           CARD OTHER-HERE !
$E9C0 EQU BUFFERS        $FFFA EQU BUFFERS-END  $C000 EQU MEMORY-END
$128 EQU RETURN-FLOOR    $1FE EQU RETURN-BASE
$48 EQU STACK-FLOOR      $F8 EQU STACK-BASE

INCLUDE board/apple2/start.fth
INCLUDE cpu/6502/nucleus.fth
INCLUDE board/apple2/timing.fth
INCLUDE kernel/first.fth
INCLUDE cpu/6502/faster.fth
INCLUDE kernel/base.fth
INCLUDE cpu/6502/model.fth
INCLUDE board/apple2/link.fth
INCLUDE board/apple2/console.fth
: IN-ANNEX? ( addr -- flag )  CARD CARD-END WITHIN ;
INCLUDE kernel/system.fth

ANNEX{
INCLUDE cpu/6502/assembler.fth

INCLUDE cpu/6502/constants.fth
HERE EQU CARD-END   CARD-END BUFFERS ?FITS
}ANNEX

INCLUDE kernel/finish.fth

\ The card's part travels behind the dictionary, and the first start moves it.
SCAFFOLD  : APPEND ( end addr -- )  BEGIN 2DUP <> WHILE DUP C@ C, 1+ REPEAT 2DROP ;  IMAGE
CARD-END CARD APPEND
