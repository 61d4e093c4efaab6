\ The 6502's code words, with fig-Forth's conventions.
\ X indexes the data stack in page zero, and the hardware stack is the return stack. A word starts
\ with its execution token in W and 0 in Y.

FORWARD COLD   FORWARD STACK-UNDERFLOW   FORWARD STACK-OVERFLOW   FORWARD RETURN-OVERFLOW
FORWARD BREAK-FAULT   FORWARD (;CODE)   FORWARD EXECUTE-DOUBTFUL

\ The board's start-up code runs on into this, with interrupts and decimal mode off.
ASSEMBLE
   $6C # LDA,  W 1- STA,  0 # LDA,  RETURN-LIMIT STA,
   RETURN-BASE 1- $FF AND # LDX,  TXS,  STACK-BASE # LDX,
   ' COLD $FF AND # LDA,  ' COLD 8 RSHIFT # LDY,
LABEL RUN-WORD  W STA,  W 1+ STY,  0 # LDY,  W 1- JMP,

LABEL STACK-FAULT
   STACK-FLOOR # CPX,  CS IF,  BREAK-FAULT JMP,  THEN,
   W # CPX,  CS IF,
      STACK-FLOOR 40 + # LDX,  ' STACK-OVERFLOW $FF AND # LDA,  ' STACK-OVERFLOW 8 RSHIFT # LDY,
   ELSE,
      STACK-BASE # LDX,  ' STACK-UNDERFLOW $FF AND # LDA,  ' STACK-UNDERFLOW 8 RSHIFT # LDY,
   THEN,  RUN-WORD JMP,
LABEL RETURN-FAULT
   RETURN-LIMIT STY,  ' RETURN-OVERFLOW $FF AND # LDA,  ' RETURN-OVERFLOW 8 RSHIFT # LDY,
   RUN-WORD JMP,

RUN-TIME DOCOL
   IP 1+ LDA,  PHA,  IP LDA,  PHA,  CLC,  W LDA,  2 # ADC,  IP STA,  TYA,  W 1+ ADC,  IP 1+ STA,
LABEL CHECK-STACKS  TXA,  TSX,  RETURN-LIMIT CPX,  TAX,  RETURN-FAULT BCC,
LABEL CHECK-STACK  STACK-FLOOR # CPX,  HERE 1- EQU CHECKED-FLOOR  STACK-FAULT BCC,
LABEL NEXT
   1 # LDY,  IP )Y LDA,  W 1+ STA,  DEY,  IP )Y LDA,  W STA,
   CLC,  IP LDA,  2 # ADC,  IP STA,  CS NOT IF,  W 1- JMP,  THEN,  IP 1+ INC,  W 1- JMP,

LABEL SKIP-CELL  CLC,  IP LDA,  2 # ADC,  IP STA,  NEXT BCC,  IP 1+ INC,  NEXT JMP,
CODE 0BRANCH  INX,  INX,  $FE ,X LDA,  $FF ,X ORA,  SKIP-CELL BNE,
LABEL BRANCHING  IP )Y LDA,  PHA,  INY,  IP )Y LDA,  IP 1+ STA,  PLA,  IP STA,  CHECK-STACK JMP,
BRANCHING RUNS BRANCH
\ A row of literals could overrun the few spare cells below the floor, so LIT stops at six of them.
\ It makes up the time with a NEXT of its own, which steps over the literal too.
CODE LIT
   DEX,  DEX,  IP )Y LDA,  BOT STA,  INY,  IP )Y LDA,  BOT 1+ STA,
   STACK-FLOOR 12 - # CPX,  CHECK-STACK BCC,
   INY,  IP )Y LDA,  W STA,  INY,  IP )Y LDA,  W 1+ STA,  0 # LDY,
   CLC,  IP LDA,  4 # ADC,  IP STA,  CS NOT IF,  W 1- JMP,  THEN,  IP 1+ INC,  W 1- JMP,
CODE (LOOP)
   XSAVE STX,  TSX,  RP) INC,  0= IF,  RP) 1+ INC,  THEN,
   RP) LDA,  RP) 2+ CMP,  0= IF,  RP) 1+ LDA,  RP) 3 + CMP,  THEN,
   0= NOT IF,  XSAVE LDX,  BRANCHING JMP,  THEN,  XSAVE LDX,
