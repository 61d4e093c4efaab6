\ Forth for the PDP-11/40 with EIS, in 28K words. The image starts at 0, with the vectors.
\ Built-in image 8

FORWARD DODOES
INCLUDE kernel/headers.fth
INCLUDE cpu/pdp11/model.fth
INCLUDE cpu/pdp11/assembler.fth
24 EQU SCREEN-ROWS

IMAGE 0 ORG
$C0C0 EQU BUFFERS        $D6B0 EQU BUFFERS-END  $C0C0 EQU MEMORY-END
$D730 EQU RETURN-FLOOR   $DB90 EQU RETURN-BASE
$DBF0 EQU STACK-FLOOR    $DFF0 EQU STACK-BASE

INCLUDE board/pdp11/start.fth
INCLUDE cpu/pdp11/nucleus.fth
INCLUDE board/pdp11/timing.fth
INCLUDE kernel/first.fth
INCLUDE cpu/pdp11/faster.fth
INCLUDE kernel/base.fth
INCLUDE cpu/pdp11/model.fth
INCLUDE board/pdp11/link.fth
INCLUDE board/pdp11/console.fth
INCLUDE kernel/system.fth
INCLUDE cpu/pdp11/assembler.fth
INCLUDE kernel/finish.fth
