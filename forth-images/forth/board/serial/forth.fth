\ Forth for any board with a serial terminal. It is compiled when the board is known.
\ src/board/ puts the core's name in place of CORE in a path, and writes settings.fth.

FORWARD DODOES
INCLUDE kernel/headers.fth
INCLUDE cpu/CORE/model.fth
INCLUDE cpu/CORE/assembler.fth
INCLUDE settings.fth
24 EQU SCREEN-ROWS

IMAGE ORIGIN ORG
INCLUDE board/serial/CORE/start.fth
INCLUDE cpu/CORE/nucleus.fth
INCLUDE kernel/first.fth
INCLUDE cpu/CORE/faster.fth
INCLUDE kernel/base.fth
INCLUDE cpu/CORE/model.fth
INCLUDE board/serial/CORE/terminal.fth
INCLUDE board/serial/timing.fth
HAS-LINK [IF]  INCLUDE board/serial/CORE/link.fth  [ELSE]  INCLUDE board/serial/no-link.fth  [THEN]
INCLUDE board/serial/console.fth
INCLUDE kernel/system.fth
HAS-ASSEMBLER [IF]  INCLUDE cpu/CORE/assembler.fth  [THEN]
HAS-CONSTANTS [IF]  INCLUDE cpu/CORE/constants.fth  [THEN]
INCLUDE kernel/finish.fth
