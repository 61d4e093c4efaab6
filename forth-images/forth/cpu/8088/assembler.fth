\ The 8088 assembler: source, destination, mnemonic.
\ It is loaded twice, for the build and for the running system.

HELPER-WORDS
\ An operand ends in a cell of $FF00 plus its kind. A smaller number is an address.
\    0-7 word register   8-15 byte register   16-19 segment register
\    32-39 displacement and base   40 address   48 immediate
$FF00 CONSTANT TAG
CREATE SRC 4 ALLOT   CREATE DST 4 ALLOT         \ each a kind and a value
VARIABLE W                                      \ the opcode's width bit

: ?VALID ( flag -- )  0= ABORT" the instruction cannot take these operands" ;
: OPERAND ( operand -- value kind )
   DUP TAG U< IF 40 ELSE TAG - DUP 32 U< IF 0 SWAP THEN THEN ;
: VALUE@ ( side -- x )  2+ @ ;
: REG? ( side -- flag )  @ 16 U< ;
: ACC? ( side -- flag )  @ $F7 AND 0= ;
: SEG? ( side -- flag )  @ 16 20 WITHIN ;
: MEM? ( side -- flag )  @ 32 41 WITHIN ;
: DIRECT? ( side -- flag )  @ 40 = ;
: IMM? ( side -- flag )  @ 48 = ;
: FIELD ( side -- n )  @ 7 AND ;
: BYTE-REG? ( side -- flag )  @ 8 16 WITHIN ;
: WORD-REG? ( side -- flag )  DUP @ 8 U< SWAP SEG? OR ;

: WIDTH ( -- )
   SRC BYTE-REG? DST BYTE-REG? OR OPERAND-MODE @ OR  0 OPERAND-MODE !
   DUP SRC WORD-REG? DST WORD-REG? OR AND 0= ?VALID  1+ W ! ;
: ONE ( operand -- )  OPERAND DST 2!  48 SRC !  WIDTH ;
: TWO ( source destination -- )  OPERAND DST 2!  OPERAND SRC 2!  WIDTH ;
: SMALL? ( n -- flag )  -128 128 WITHIN ;
: BYTE, ( n -- )  DUP -128 256 WITHIN 0= ABORT" the operand does not fit in a byte" C, ;
: W, ( opcode -- )  W @ + C, ;
: IMM, ( -- )  SRC VALUE@ W @ IF , ELSE BYTE, THEN ;
: MODRM, ( field side -- )
   >R 3 LSHIFT  R@ REG? IF R> FIELD + $C0 + C, EXIT THEN  R@ MEM? ?VALID
   R@ DIRECT? IF 6 + C, R> VALUE@ , EXIT THEN
   R@ FIELD +  R@ VALUE@ R> FIELD 6 = OVER OR 0= IF DROP C, EXIT THEN    \ [BP] needs a 0
   DUP SMALL? IF SWAP $40 + C, C, ELSE SWAP $80 + C, , THEN ;
: FROM-REG, ( -- )  SRC FIELD DST MODRM, ;
: TO-REG, ( -- )  DST REG? ?VALID  DST FIELD SRC MODRM, ;
: EITHER, ( opcode direction -- )  SRC REG? IF DROP W, FROM-REG, ELSE + W, TO-REG, THEN ;
: ?WORD ( -- )  W @ ?VALID ;
: REACH ( to from -- offset )  1+ - DUP SMALL? 0= ABORT" the branch is too long" ;
: BRANCH, ( addr opcode -- )  C, HERE REACH C, ;
: NEAR, ( opcode -- )  C, DST VALUE@ HERE 2+ - , ;
: INDIRECT, ( field -- )  ?WORD $FF C, DST MODRM, ;
: FAR, ( offset segment opcode field -- | memory opcode field -- )
   >R OVER TAG U< IF R> DROP C, SWAP , , ELSE DROP ONE DST MEM? ?VALID R> INDIRECT, THEN ;
: PORT, ( port accumulator opcode -- )
   >R ONE DST ACC? ?VALID  OPERAND DUP 2 = IF 2DROP R> 8 + W, EXIT THEN
   39 U> ?VALID R> W, BYTE, ;
