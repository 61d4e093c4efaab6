\ The buffer of keystrokes, and INT 16h, which hands them out.
HEX

FORWARD NEXT-SLOT   FORWARD READ-SHIFTS
LABEL KEYBOARD-SERVICE                          \ $10 to $12 are the later forms of 0 to 2
   DS PUSH,  BX PUSH,  BIOS-DS,  0EE # AH TEST,  0= IF,
      AH SHR,  CY IF,
         KEYS-HEAD BX MOV,  KEYS-TAIL BX CMP,  0 [BX] AX MOV,  STI,  BX POP,  DS POP,  2 RETF#,
      THEN,
      BEGIN,  CLI,  KEYS-HEAD BX MOV,  KEYS-TAIL BX CMP,  0= WHILE,  STI,  HLT,  REPEAT,
      0 [BX] AX MOV,  NEXT-SLOT CALL,  BX KEYS-HEAD MOV,
   ELSE,  READ-SHIFTS CALL,
   THEN,  BX POP,  DS POP,  IRET,
LABEL READ-SHIFTS                               \ $12 adds the locks, Alt and Ctrl that are held down
   2 # AH CMP,  0= IF,  SHIFT-FLAGS AL MOV,  AH AH XOR,  THEN,
   12 # AH CMP,  0= IF,
      SHIFT-FLAGS AX MOV,  70 # AH AND,  AL BL MOV,  0C # BL AND,  BL SHR,  BL SHR,  BL AH OR,
   THEN,  RET,

LABEL NEXT-SLOT  2 # BX ADD,  KEYS-BOUNDS 2+ BX CMP,  0= IF,  KEYS-BOUNDS BX MOV,  THEN,  RET,
LABEL EMPTY-KEYS  KEYS-BOUNDS AX MOV,  AX KEYS-HEAD MOV,  AX KEYS-TAIL MOV,  RET,
LABEL STORE-KEY                                 \ AX, unless the buffer is full
   KEYS-TAIL BX MOV,  AX 0 [BX] MOV,  NEXT-SLOT CALL,
   KEYS-HEAD BX CMP,  0= IF,  3000 # CX MOV,  SHORT-BEEP JMP,  THEN,  BX KEYS-TAIL MOV,  RET,
