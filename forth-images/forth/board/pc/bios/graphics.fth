\ Pixels and characters in modes 4 to 6. A line is 80 bytes, and the odd lines lie $2000 on.
HEX

LABEL DOT                                       \ column CX, row DX to offset DI, mask AH, shift CL
   AX PUSH,  DL BL MOV,  0FE # DL AND,  #40 # AL MOV,  DL MUL,
   BL SHR,  CY IF,  20 # AH ADD,  THEN,  AX DI XCHG,  AX POP,
   1 # AH MOV,  6 MODE-CMP,  U< IF,  CX SHL,  CX INC,  3 # AH MOV,  THEN,
   CX BX MOV,  BX SHR,  BX SHR,  BX SHR,  BX DI ADD,  CL NOT,  7 # CL AND,  RET,
LABEL WRITE-DOT                                 \ bit 7 of a colour asks for exclusive or
   DOT CALL,  AL BL MOV,  AH AL AND,  CL AX SHL,
   BL BL OR,  0< NOT IF,  AH NOT,  ES: AH 0 [DI] AND,  THEN,  ES: AL 0 [DI] XOR,  RET,
LABEL READ-DOT  DOT CALL,  ES: 0 [DI] AL MOV,  CL AL SHR,  AH AL AND,  AL SAVED-AX [BP] MOV,  RET,

LABEL LOCATE-DOTS                               \ row DH, column DL to an offset in DI
   AX PUSH,  #80 # AL MOV,  DH MUL,  AX SHL,  AX SHL,  AX DI XCHG,
   DL AL MOV,  AH AH XOR,  AX DI ADD,  6 MODE-CMP,  U< IF,  AX DI ADD,  THEN,  AX POP,  RET,
LABEL DOTS-AT-CURSOR  CURSORS DX MOV,  LOCATE-DOTS JMP,
LABEL NEXT-LINE  2000 # DI XOR,  2000 # DI TEST,  0= IF,  #80 # DI ADD,  THEN,  RET,
LABEL GLYPH                                     \ character AL to its shape at DS:SI
   AH AH XOR,  AL SHL,  CY IF,  1F VECTOR,  ELSE,  CS PUSH,  DS POP,  LOWER-FONT # SI MOV,  THEN,
   AX SHL,  AX SHL,  AX SI ADD,  RET,

LABEL DOUBLED-BITS
   00 C, 03 C, 0C C, 0F C, 30 C, 33 C, 3C C, 3F C, 0C0 C, 0C3 C, 0CC C, 0CF C, 0F0 C, 0F3 C, 0FC C, 0FF C,
\ DL is four pixels of the colour. DH has bit 7 for exclusive or, and bit 0 for 320 pixels.
LABEL DRAW-LINE                                 \ the dots AL
   1 # DH TEST,  0= IF,
      DH DH OR,  0< IF,  ES: 0 [DI] AL XOR,  THEN,  ES: AL 0 [DI] MOV,  NEXT-LINE JMP,
   THEN,
   AL AH MOV,  0F # AL AND,  CS: XLAT,  AL AH XCHG,  AL SHR,  AL SHR,  AL SHR,  AL SHR,  CS: XLAT,
   DL AL AND,  DL AH AND,
   DH DH OR,  0< IF,  ES: 0 [DI] AX XOR,  THEN,  ES: AX 0 [DI] MOV,  NEXT-LINE JMP,
LABEL DRAW-CHARACTERS                           \ CX of the character AL, in the colour BL
   DS PUSH,  DOTS-AT-CURSOR CALL,  BL DH MOV,  80 # DH AND,  6 MODE-CMP,  0 # DH ADC,
   GLYPH CALL,  3 # BL AND,  55 # AL MOV,  BL MUL,  AL DL MOV,  DOUBLED-BITS # BX MOV,
   CX<>0 IF,  BEGIN,
      SI PUSH,  DI PUSH,  CX PUSH,  8 # CX MOV,  BEGIN,  LODSB,  DRAW-LINE CALL,  LOOP,
      CX POP,  DI POP,  SI POP,  DI INC,  1 # DH TEST,  0= NOT IF,  DI INC,  THEN,
   LOOP,  THEN,  DS POP,  RET,

LABEL READ-LINE                                 \ the dots that are not background to AL
   ES: 0 [DI] AX MOV,  6 MODE-CMP,  U< IF,
      AL AH XCHG,  AX DX MOV,  DX SHL,  AX DX OR,  1 # AL MOV,
      BEGIN,  DX SHL,  AL RCL,  CY NOT WHILE,  DX SHL,  REPEAT,
   THEN,  NEXT-LINE JMP,
LABEL RECOGNISE                                 \ the character at the cursor, or 0
   DOTS-AT-CURSOR CALL,  8 # SP SUB,  SP BX MOV,  8 # CX MOV,
   BEGIN,  READ-LINE CALL,  SS: AL 0 [BX] MOV,  BX INC,  LOOP,
   SS PUSH,  ES POP,  DX DX XOR,
   BEGIN,  DL AL MOV,  GLYPH CALL,  SP DI MOV,  8 # CX MOV,  REPE, CMPSB,
   0= NOT WHILE,  DL INC,  0= UNTIL,  THEN,
   8 # SP ADD,  DX SAVED-AX [BP] MOV,  RET,
