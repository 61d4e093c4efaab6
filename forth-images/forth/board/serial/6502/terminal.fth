\ The 6502's way to a serial chip, and the terminal's driver.

\ A register is an address. These macros use A, and count in Y and N.
SCAFFOLD ASSEMBLER-WORDS
: COUNT-FROM, ( n -- )
   DUP 255 + 8 RSHIFT # LDA,  N STA,
   $FF AND # LDY, ;
: COUNT-DOWN, ( dest -- )
   DEY,  DUP BNE,
   N DEC,  BNE, ;
: TEST-BITS, ( register mask -- )  SWAP LDA,  # AND, ;
: AWAIT, ( register mask -- )                   \ gives up after POLLS tries
   POLLS COUNT-FROM,
   HERE >R  TEST-BITS,
   $D0 ( BNE ) IF,  R> COUNT-DOWN,  THEN, ;
: SET-UP, ( register1 byte1 ... n -- )
   BEGIN ?DUP WHILE
      >R  # LDA,  STA,  R> 1-
   REPEAT ;
KERNEL-WORDS IMAGE

CODE OPEN-TERMINAL ( -- )  TERMINAL-SETTINGS SET-UP,  NEXT JMP,
CODE PRINT ( char -- )
   BEGIN,  TERMINAL-READY TEST-BITS,  0= NOT UNTIL,
   BOT LDA,  TERMINAL-OUT STA,
   POP JMP,
CODE TYPED? ( -- flag )
   TERMINAL-ARRIVED TEST-BITS,  0= NOT IF,  DEY,  THEN,
   TYA,  PUSH-AY JMP,
CODE TYPED-BYTE ( -- byte )  TERMINAL-IN LDA,  PUSH0A JMP,
CODE DOZE ( -- )  TERMINAL-ARRIVED AWAIT,  NEXT JMP,  C;

\ A branch across a page takes a cycle more, so the loop keeps to one.
HERE $FF AND $F0 U> [IF]  HERE $FF OR 1+ SKIP-TO  [THEN]
LABEL SPINNING
   SPINS COUNT-FROM,
   HERE COUNT-DOWN,
   NEXT JMP,
SPINNING RUNS SPIN ( -- )
