\ The end of an 8088's ROM, in segment $F000. A reset starts at $FFF0.

INCLUDE cpu/unaligned.fth
INCLUDE cpu/8088/assembler.fth
INCLUDE settings.fth

IMAGE
IS-CARRIED [IF]                                 \ the system lies in the ROM, and is copied to RAM
   $FFB0 ORG
   LABEL LOADER
      CLD,
      COPY-PARAGRAPH # AX MOV,  AX DS MOV,  SI SI XOR,
      SEGMENT # AX MOV,  AX ES MOV,  ORIGIN # DI MOV,
      8 # CX MOV,  REPE, CMPSB,                 \ a copy that is there already has the user's words
      0= NOT IF,
         SI SI XOR,  ORIGIN # DI MOV,
         COPY-SIZE # CX MOV,  REP, MOVSB,
      THEN,
      ORIGIN SEGMENT JMPF,
   $FFF0 SKIP-TO  LOADER $F000 JMPF,
[ELSE]
   $FFF0 ORG ASSEMBLE  ORIGIN SEGMENT JMPF,
[THEN]