: NUMBER ( n | n # -- n )  DUP TAG 48 + = IF DROP THEN ;

: KIND: ( kind "name" -- kind+1 )  DUP TAG + CONSTANT 1+ ;
: IMPLIED: ( opcode "name" -- )  CREATE C, DOES> C@ C, ;
: BRANCH: ( opcode "name" -- )  CREATE C, DOES> C@ BRANCH, ;
: ALU: ( field "name" -- )  CREATE C,
   DOES> C@ >R TWO  SRC IMM? 0= IF R> 3 LSHIFT 2 EITHER, EXIT THEN
      DST ACC? IF R> 3 LSHIFT 4 + W, IMM, EXIT THEN
      W @ SRC VALUE@ SMALL? AND IF $83 C, 0 W ! ELSE $80 W, THEN  R> DST MODRM, IMM, ;
: UNARY: ( field "name" -- )  CREATE C, DOES> C@ >R ONE $F6 W, R> DST MODRM, ;
: STEP: ( field "name" -- )  CREATE C,
   DOES> C@ >R ONE  DST @ 8 U< IF R> 3 LSHIFT DST @ + $40 + C, ELSE $FE W, R> DST MODRM, THEN ;
: SHIFT: ( field "name" -- )  CREATE C,         \ the count is CL, 1 # or left out
   DOES> C@ >R ONE  $D0  DEPTH 1 U> IF
         OVER TAG 9 + = IF NIP 2+ ELSE OVER TAG 48 + = IF NIP SWAP 1 = ?VALID THEN THEN
      THEN  W, R> DST MODRM, ;
: POINTER: ( opcode "name" -- )  CREATE C, DOES> C@ >R TWO ?WORD SRC MEM? ?VALID R> C, TO-REG, ;

ASSEMBLER-WORDS
0 KIND: AX KIND: CX KIND: DX KIND: BX KIND: SP KIND: BP KIND: SI KIND: DI
  KIND: AL KIND: CL KIND: DL KIND: BL KIND: AH KIND: CH KIND: DH KIND: BH
  KIND: ES KIND: CS KIND: SS KIND: DS DROP
32 KIND: [BX+SI] KIND: [BX+DI] KIND: [BP+SI] KIND: [BP+DI]
   KIND: [SI] KIND: [DI] KIND: [BP] KIND: [BX] KIND: ) DROP
48 KIND: # DROP
: BYTE ( -- )  -1 OPERAND-MODE ! ;

0 ALU: ADD,   1 ALU: OR,   2 ALU: ADC,   3 ALU: SBB,
4 ALU: AND,   5 ALU: SUB,  6 ALU: XOR,   7 ALU: CMP,
2 UNARY: NOT,  3 UNARY: NEG,  4 UNARY: MUL,  5 UNARY: IMUL,  6 UNARY: DIV,  7 UNARY: IDIV,
0 STEP: INC,   1 STEP: DEC,
0 SHIFT: ROL,  1 SHIFT: ROR,  2 SHIFT: RCL,  3 SHIFT: RCR,
4 SHIFT: SHL,  4 SHIFT: SAL,  5 SHIFT: SHR,  7 SHIFT: SAR,
$8D POINTER: LEA,  $C4 POINTER: LES,  $C5 POINTER: LDS,

: MOV, ( source destination -- )  TWO
   SRC SEG? IF $8C C, FROM-REG, EXIT THEN
   DST SEG? IF DST @ 17 <> ?VALID $8E C, DST FIELD SRC MODRM, EXIT THEN
   SRC IMM? IF  DST REG? IF DST @ 8 XOR $B0 + C, ELSE $C6 W, 0 DST MODRM, THEN  IMM, EXIT THEN
   SRC DIRECT? DST ACC? AND IF $A0 W, SRC VALUE@ , EXIT THEN
   DST DIRECT? SRC ACC? AND IF $A2 W, DST VALUE@ , EXIT THEN
   $88 2 EITHER, ;
: TEST, ( source destination -- )  TWO  SRC IMM? 0= IF $84 0 EITHER, EXIT THEN
   DST ACC? IF $A8 W, ELSE $F6 W, 0 DST MODRM, THEN IMM, ;
: XCHG, ( source destination -- )  TWO
   SRC @ DST @ OR DUP 8 U<  SRC @ 0= DST @ 0= OR AND IF $90 + C, ELSE DROP $86 0 EITHER, THEN ;
: PUSH, ( operand -- )  ONE ?WORD
   DST REG? IF DST @ $50 + C, ELSE DST SEG? IF DST FIELD 3 LSHIFT 6 + C, ELSE 6 INDIRECT, THEN THEN ;
: POP, ( operand -- )  ONE ?WORD  DST @ 17 <> ?VALID
   DST REG? IF DST @ $58 + C, ELSE DST SEG? IF DST FIELD 3 LSHIFT 7 + C, ELSE
      $8F C, 0 DST MODRM, THEN THEN ;
: IN, ( port accumulator -- )  $E4 PORT, ;
: OUT, ( accumulator port -- )  OPERAND ROT >R DUP 32 U< IF NIP THEN TAG + R> $E6 PORT, ;
: INT, ( n -- )  NUMBER DUP 3 = IF DROP $CC C, ELSE $CD C, BYTE, THEN ;
: ESC, ( operand n -- )  NUMBER DUP 64 U< ?VALID >R ONE  R@ 3 RSHIFT $D8 + C, R> 7 AND DST MODRM, ;
: RET#, ( n -- )  NUMBER $C2 C, , ;
: RETF#, ( n -- )  NUMBER $CA C, , ;
: AAM, ( -- )  $0AD4 , ;
: AAD, ( -- )  $0AD5 , ;

