\ INT 19h and 18h: the search for something to run.
HEX

LABEL NO-PROGRAM    TEXT" No boot disk in drive A, and no program at 1000:0100" 0 C,
LABEL NOT-BOOTABLE  TEXT" The disk in drive A is not bootable" 0D C, 0A C, 0 C,
LABEL SAY                                       \ the text at SI
   BEGIN,  CS: LODSB,  AL AL OR,  0= NOT WHILE,  0E # AH MOV,  7 # BX MOV,  10 INT,  REPEAT,  RET,

LABEL FIND-RESIDENT                             \ the Forth that the machine's description put in memory
   1000 # AX MOV,  AX DS MOV,
   5434 # 102 CMP,  0= IF,  'H' # 104 BYTE CMP,  0= IF,  100 1000 JMPF,  THEN,  THEN,  RET,
LABEL FIND-BASIC                                \ empty memory is all ones or all zeros
   0F600 # AX MOV,  AX DS MOV,  0 AX MOV,  AX INC,  1 # AX CMP,  U> IF,  0 0F600 JMPF,  THEN,  RET,
LABEL RESIDENT-PROGRAM
   STI,  CLD,  FIND-RESIDENT CALL,  FIND-BASIC CALL,  NO-PROGRAM # SI MOV,  SAY CALL,
   CX CX XOR,  BEGIN, LOOP,  CLI,  HLT,         \ the message is on view before the end

\ The earliest disks lack the signature AA55, so only a sector that cannot be code is refused.
LABEL TRY-SECTOR
   BX DI MOV,  0 [DI] AX MOV,  100 # CX MOV,  AX AX OR,  0= NOT IF,  REPE, SCASW,  THEN,
   0= NOT IF,  7C00 0 JMPF,  THEN,
   NOT-BOOTABLE # SI MOV,  SAY CALL,  18 INT,
LABEL BOOTSTRAP
   CLI,  CLD,  AX AX XOR,  AX DS MOV,  AX ES MOV,  AX SS MOV,  400 # SP MOV,
   DISK-TABLE # 1E 4 * MOV,  CS 1E 4 * 2+ MOV,  STI,  4 # SI MOV,
   BEGIN,
      DX DX XOR,  AH AH XOR,  13 INT,
      0201 # AX MOV,  7C00 # BX MOV,  1 # CX MOV,  13 INT,  TRY-SECTOR JNC,
   AH AH OR,  0< NOT WHILE,  SI DEC,  0= UNTIL,  THEN,      \ a time-out is not worth another try
   18 INT,
