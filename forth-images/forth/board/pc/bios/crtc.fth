\ The CGA's modes, pages and cursor.
\ A video service runs with DS on the BIOS data, ES on video memory, and BP on the caller's registers.
HEX

LABEL CRTC-TABLES                               \ 40 columns, 80, graphics, the monochrome adapter
   38 C, 28 C, 2D C, 0A C, 1F C, 06 C, 19 C, 1C C, 02 C, 07 C, 06 C, 07 C, 0 , 0 ,
   71 C, 50 C, 5A C, 0A C, 1F C, 06 C, 19 C, 1C C, 02 C, 07 C, 06 C, 07 C, 0 , 0 ,
   38 C, 28 C, 2D C, 0A C, 7F C, 06 C, 64 C, 70 C, 02 C, 01 C, 06 C, 07 C, 0 , 0 ,
   61 C, 50 C, 52 C, 0F C, 19 C, 06 C, 19 C, 19 C, 02 C, 0D C, 0B C, 0C C, 0 , 0 ,
LABEL PAGE-SIZES    0800 , 1000 , 4000 , 4000 ,             \ for each pair of modes
LABEL MODE-COLUMNS  #40 C, #40 C, #80 C, #80 C, #40 C, #40 C, #80 C, #80 C,
LABEL MODE-BITS     2C C, 28 C, 2D C, 29 C, 2A C, 2E C, 1E C, 29 C,

LABEL CRTC!                                     \ CX to registers AL and AL+1; keeps DX
   DX PUSH,  3D4 # DX MOV,  CH AH MOV,  AX DX OUT,  AX INC,  CL AH MOV,  AX DX OUT,  DX POP,  RET,
LABEL CURSOR-SLOT  BH BL MOV,  7 # BX AND,  BX SHL,  RET,   \ page BH to an index in BX
LABEL LOCATE                                    \ row DH, column DL of page BH to an offset in DI
   AX PUSH,  VIDEO-COLUMNS AL MOV,  DH MUL,  DL AL ADD,  0 # AH ADC,  AX SHL,  AX DI XCHG,
   BH BH OR,  0= NOT IF,  PAGE-SIZE 1+ AL MOV,  BH MUL,  AL AH XCHG,  AX DI ADD,  THEN,
   AX POP,  RET,
LABEL AT-CURSOR                                 \ the cursor of page BH to DX and DI
   BX PUSH,  CURSOR-SLOT CALL,  CURSORS [BX] DX MOV,  BX POP,  LOCATE JMP,

LABEL SET-SHAPE  CX CURSOR-SHAPE MOV,  0A # AL MOV,  CRTC! JMP,
LABEL SET-CURSOR
   BX PUSH,  CURSOR-SLOT CALL,  DX CURSORS [BX] MOV,  BX POP,
   ACTIVE-PAGE BH CMP,  0= IF,  LOCATE CALL,  DI CX MOV,  CX SHR,  0E # AL MOV,  CRTC! JMP,  THEN,
   RET,
LABEL GET-CURSOR
   AT-CURSOR CALL,  DX SAVED-DX [BP] MOV,  CURSOR-SHAPE AX MOV,  AX SAVED-CX [BP] MOV,  RET,
LABEL SET-PAGE
   7 # AL AND,  AL ACTIVE-PAGE MOV,  AL BH MOV,  DX DX XOR,  LOCATE CALL,  DI PAGE-START MOV,
   DI CX MOV,  CX SHR,  0C # AL MOV,  CRTC! CALL,  AT-CURSOR CALL,  SET-CURSOR JMP,

LABEL LOAD-CRTC                                 \ for mode BX, from the tables of vector $1D
   DS PUSH,  1D VECTOR,
   2 # BL CMP,  U< NOT IF,  10 # SI ADD,  THEN,  4 # BL CMP,  U< NOT IF,  10 # SI ADD,  THEN,
   3D4 # DX MOV,  AL AL XOR,
   BEGIN,  0 [SI] AH MOV,  SI INC,  AX DX OUT,  AX INC,  10 # AL CMP,  0= UNTIL,
   DS POP,  DX CRTC-PORT MOV,  RET,
LABEL SET-MODE
   6 # AL CMP,  U> IF,  3 # AL MOV,  THEN,  AL VIDEO-MODE MOV,  CBW,  AX BX XCHG,
   3D8 # DX MOV,  AL AL XOR,  AL DX OUT,  LOAD-CRTC CALL,   \ blank while the 6845 is set
   CS: MODE-COLUMNS [BX] AL MOV,  CBW,  AX VIDEO-COLUMNS MOV,
   BX SI MOV,  6 # SI AND,  CS: PAGE-SIZES [SI] AX MOV,  AX PAGE-SIZE MOV,
   AX AX XOR,  4 # BL CMP,  U< IF,  0720 # AX MOV,  THEN,  DI DI XOR,  2000 # CX MOV,  REP, STOSW,
   CS: MODE-BITS [BX] AL MOV,  30 # AH MOV,  6 # BL CMP,  0= IF,  3F # AH MOV,  THEN,
   AX MODE-REGISTER MOV,  3D8 # DX MOV,  AX DX OUT,  0607 # CURSOR-SHAPE MOV,
   DS PUSH,  ES POP,  CURSORS # DI MOV,  8 # CX MOV,  AX AX XOR,  REP, STOSW,  SET-PAGE JMP,
LABEL SET-COLOURS
   COLOUR-REGISTER AL MOV,  BH BH OR,
   0= IF,  0E0 # AL AND,  1F # BL AND,  BL AL OR,
   ELSE,  0DF # AL AND,  BL SHR,  CY IF,  20 # AL OR,  THEN,  THEN,
   AL COLOUR-REGISTER MOV,  3D9 # DX MOV,  AL DX OUT,  RET,
LABEL GET-MODE
   VIDEO-MODE AL MOV,  VIDEO-COLUMNS AH MOV,  AX SAVED-AX [BP] MOV,
   ACTIVE-PAGE AL MOV,  AL SAVED-BX 1+ [BP] MOV,
LABEL NO-SERVICE  RET,
