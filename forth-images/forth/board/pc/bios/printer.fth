\ INT 17h and INT 5. There is no printer adapter, so the first returns at once, as IBM's then does.
\ A program that takes it over is sent the screen.
HEX ASSEMBLE

   IRET,

LABEL PRINT                                     \ AL; an error is remembered in DI
   DX PUSH,  DX DX XOR,  AH AH XOR,  17 INT,  DX POP,  AX DI OR,  RET,
LABEL PRINT-NEW-LINE  0D # AL MOV,  PRINT CALL,  0A # AL MOV,  PRINT JMP,
LABEL PRINT-ROW                                 \ DH of page BH
   DL DL XOR,
   BEGIN,
      2 # AH MOV,  10 INT,  8 # AH MOV,  10 INT,  AL AL OR,  0= IF,  20 # AL MOV,  THEN,  PRINT CALL,
   DL INC,  VIDEO-COLUMNS DL CMP,  U< NOT UNTIL,  PRINT-NEW-LINE JMP,
LABEL PRINT-SCREEN
   SAVE-REGISTERS,  BIOS-DS,  1 # PRINT-STATUS BYTE CMP,  0= NOT IF,
      1 # PRINT-STATUS BYTE MOV,  STI,  ACTIVE-PAGE BH MOV,  3 # AH MOV,  10 INT,  DX PUSH,
      DI DI XOR,  PRINT-NEW-LINE CALL,  DH DH XOR,  #25 # CX MOV,
      BEGIN,  PRINT-ROW CALL,  DH INC,  2900 # DI AND,  LOOPZ,
      DX POP,  2 # AH MOV,  10 INT,  DI NEG,  AL AL SBB,  AL PRINT-STATUS MOV,
   THEN,  RESTORE-REGISTERS,  IRET,
