\ Forth for the IBM PC. Everything is in one 64 KB segment, and the image starts at $100.
\ Built-in image 1

FORWARD DODOES
INCLUDE kernel/headers.fth
INCLUDE cpu/8088/model.fth
INCLUDE cpu/8088/assembler.fth
25 EQU SCREEN-ROWS

$100 EQU ORIGIN
IMAGE ORIGIN ORG
$E000 EQU BUFFERS        $F5F0 EQU BUFFERS-END  $E000 EQU MEMORY-END
$F670 EQU RETURN-FLOOR   $FB00 EQU RETURN-BASE
$FBF0 EQU STACK-FLOOR    $FFF0 EQU STACK-BASE   \ interrupts and the BIOS use this stack too

INCLUDE board/pc/start.fth
INCLUDE cpu/8088/nucleus.fth
INCLUDE board/pc/timing.fth
INCLUDE kernel/first.fth
INCLUDE cpu/8088/faster.fth
INCLUDE kernel/base.fth
INCLUDE cpu/8088/model.fth
INCLUDE board/pc/link.fth
INCLUDE board/pc/console.fth
INCLUDE kernel/system.fth
INCLUDE cpu/8088/assembler.fth
INCLUDE kernel/finish.fth
