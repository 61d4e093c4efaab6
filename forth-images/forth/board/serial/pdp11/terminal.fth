\ The PDP-11's way to a serial chip, and the terminal's driver.

\ A register is the address of a byte. These macros count in R1.
SCAFFOLD ASSEMBLER-WORDS
: TEST-BITS, ( register mask -- )  >R @# R> # BITB ;
: AWAIT, ( register mask -- )                   \ gives up after POLLS tries
   1 POLLS # MOV
   HERE >R  TEST-BITS,
   $0200 ( BNE ) MARK,  R> 1 SOB  RESOLVE ;
: SET-UP, ( register1 byte1 ... n -- )
   BEGIN ?DUP WHILE
      >R  >R @# R> # MOVB  R> 1-
   REPEAT ;
KERNEL-WORDS IMAGE

CODE OPEN-TERMINAL ( -- )  TERMINAL-SETTINGS SET-UP,  NEXT
CODE PRINT ( char -- )
   BEGIN  TERMINAL-READY TEST-BITS,  0= NOT UNTIL
   0 S )+ MOV  TERMINAL-OUT @# 0 MOVB
   NEXT
CODE TYPED? ( -- flag )
   S -) CLR
   TERMINAL-ARRIVED TEST-BITS,  0= NOT IF  S ) DEC  THEN
   NEXT
CODE TYPED-BYTE ( -- byte )
   S -) CLR  S ) TERMINAL-IN @# MOVB
   NEXT
CODE DOZE ( -- )  TERMINAL-ARRIVED AWAIT,  NEXT

CODE SPIN ( -- )
   0 SPINS # MOV
   BEGIN  0 SOB
   NEXT
