\ The 6502 assembler, in the notation of Ragsdale's: operand, mode, mnemonic.
\ It is loaded twice, for the build and for the running system.

HELPER-WORDS
\ A form is one way to address. The first eight are numbered as in an opcode's middle bits.
\    0 X)   1 page zero   2 #   3 absolute   4 )Y   5 page zero,X   6 ,Y   7 ,X
\    8 .A   9 page zero,Y   10 )
: FORM! ( form -- )  3 XOR OPERAND-MODE ! ;     \ so that 0, the default, is absolute
: TAKE-FORM ( -- form )  OPERAND-MODE @ 3 XOR  0 OPERAND-MODE ! ;
: IN? ( form forms -- flag )  SWAP RSHIFT 1 AND ;
: ZERO-PAGE ( form -- form' )  DUP 6 = IF 3 + ELSE DUP 3 AND 3 = IF 2- THEN THEN ;
: SHORTEST ( operand form forms -- operand form' )
   >R  OVER 256 U< OVER ZERO-PAGE R> IN? AND IF ZERO-PAGE THEN ;
: OPCODE ( form base -- opcode )
   OVER 7 U> IF  SWAP 8 - 2* 2* $B52 SWAP RSHIFT 15 AND  ELSE SWAP
      OVER 1 AND 0= IF  DUP 2 = IF DROP 0 THEN  DUP 6 = IF 1+ THEN  THEN
   THEN  2* 2* + ;
: BYTE, ( n -- )  DUP -128 256 WITHIN 0= ABORT" the operand does not fit in a byte" C, ;
: OPERAND, ( operand form -- | form -- )
   DUP 8 = IF DROP ELSE $4C8 IN? IF , ELSE BYTE, THEN THEN ;
: REACH ( to from -- offset )  1+ - DUP -128 128 WITHIN 0= ABORT" the branch is too long" ;
: BRANCH, ( addr opcode -- )  C, HERE REACH C, ;

: MODE: ( form "name" -- )  CREATE C, DOES> C@ FORM! ;
: IMPLIED: ( opcode "name" -- )  CREATE C, DOES> C@ C, ;
: BRANCH: ( opcode "name" -- )  CREATE C, DOES> C@ BRANCH, ;
: OP: ( base forms "name" -- )  CREATE , C,
   DOES> >R  TAKE-FORM DUP 8 <> IF R@ @ SHORTEST THEN
      DUP R@ @ IN? 0= ABORT" the instruction has no such addressing mode"
      DUP R> 2+ C@ OPCODE C, OPERAND, ;

ASSEMBLER-WORDS
0 MODE: X)   2 MODE: #   4 MODE: )Y   6 MODE: ,Y   7 MODE: ,X   8 MODE: .A   10 MODE: )
: BOT ( -- 0 )  ,X 0 ;
: SEC ( -- 2 )  ,X 2 ;
: RP) ( -- $101 )  ,X $101 ;

HEX
01 0FF OP: ORA,   21 0FF OP: AND,   41 0FF OP: EOR,   61 0FF OP: ADC,
81 0FB OP: STA,  0A1 0FF OP: LDA,  0C1 0FF OP: CMP,  0E1 0FF OP: SBC,
02 1AA OP: ASL,   22 1AA OP: ROL,   42 1AA OP: LSR,   62 1AA OP: ROR,
82 20A OP: STX,  0A2 24E OP: LDX,  0C2 0AA OP: DEC,  0E2 0AA OP: INC,
80 02A OP: STY,  0A0 0AE OP: LDY,  0C0 00E OP: CPY,  0E0 00E OP: CPX,
20 00A OP: BIT,   40 408 OP: JMP,   14 008 OP: JSR,

00 IMPLIED: BRK,   40 IMPLIED: RTI,   60 IMPLIED: RTS,  0EA IMPLIED: NOP,
08 IMPLIED: PHP,   28 IMPLIED: PLP,   48 IMPLIED: PHA,   68 IMPLIED: PLA,
18 IMPLIED: CLC,   38 IMPLIED: SEC,   58 IMPLIED: CLI,   78 IMPLIED: SEI,
0B8 IMPLIED: CLV, 0D8 IMPLIED: CLD,  0F8 IMPLIED: SED,
88 IMPLIED: DEY,  0C8 IMPLIED: INY,  0CA IMPLIED: DEX,  0E8 IMPLIED: INX,
8A IMPLIED: TXA,  0AA IMPLIED: TAX,   98 IMPLIED: TYA,  0A8 IMPLIED: TAY,
9A IMPLIED: TXS,  0BA IMPLIED: TSX,

10 BRANCH: BPL,   30 BRANCH: BMI,   50 BRANCH: BVC,   70 BRANCH: BVS,
90 BRANCH: BCC,  0B0 BRANCH: BCS,  0D0 BRANCH: BNE,  0F0 BRANCH: BEQ,

\ A condition is the opcode that branches when it is false.
10 CONSTANT 0<   50 CONSTANT VS   90 CONSTANT CS   90 CONSTANT >=   0D0 CONSTANT 0=
: NOT ( condition -- condition' )  20 XOR ;
DECIMAL

\ An unresolved branch holds 0 and an unresolved jump holds the opcode of JMP.
: IF, ( condition -- orig )  C, HERE 0 C, ;
: THEN, ( orig -- )  DUP C@ IF HERE SWAP 1+ ! ELSE HERE OVER REACH SWAP C! THEN ;
: ELSE, ( orig1 -- orig2 )  HERE 0 JMP, SWAP THEN, ;
: BEGIN, ( -- dest )  HERE ;
: UNTIL, ( dest condition -- )  BRANCH, ;
: AGAIN, ( dest -- )  JMP, ;
: WHILE, ( dest condition -- orig dest )  IF, SWAP ;
: REPEAT, ( orig dest -- )  JMP, THEN, ;
KERNEL-WORDS
