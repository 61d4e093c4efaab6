\ The boot sector of a 360 KB floppy. It reads the Forth, which is the disk's first file, and starts it.
\ Built-in image 3

INCLUDE cpu/unaligned.fth
INCLUDE cpu/8088/assembler.fth
HEX
0FF0 EQU SEGMENT                                \ so that no read crosses a 64 KB boundary
522 EQU DISK-TABLE                              \ where DOS keeps its copy

IMAGE 7C00 ORG ASSEMBLE
0EB IF,  NOP,  TEXT" ESCAPADE"
   #512 ,  2 C,  1 ,                            \ bytes a sector, sectors a cluster, reserved sectors
   2 C,  #112 ,  #720 ,  0FD C,  2 ,            \ FATs, files, sectors, the medium, sectors a FAT
   9 ,  2 ,  0 , 0 ,  0 , 0 ,                   \ sectors a track, heads, hidden and further sectors
   0 ,  29 C,  1983 , 0E5C ,  TEXT" NO NAME    FAT12   "
THEN,
FORWARD START  START JMP,

LABEL SECTOR-COUNT  0 ,                         \ filled in when the disk is made
LABEL TOO-SMALL   TEXT" Forth needs 128 KB of memory" 0 C,
LABEL UNREADABLE  TEXT" Cannot read the disk" 0 C,
LABEL GIVE-UP                                   \ with the message at SI; a key tries again
   BEGIN,  LODSB,  AL AL OR,  0= NOT WHILE,  0E # AH MOV,  7 # BX MOV,  10 INT,  REPEAT,
   AH AH XOR,  16 INT,  19 INT,

LABEL READ-SECTORS                              \ AL of them, as INT 13h takes them
   4 # BP MOV,
   BEGIN,  AX PUSH,  2 # AH MOV,  13 INT,  CY WHILE,
      AH AH XOR,  13 INT,  AX POP,  BP DEC,  0= IF,  UNREADABLE # SI MOV,  GIVE-UP JMP,  THEN,
   REPEAT,  AX POP,  RET,

LABEL START
   CLI,  CLD,  AX AX XOR,  AX SS MOV,  7C00 # SP MOV,  AX DS MOV,  AX ES MOV,
   1E 4 * SI LDS,  DISK-TABLE # DI MOV,  #11 # CX MOV,  REP, MOVSB,  AX DS MOV,
   9 # DISK-TABLE 4 + BYTE MOV,                 \ IBM's own table has 8 sectors a track
   DISK-TABLE # 1E 4 * MOV,  AX 1E 4 * 2+ MOV,  STI,
   12 INT,  #128 # AX CMP,  U< IF,  TOO-SMALL # SI MOV,  GIVE-UP JMP,  THEN,
   SEGMENT # AX MOV,  AX ES MOV,  100 # BX MOV,  SECTOR-COUNT DI MOV,
   4 # CX MOV,  1 # DH MOV,  1 # DL AND,        \ the first cluster
   BEGIN,
      #10 # AX MOV,  CL AL SUB,  DI AX CMP,  U> IF,  DI AX MOV,  THEN,  READ-SECTORS CALL,
      AL BH ADD,  AL BH ADD,  1 # CL MOV,  1 # DH XOR,  0= IF,  CH INC,  THEN,
   AX DI SUB,  0= UNTIL,
   100 SEGMENT JMPF,

7DFE SKIP-TO  0AA55 ,
