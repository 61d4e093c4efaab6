\ The screen and the keyboard, through the BIOS.

: .MACHINE ( -- )  ." IBM PC, 8088" ;
LABEL READ-MODE  $0F # AH MOV,  $10 INT,  RET,  \ AL the mode, AH the columns, BH the page on view
CODE COLUMNS  READ-MODE CALL,  AH AL MOV,  CBW,  AX PUSH,  NXT
CODE OPEN-CONSOLE  NXT

LABEL READ-CURSOR  READ-MODE CALL,  3 # AH MOV,  $10 INT,  RET,
LABEL SET-CURSOR  READ-MODE CALL,  2 # AH MOV,  $10 INT,  NXT
CODE (COLUMN)  READ-CURSOR CALL,  DH DH XOR,  DX PUSH,  NXT
CODE (AT-XY)  AX POP,  DX POP,  AL DH MOV,  SET-CURSOR JMP,
CODE (EMIT)
   AX POP,
   8 # AL CMP,  0= IF,                          \ the BIOS would not back up to the line above
      READ-CURSOR CALL,  DX DX OR,  SET-CURSOR JZ,
      DL DEC,  SET-CURSOR JNS,  DH DEC,  READ-MODE CALL,  AH DL ADD,  SET-CURSOR JMP,
   THEN,
   7 # BX MOV,  10 # AL CMP,  0= IF,  $0E0D # AX MOV,  $10 INT,  10 # AL MOV,  THEN,
   $0E # AH MOV,  BP PUSH,  $10 INT,  BP POP,  NXT          \ IBM's BIOS loses BP when it scrolls
CODE (PAGE)
   READ-MODE CALL,  AH DL MOV,  DL DEC,  24 # DH MOV,
   7 # BH MOV,  4 # AL SUB,  3 # AL CMP,  U< IF,  BH BH XOR,  THEN,     \ in graphics it is pixels
   BP PUSH,  $0600 # AX MOV,  CX CX XOR,  $10 INT,  BP POP,
   DX DX XOR,  SET-CURSOR JMP,

\ Ctrl-Break leaves a 0 among the keys. It is a key only to a program that has taken INT 1Bh over.
LABEL DROP-BREAK                                \ AX is 0; sets the zero flag if it dropped the key
   ES PUSH,  AX ES MOV,
   ES: BREAK-ENTRY # $1B 4 * ) CMP,
   ES POP,
   0= IF,  $16 INT,  AX AX XOR,  THEN,
   RET,
CODE (KEY?)
   1 # AH MOV,  $16 INT,
   0= NOT IF,
      AX AX OR,  0= IF,  DROP-BREAK CALL,  THEN,
   THEN,
   0 # AX MOV,  0= NOT IF,  AX DEC,  THEN,  AX PUSH,  NXT
CODE (KEY)                                      \ a key with no character gives 256 + its scan code
   AH AH XOR,  $16 INT,
   $0300 # AX CMP,  0= IF,  AX AX XOR,  AX PUSH,  NXT  THEN,   \ but Ctrl-@ is the character 0
   AL AL OR,  0= IF,  AH AL MOV,  1 # AH MOV,  ELSE,  AH AH XOR,  THEN,
   AX PUSH,  NXT
: KEY>EKEY ( char -- x ) ;
: SHOW-CURSOR ( -- ) ;

\ STI takes effect one instruction late, so no key can slip in between the test and the HLT.
CODE DOZE
   $40 # AX MOV,  AX ES MOV,  CLI,  ES: $1A AX MOV,  ES: $1C AX CMP,
   0= IF,  STI,  HLT,  THEN,  STI,  DS PUSH,  ES POP,  NXT