LABEL LOOP-ENDS  PLA,  PLA,  PLA,  PLA,  SKIP-CELL JMP,
CODE (+LOOP)                                    \ ends on a carry upward, or on none downward
   BOT LDA,  N STA,  BOT 1+ LDA,  N 1+ STA,  INX,  INX,  XSAVE STX,  TSX,
   SEC,  RP) LDA,  RP) 2+ SBC,  N 2+ STA,  RP) 1+ LDA,  RP) 3 + SBC,  N 3 + STA,
   CLC,  RP) LDA,  N ADC,  RP) STA,  RP) 1+ LDA,  N 1+ ADC,  RP) 1+ STA,  XSAVE LDX,
   CLC,  N 2+ LDA,  N ADC,  N 3 + LDA,  N 1+ ADC,  .A ROR,  N 1+ EOR,  LOOP-ENDS BMI,
   BRANCHING JMP,
CODE (?DO)
   BOT LDA,  SEC CMP,  0= IF,  BOT 1+ LDA,  SEC 1+ CMP,
      0= IF,  INX,  INX,  INX,  INX,  BRANCHING JMP,  THEN,  THEN,
   CLC,  IP LDA,  2 # ADC,  IP STA,  CS IF,  IP 1+ INC,  THEN,
LABEL LOOP-STARTS  SEC 1+ LDA,  PHA,  SEC LDA,  PHA,  BOT 1+ LDA,  PHA,  BOT LDA,  PHA,
LABEL POPTWO  INX,  INX,
LABEL POP  INX,  INX,  NEXT JMP,
LOOP-STARTS RUNS (DO)
CODE DROP  INX,  INX,  NEXT JMP,
CODE 2DROP  INX,  INX,  INX,  INX,  NEXT JMP,
CODE UNLOOP  PLA,  PLA,  PLA,  PLA,  NEXT JMP,

\ PUSH, PUT and BINARY take the low byte from the hardware stack and the high byte from A.
LABEL BINARY  INX,  INX,  BOT 1+ STA,  PLA,  BOT STA,  NEXT JMP,
LABEL PUSH0A  PHA,  0 # LDA,
LABEL PUSH  DEX,  DEX,
LABEL PUT  BOT 1+ STA,  PLA,  BOT STA,  NEXT JMP,
LABEL SETUP                                     \ moves A cells from the stack to N
   .A ASL,  N 1- STA,  BEGIN,  BOT LDA,  N ,Y STA,  INX,  INY,  N 1- CPY,  0= UNTIL,  0 # LDY,  RTS,

RUN-TIME DOVAR  DEX,  DEX,  CLC,  W LDA,  2 # ADC,  BOT STA,  TYA,  W 1+ ADC,  BOT 1+ STA,  NEXT JMP,
RUN-TIME DOVALUE  DEX,  DEX,  2 # LDY,  W )Y LDA,  BOT STA,  INY,  W )Y LDA,  BOT 1+ STA,  NEXT JMP,
RUN-TIME DOCON  DEX,  DEX,  2 # LDY,  W )Y LDA,  BOT STA,  INY,  W )Y LDA,  BOT 1+ STA,  NEXT JMP,
LABEL DOFETCH
   2 # LDY,  W )Y LDA,  N STA,  INY,  W )Y LDA,  N 1+ STA,
   DEX,  DEX,  0 # LDY,  N )Y LDA,  BOT STA,  INY,  N )Y LDA,  BOT 1+ STA,  NEXT JMP,
LABEL DOSTORE
   2 # LDY,  W )Y LDA,  N STA,  INY,  W )Y LDA,  N 1+ STA,
   0 # LDY,  BOT LDA,  N )Y STA,  INY,  BOT 1+ LDA,  N )Y STA,  INX,  INX,  NEXT JMP,
LABEL DODOES
   PLA,  N STA,  PLA,  N 1+ STA,  IP 1+ LDA,  PHA,  IP LDA,  PHA,
   SEC,  TYA,  N ADC,  IP STA,  TYA,  N 1+ ADC,  IP 1+ STA,
   DEX,  DEX,  CLC,  W LDA,  2 # ADC,  BOT STA,  TYA,  W 1+ ADC,  BOT 1+ STA,  CHECK-STACKS JMP,
