\ The end of a 6502's ROM: the vectors of NMI, reset and IRQ.

INCLUDE cpu/unaligned.fth
INCLUDE cpu/6502/assembler.fth
INCLUDE settings.fth

IMAGE
IS-CARRIED [IF]                                 \ the system lies in the ROM, and is copied to RAM
   0 EQU FROM   2 EQU TO                        \ pointers in page zero
   $FFB0 ORG
   LABEL RESET
      7 # LDY,                                  \ a copy that is there already has the user's words
      BEGIN,
         COPY-PARAGRAPH 4 LSHIFT ,Y LDA,  ORIGIN ,Y CMP,
      0= WHILE,
         DEY,
      0< UNTIL,  ORIGIN JMP,  THEN,

      0 # LDY,
      FROM STY,  COPY-PARAGRAPH 4 RSHIFT # LDA,  FROM 1+ STA,
      ORIGIN $FF AND # LDA,  TO STA,
      ORIGIN 8 RSHIFT # LDA,  TO 1+ STA,
      COPY-SIZE 255 + 8 RSHIFT # LDX,           \ whole pages
      BEGIN,
         BEGIN,  FROM )Y LDA,  TO )Y STA,  INY,  0= UNTIL,
         FROM 1+ INC,  TO 1+ INC,
      DEX,  0= UNTIL,
      ORIGIN JMP,
   $FFFA SKIP-TO
[ELSE]
   ORIGIN EQU RESET
   $FFFA ORG
[THEN]
BREAK-ENTRY ,  RESET ,  CRASH ,
