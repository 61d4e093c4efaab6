\ The 8088's way to a serial chip, and the terminal's driver.

\ A register is an offset and a segment, or a port's number and -1. These macros use AL, DX and ES.
SCAFFOLD ASSEMBLER-WORDS
: SEGMENT, ( segment -- )  # DX MOV,  DX ES MOV, ;
: FETCH, ( register -- )
   DUP -1 = IF DROP  # DX MOV,  DX AL IN,
   ELSE SEGMENT,  ES: ) AL MOV, THEN ;
: STORE, ( register -- )
   DUP -1 = IF DROP  # DX MOV,  AL DX OUT,
   ELSE SEGMENT,  ES: AL SWAP ) MOV, THEN ;
: TEST-BITS, ( register mask -- )  >R FETCH,  R> # AL TEST, ;
: AWAIT, ( register mask -- )                   \ gives up after POLLS tries, counted in CX
   POLLS # CX MOV,
   HERE >R  TEST-BITS,  R> LOOPZ, ;
: SET-UP, ( register1 byte1 ... n -- )
   BEGIN ?DUP WHILE
      >R  # AL MOV,  STORE,  R> 1-
   REPEAT ;
KERNEL-WORDS IMAGE

CODE OPEN-TERMINAL ( -- )  TERMINAL-SETTINGS SET-UP,  NXT
CODE PRINT ( char -- )
   BEGIN,  TERMINAL-READY TEST-BITS,  0= NOT UNTIL,
   AX POP,  TERMINAL-OUT STORE,
   NXT
CODE TYPED? ( -- flag )
   BX BX XOR,
   TERMINAL-ARRIVED TEST-BITS,  0= NOT IF,  BX DEC,  THEN,
   BX PUSH,  NXT
CODE TYPED-BYTE ( -- byte )
   TERMINAL-IN FETCH,
   AH AH XOR,  AX PUSH,  NXT
CODE DOZE ( -- )  TERMINAL-ARRIVED AWAIT,  NXT

CODE SPIN ( -- )
   SPINS # CX MOV,
   BEGIN, LOOP,
   NXT