CODE EXIT  PLA,  IP STA,  PLA,  IP 1+ STA,  NEXT JMP,
CODE JUMP-TO  PLA,  IP STA,  PLA,  IP 1+ STA,  BOT LDA,  W STA,  BOT 1+ LDA,  W 1+ STA,
LABEL DISPATCH  INX,  INX,  0 # LDY,  W 1- JMP,
LABEL DOUBT  ' EXECUTE-DOUBTFUL $FF AND # LDA,  ' EXECUTE-DOUBTFUL 8 RSHIFT # LDY,  RUN-WORD JMP,
\ kernel/tokens.fth has the rule. The page after the dictionary may hold switches that a read flips.
CODE EXECUTE
   BOT LDA,  W STA,  BOT 1+ LDA,  W 1+ STA,  DOUBT BEQ,
   MEMORY-END 8 RSHIFT # CMP,  DOUBT BEQ,
   W )Y LDA,  INY,  DOCOL $FF AND # CMP,
   0= IF,  W )Y LDA,  DOCOL 8 RSHIFT # CMP,  DISPATCH BEQ,  DOCOL $FF AND # LDA,  THEN,
   N 2+ STA,  SEC,  2 # SBC,  N STA,  W )Y LDA,  N 3 + STA,  0 # SBC,  N 1+ STA,
   MEMORY-END 8 RSHIFT # CMP,  DOUBT BEQ,
   N )Y LDA,  N 4 + STA,  DEY,  N )Y LDA,
   N 2+ CMP,  0= IF,  N 4 + LDY,  N 3 + CPY,  DISPATCH BEQ,  THEN,
   ' (;CODE) $FF AND # CMP,  DOUBT BNE,
   N 4 + LDA,  ' (;CODE) 8 RSHIFT # CMP,  DISPATCH BEQ,  DOUBT BNE,

CODE SP@  TXA,  PUSH0A JMP,
CODE !SP  BOT LDY,  TYA,  TAX,  NEXT JMP,
CODE RP@  TXA,  TAY,  TSX,  TXA,  PHA,  TYA,  TAX,  0 # LDA,  PUSH JMP,
CODE !RP  BOT LDA,
LABEL SET-S  XSAVE STX,  TAX,  TXS,  XSAVE LDX,  POP JMP,
CODE R-TOP  XSAVE STX,  TSX,  INX,  TXA,  PHA,  XSAVE LDX,  1 # LDA,  PUSH JMP,
CODE R-TOP!  BOT LDY,  DEY,  TYA,  SET-S JMP,
CODE >R  BOT 1+ LDA,  PHA,  BOT LDA,  PHA,  INX,  INX,  NEXT JMP,
CODE R>  DEX,  DEX,  PLA,  BOT STA,  PLA,  BOT 1+ STA,  NEXT JMP,
CODE R@  DEX,  DEX,  PLA,  BOT STA,  TAY,  PLA,  BOT 1+ STA,  PHA,  TYA,  PHA,  NEXT JMP,
CODE J  XSAVE STX,  TSX,  RP) 4 + LDY,  RP) 5 + LDA,  XSAVE LDX,
LABEL PUSH-AY  DEX,  DEX,  BOT 1+ STA,  BOT STY,  NEXT JMP,

CODE DUP  DEX,  DEX,  SEC LDA,  BOT STA,  SEC 1+ LDA,  BOT 1+ STA,  NEXT JMP,
CODE ?DUP  BOT LDA,  BOT 1+ ORA,  ' DUP 2+ BNE,  NEXT JMP,
CODE 2DUP
   DEX,  DEX,  4 ,X LDA,  BOT STA,  5 ,X LDA,  BOT 1+ STA,
   DEX,  DEX,  4 ,X LDA,  BOT STA,  5 ,X LDA,  BOT 1+ STA,  NEXT JMP,
CODE OVER  DEX,  DEX,  4 ,X LDA,  BOT STA,  5 ,X LDA,  BOT 1+ STA,  NEXT JMP,
CODE SWAP
   BOT LDA,  SEC LDY,  SEC STA,  BOT STY,  BOT 1+ LDA,  SEC 1+ LDY,  SEC 1+ STA,  BOT 1+ STY,  NEXT JMP,
CODE NIP  BOT LDA,  SEC STA,  BOT 1+ LDA,  SEC 1+ STA,  INX,  INX,  NEXT JMP,
CODE ROT
   4 ,X LDY,  SEC LDA,  4 ,X STA,  BOT LDA,  SEC STA,  BOT STY,
   5 ,X LDY,  SEC 1+ LDA,  5 ,X STA,  BOT 1+ LDA,  SEC 1+ STA,  BOT 1+ STY,  NEXT JMP,