\ A bare address is where to go; any other operand holds the address. Only a jump back is short.
: CALL, ( operand -- )  DUP TAG U< >R ONE R> IF $E8 NEAR, ELSE 2 INDIRECT, THEN ;
: JMP, ( operand -- )
   DUP HERE - -126 1 WITHIN IF $EB BRANCH, EXIT THEN
   DUP TAG U< >R ONE R> IF $E9 NEAR, ELSE 4 INDIRECT, THEN ;
: CALLF, ( offset segment | memory -- )  $9A 3 FAR, ;
: JMPF, ( offset segment | memory -- )  $EA 5 FAR, ;

HEX
26 IMPLIED: ES:     2E IMPLIED: CS:     36 IMPLIED: SS:     3E IMPLIED: DS:
27 IMPLIED: DAA,    2F IMPLIED: DAS,    37 IMPLIED: AAA,    3F IMPLIED: AAS,
90 IMPLIED: NOP,    98 IMPLIED: CBW,    99 IMPLIED: CWD,    9B IMPLIED: WAIT,
9C IMPLIED: PUSHF,  9D IMPLIED: POPF,   9E IMPLIED: SAHF,   9F IMPLIED: LAHF,
A4 IMPLIED: MOVSB,  A5 IMPLIED: MOVSW,  A6 IMPLIED: CMPSB,  A7 IMPLIED: CMPSW,
AA IMPLIED: STOSB,  AB IMPLIED: STOSW,  AC IMPLIED: LODSB,  AD IMPLIED: LODSW,
AE IMPLIED: SCASB,  AF IMPLIED: SCASW,  C3 IMPLIED: RET,    CB IMPLIED: RETF,
CE IMPLIED: INTO,   CF IMPLIED: IRET,   D7 IMPLIED: XLAT,   F0 IMPLIED: LOCK,
F2 IMPLIED: REPNE,  F2 IMPLIED: REPNZ,  F3 IMPLIED: REP,    F3 IMPLIED: REPE,
F3 IMPLIED: REPZ,   F4 IMPLIED: HLT,    F5 IMPLIED: CMC,    F8 IMPLIED: CLC,
F9 IMPLIED: STC,    FA IMPLIED: CLI,    FB IMPLIED: STI,    FC IMPLIED: CLD,
FD IMPLIED: STD,

70 BRANCH: JO,   71 BRANCH: JNO,  72 BRANCH: JB,   72 BRANCH: JC,   73 BRANCH: JAE,
73 BRANCH: JNC,  74 BRANCH: JE,   74 BRANCH: JZ,   75 BRANCH: JNE,  75 BRANCH: JNZ,
76 BRANCH: JBE,  77 BRANCH: JA,   78 BRANCH: JS,   79 BRANCH: JNS,  7A BRANCH: JP,
7B BRANCH: JNP,  7C BRANCH: JL,   7D BRANCH: JGE,  7E BRANCH: JLE,  7F BRANCH: JG,
72 BRANCH: JNAE, 73 BRANCH: JNB,  76 BRANCH: JNA,  77 BRANCH: JNBE, 7A BRANCH: JPE,
7B BRANCH: JPO,  7C BRANCH: JNGE, 7D BRANCH: JNL,  7E BRANCH: JNG,  7F BRANCH: JNLE,
E0 BRANCH: LOOPNE,  E0 BRANCH: LOOPNZ,  E1 BRANCH: LOOPE,  E1 BRANCH: LOOPZ,
E2 BRANCH: LOOP,    E3 BRANCH: JCXZ,

\ A condition is the opcode that branches when it is false.
71 CONSTANT OV   73 CONSTANT CY   73 CONSTANT U<   75 CONSTANT 0=   76 CONSTANT U>
79 CONSTANT 0<   7D CONSTANT <    7E CONSTANT >    E3 CONSTANT CX<>0
: NOT ( condition -- condition' )  DUP 80 U< ?VALID 1 XOR ;

: IF, ( condition -- orig )  C, HERE 0 C, ;
: THEN, ( orig -- )  HERE OVER REACH SWAP C! ;
: ELSE, ( orig1 -- orig2 )  EB IF, SWAP THEN, ;
: BEGIN, ( -- dest )  HERE ;
: UNTIL, ( dest condition -- )  BRANCH, ;
: AGAIN, ( dest -- )  JMP, ;
: WHILE, ( dest condition -- orig dest )  IF, SWAP ;
: REPEAT, ( orig dest -- )  JMP, THEN, ;

: NXT ( -- )  LODSW, AX BX XCHG, 0 [BX] JMP, ;
KERNEL-WORDS