CODE +  CLC,  SEC LDA,  BOT ADC,  SEC STA,  SEC 1+ LDA,  BOT 1+ ADC,  SEC 1+ STA,  INX,  INX,  NEXT JMP,
CODE -  SEC,  SEC LDA,  BOT SBC,  SEC STA,  SEC 1+ LDA,  BOT 1+ SBC,  SEC 1+ STA,  INX,  INX,  NEXT JMP,
CODE AND  SEC LDA,  BOT AND,  SEC STA,  SEC 1+ LDA,  BOT 1+ AND,  SEC 1+ STA,  INX,  INX,  NEXT JMP,
CODE OR  SEC LDA,  BOT ORA,  PHA,  SEC 1+ LDA,  BOT 1+ ORA,  BINARY JMP,
CODE XOR  SEC LDA,  BOT EOR,  PHA,  SEC 1+ LDA,  BOT 1+ EOR,  BINARY JMP,
CODE INVERT  CLC,
LABEL FROM-ZERO  TYA,  BOT SBC,  BOT STA,  TYA,  BOT 1+ SBC,  BOT 1+ STA,  NEXT JMP,
CODE NEGATE  SEC,  FROM-ZERO BCS,
CODE 2+  BOT INC,  0= IF,  BOT 1+ INC,  THEN,  BOT INC,  0= IF,  BOT 1+ INC,  THEN,  NEXT JMP,
CODE 1+  BOT INC,  0= IF,  BOT 1+ INC,  THEN,  NEXT JMP,
CODE 1-  BOT LDA,  0= IF,  BOT 1+ DEC,  THEN,  BOT DEC,  NEXT JMP,
CODE 2*  BOT ASL,  BOT 1+ ROL,  NEXT JMP,
CODE 2/  BOT 1+ LDA,  .A ASL,  BOT 1+ ROR,  BOT ROR,  NEXT JMP,
CODE LSHIFT  BOT LDY,  0= NOT IF,  BEGIN,  SEC ASL,  SEC 1+ ROL,  DEY,  0= UNTIL,  THEN,  POP JMP,
CODE RSHIFT  BOT LDY,  0= NOT IF,  BEGIN,  SEC 1+ LSR,  SEC ROR,  DEY,  0= UNTIL,  THEN,  POP JMP,
CODE D+
   CLC,  6 ,X LDA,  SEC ADC,  6 ,X STA,  7 ,X LDA,  SEC 1+ ADC,  7 ,X STA,
   4 ,X LDA,  BOT ADC,  4 ,X STA,  5 ,X LDA,  BOT 1+ ADC,  5 ,X STA,  POPTWO JMP,
CODE UM*                                        \ the high half of the product builds up in A and N
   TYA,  N STA,  16 # LDY,  SEC 1+ LSR,  SEC ROR,
   BEGIN,
      CS IF,  PHA,  CLC,  N LDA,  BOT ADC,  N STA,  PLA,  BOT 1+ ADC,  THEN,
      .A ROR,  N ROR,  SEC 1+ ROR,  SEC ROR,  DEY,
   0= UNTIL,  BOT 1+ STA,  N LDA,  BOT STA,  NEXT JMP,
CODE (UM/MOD)                                   \ the quotient shifts in as the low half shifts out
   4 ,X LDA,  SEC LDY,  SEC STA,  4 ,X STY,  5 ,X LDA,  SEC 1+ LDY,  SEC 1+ STA,  5 ,X STY,
   16 # LDA,  N STA,  SEC ASL,  SEC 1+ ROL,
   BEGIN,
      4 ,X ROL,  5 ,X ROL,  N 1+ ROR,
      SEC,  4 ,X LDA,  BOT SBC,  TAY,  5 ,X LDA,  BOT 1+ SBC,
      N 1+ BIT,  0< IF,  SEC,  THEN,  CS IF,  5 ,X STA,  4 ,X STY,  THEN,
      SEC ROL,  SEC 1+ ROL,  N DEC,
   0= UNTIL,  POP JMP,

CODE 0=  BOT LDA,  BOT 1+ ORA,  0= IF,  DEY,  THEN,  BOT STY,  BOT 1+ STY,  NEXT JMP,
CODE 0<  BOT 1+ LDA,  0< IF,  DEY,  THEN,  BOT STY,  BOT 1+ STY,  NEXT JMP,
CODE =  SEC LDA,  BOT CMP,  0= IF,  SEC 1+ LDA,  BOT 1+ CMP,  0= IF,  DEY,  THEN,  THEN,
LABEL BINARY-FLAG  INX,  INX,  BOT STY,  BOT 1+ STY,  NEXT JMP,
CODE U<  SEC LDA,  BOT CMP,  SEC 1+ LDA,  BOT 1+ SBC,  BINARY-FLAG BCS,  DEY,  BINARY-FLAG BCC,
CODE <  SEC LDA,  BOT CMP,  SEC 1+ LDA,  BOT 1+ SBC,  VS IF,  $80 # EOR,  THEN,
   BINARY-FLAG BPL,  DEY,  BINARY-FLAG BMI,

LABEL NEXT-BYTE  BOT INC,  0= IF,  BOT 1+ INC,  THEN,  RTS,
CODE @  0 X) LDA,  TAY,  BOT INC,  0= IF,  BOT 1+ INC,  THEN,  0 X) LDA,  BOT 1+ STA,  BOT STY,  NEXT JMP,
CODE !  SEC LDA,  0 X) STA,  BOT INC,  0= IF,  BOT 1+ INC,  THEN,  SEC 1+ LDA,  0 X) STA,  POPTWO JMP,
CODE +!  CLC,  0 X) LDA,  SEC ADC,  0 X) STA,  NEXT-BYTE JSR,  0 X) LDA,  SEC 1+ ADC,  0 X) STA,  POPTWO JMP,
CODE C@  0 X) LDA,  BOT STA,  BOT 1+ STY,  NEXT JMP,
CODE C!  SEC LDA,  0 X) STA,  POPTWO JMP,

CODE CMOVE                                      \ N counts, N+2 is the destination, N+4 the source
   3 # LDA,  SETUP JSR,
   BEGIN,
      N CPY,  0= IF,  N 1+ LDA,  0= IF,  NEXT JMP,  THEN,  N 1+ DEC,  THEN,
      N 4 + )Y LDA,  N 2+ )Y STA,  INY,  0= IF,  N 5 + INC,  N 3 + INC,  THEN,
   AGAIN,
CODE CMOVE>
   3 # LDA,  SETUP JSR,
   CLC,  N 1+ LDA,  N 3 + ADC,  N 3 + STA,  CLC,  N 1+ LDA,  N 5 + ADC,  N 5 + STA,  N LDY,
   BEGIN,
      TYA,  0= IF,  N 1+ LDA,  0= IF,  NEXT JMP,  THEN,  N 1+ DEC,  N 3 + DEC,  N 5 + DEC,  THEN,
      DEY,  N 4 + )Y LDA,  N 2+ )Y STA,
   AGAIN,
CODE FILL
   3 # LDA,  SETUP JSR,
   BEGIN,
      N 2+ CPY,  0= IF,  N 3 + LDA,  0= IF,  NEXT JMP,  THEN,  N 3 + DEC,  THEN,
      N LDA,  N 4 + )Y STA,  INY,  0= IF,  N 5 + INC,  THEN,
   AGAIN,

CODE SCAN-RANGE
   BEGIN,  4 ,X LDA,  5 ,X ORA,  0= NOT WHILE,
      6 X) LDA,  SEC,  SEC SBC,  BOT CMP,  CS WHILE,
      6 ,X INC,  0= IF,  7 ,X INC,  THEN,  4 ,X LDA,  0= IF,  5 ,X DEC,  THEN,  4 ,X DEC,
   REPEAT,  THEN,  POPTWO JMP,

CODE (FIND)                                     \ N is the header, N+2 the length, N+4 the name - 3
   3 # LDA,  SETUP JSR,  N 3 + LDA,  0= NOT IF,  N 2+ STY,  THEN,
   SEC,  N 4 + LDA,  3 # SBC,  N 4 + STA,  CS NOT IF,  N 5 + DEC,  THEN,
   N 1+ LDA,
   BEGIN,  0= NOT WHILE,
      2 # LDY,  N )Y LDA,  63 # AND,  N 2+ CMP,
      0= IF,  N 6 + STA,
         BEGIN,
            INY,  N )Y LDA,  N 4 + )Y EOR,
            32 # CMP,  0= IF,                   \ the two differ only in case, if they are letters
               N )Y ORA,  'a' # SBC,  26 # CMP,  0 # LDA,  .A ROL,
            THEN,  0 # CMP,
         0= WHILE,  N 6 + DEC,  0= UNTIL,
            N LDY,  N 1+ LDA,  PUSH-AY JMP,
         THEN,
      THEN,
      0 # LDY,  N )Y LDA,  PHA,  INY,  N )Y LDA,  TAY,  PLA,  N STA,  TYA,  N 1+ STA,
   REPEAT,  PUSH0A JMP,

INCLUDE cpu/6502/break.fth
