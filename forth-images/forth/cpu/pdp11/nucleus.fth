\ The PDP-11's code words, with polyFORTH's registers.
\ I (R4) is the interpreter pointer, S (R5) the data stack and R (R6) the return stack. A word
\ starts with the address of its body in W (R2). R0 to R3 are scratch.
OCTAL

FORWARD COLD   FORWARD STACK-UNDERFLOW   FORWARD STACK-OVERFLOW   FORWARD RETURN-OVERFLOW
FORWARD BUS-ERROR   FORWARD BREAK-FAULT   FORWARD (;CODE)   FORWARD EXECUTE-DOUBTFUL

\ The board's start-up code runs on into this. It leads vector 4 to BUS-TRAP, 24 to BREAK-ENTRY, and
\ those of the interrupts that only end a WAIT to DISMISS.
ASSEMBLE
   R RETURN-BASE # MOV  S STACK-BASE # MOV  W ' COLD # MOV
LABEL RUN-WORD  177776 @# CLR  W @)+ JMP
LABEL DISMISS  RTI

\ The stack is at the top of memory, so an underflow meets a bus error or wraps round.
LABEL STACK-FAULT
   STACK-FLOOR # S CMP  U< NOT IF  BREAK-FAULT JMP  THEN
   STACK-FLOOR 2000 - # S CMP  U< NOT IF  STACK-FLOOR # S CMP  U< IF
      S STACK-FLOOR 100 + # MOV  W ' STACK-OVERFLOW # MOV  RUN-WORD BR
   THEN THEN
LABEL UNDERFLOW  S STACK-BASE # MOV  W ' STACK-UNDERFLOW # MOV  RUN-WORD BR
LABEL BUS-TRAP                                  \ with no return stack left, nothing can be thrown
   400 # R CMP  U< IF HALT THEN
   STACK-BASE # S CMP  UNDERFLOW BHI  R )+ R )+ CMP  W ' BUS-ERROR # MOV  RUN-WORD BR
FORWARD RETURN-LIMIT
LABEL RETURN-FAULT  RETURN-LIMIT CLR  W ' RETURN-OVERFLOW # MOV  RUN-WORD BR

RUN-TIME DOCOL  R -) I MOV  I W MOV
LABEL CHECK-STACKS
   RETURN-FLOOR # R CMP  HERE 2- EQU RETURN-LIMIT  RETURN-FAULT BLO
   STACK-FLOOR # S CMP  HERE 2- EQU NEST-FLOOR  STACK-FAULT BLO  NEXT
LABEL DODOES  S -) W MOV  CHECK-STACKS BR
CODE BRANCH
LABEL BRANCHING  I I ) MOV  STACK-FLOOR # S CMP  HERE 2- EQU BRANCH-FLOOR  STACK-FAULT BLO  NEXT
CODE 0BRANCH  S )+ TST  BRANCHING BEQ  I )+ TST  NEXT
CODE (LOOP)  R ) INC  2 R I) R ) CMP  BRANCHING BNE
LABEL LOOP-ENDS  R 4 # ADD  I )+ TST  NEXT
CODE (+LOOP)                                    \ ends on a carry upward, or on none downward
   1 S )+ MOV  0 R ) MOV  R ) 1 ADD  0 2 R I) SUB  0 1 ADD  0 ROR  0 1 XOR
   BRANCHING BPL  LOOP-ENDS BR
CODE (?DO)  0 S )+ MOV  1 S )+ MOV  0 1 CMP  BRANCHING BEQ  R -) 1 MOV  R -) 0 MOV  I )+ TST  NEXT
CODE (DO)  0 S )+ MOV  R -) S )+ MOV  R -) 0 MOV  NEXT
CODE UNLOOP  R 4 # ADD  NEXT
CODE J  S -) 4 R I) MOV  NEXT

RUN-TIME DOVAR  S -) W MOV  NEXT
RUN-TIME DOVALUE  S -) W ) MOV  NEXT
RUN-TIME DOCON  S -) W ) MOV  NEXT
LABEL DOFETCH  S -) 0 W @I) MOV  NEXT
LABEL DOSTORE  0 W @I) S )+ MOV  NEXT
CODE EXIT  I R )+ MOV  NEXT
CODE JUMP-TO  I R )+ MOV  W S )+ MOV
LABEL DISPATCH  W @)+ JMP
CODE EXECUTE                                    \ kernel/tokens.fth has the rule
   W S )+ MOV
LABEL EXECUTING
   DOCOL # W ) CMP  DISPATCH BEQ
   U> IF
      0 W ) MOV
      W ) 0 -) CMP  DISPATCH BEQ
      ' (;CODE) # 0 ) CMP  DISPATCH BEQ
   THEN
   S -) W MOV  W ' EXECUTE-DOUBTFUL # MOV  W @)+ JMP
CODE LIT  S -) I )+ MOV  NEXT

CODE SP@  0 S MOV  S -) 0 MOV  NEXT             \ models differ over MOV S,-(S)
CODE !SP  S S ) MOV  NEXT
CODE RP@  S -) R MOV  NEXT
CODE !RP  R S )+ MOV  NEXT
' RP@ ALIAS R-TOP   ' !RP ALIAS R-TOP!
CODE >R  R -) S )+ MOV  NEXT
CODE R>  S -) R )+ MOV  NEXT
CODE R@  S -) R ) MOV  NEXT

CODE DUP  S -) S ) MOV  NEXT
CODE ?DUP  0 S ) MOV  0= NOT IF  S -) 0 MOV  THEN  NEXT
CODE DROP  S )+ TST  NEXT
CODE 2DROP  S 4 # ADD  NEXT
CODE SWAP  0 S )+ MOV  1 S ) MOV  S ) 0 MOV  S -) 1 MOV  NEXT
CODE OVER  S -) 2 S I) MOV  NEXT
CODE 2DUP  S -) 2 S I) MOV  S -) 2 S I) MOV  NEXT
CODE NIP  S ) S )+ MOV  NEXT
CODE ROT  0 S )+ MOV  1 S )+ MOV  2 S ) MOV  S ) 1 MOV  S -) 0 MOV  S -) 2 MOV  NEXT

CODE +  S ) S )+ ADD  NEXT
CODE -  S ) S )+ SUB  NEXT
CODE AND  S ) COM  S ) S )+ BIC  NEXT
CODE OR  S ) S )+ BIS  NEXT
CODE XOR  0 S )+ MOV  S ) 0 XOR  NEXT
CODE INVERT  S ) COM  NEXT
CODE NEGATE  S ) NEG  NEXT
CODE 1+  S ) INC  NEXT
CODE 1-  S ) DEC  NEXT
CODE 2+  S ) 2 # ADD  NEXT
CODE 2*  S ) ASL  NEXT
CODE 2/  S ) ASR  NEXT
CODE LSHIFT  1 S )+ MOV  0 S ) MOV  0 1 ASH  S ) 0 MOV  NEXT
CODE RSHIFT  2 S )+ MOV  2 NEG  0 CLR  1 S ) MOV  0 2 ASHC  S ) 1 MOV  NEXT
CODE *  1 S )+ MOV  1 S ) MUL  S ) 1 MOV  NEXT
CODE UM*                                        \ MUL is signed, so mend the high half
   2 S )+ MOV  3 S ) MOV  0 2 MOV  0 3 MUL
   2 TST  0< IF  0 3 ADD  THEN  3 TST  0< IF  0 2 ADD  THEN  S ) 1 MOV  S -) 0 MOV  NEXT
CODE (UM/MOD)                                   \ DIV is signed, and serves only for small numbers
   2 S )+ MOV  0 S )+ MOV  1 S ) MOV
   3 0 MOV  3 2 BIS  0< NOT IF
      0 2 DIV  VS NOT IF  S ) 1 MOV  S -) 0 MOV  NEXT  THEN  0 -2 S I) MOV  1 S ) MOV
   THEN
   3 20 # MOV
   BEGIN
      1 ASL  0 ROL  CS NOT IF  2 0 CMP  CS IF  CLC  ELSE  SEC  THEN  THEN
      CS IF  0 2 SUB  1 INC  THEN
   3 SOB  S ) 0 MOV  S -) 1 MOV  NEXT
CODE D+  0 S )+ MOV  1 S )+ MOV  2 S I) 1 ADD  S ) ADC  S ) 0 ADD  NEXT

CODE 0=  1 # S ) CMP
LABEL FROM-CARRY  0 ROR  S ) SXT  NEXT
CODE 0<  S ) TST  S ) SXT  NEXT
CODE =  S ) S )+ SUB  1 # S ) CMP  FROM-CARRY BR
CODE U<  0 S )+ MOV  0 S ) CMP  FROM-CARRY BR
CODE <  0 CLR  S ) S )+ CMP  > IF  0 DEC  THEN  S ) 0 MOV  NEXT

CODE @  S ) 0 S @I) MOV  NEXT
CODE !  0 S )+ MOV  0 ) S )+ MOV  NEXT
CODE +!  0 S )+ MOV  0 ) S )+ ADD  NEXT
CODE C@  0 CLR  0 0 S @I) BISB  S ) 0 MOV  NEXT
CODE C!  0 S )+ MOV  1 S )+ MOV  0 ) 1 MOVB  NEXT

CODE CMOVE
   1 S )+ MOV  0 S )+ MOV  2 S )+ MOV  1 TST  0= NOT IF  BEGIN  0 )+ 2 )+ MOVB  1 SOB  THEN  NEXT
CODE CMOVE>
   1 S )+ MOV  0 S )+ MOV  2 S )+ MOV  0 1 ADD  2 1 ADD
   1 TST  0= NOT IF  BEGIN  0 -) 2 -) MOVB  1 SOB  THEN  NEXT
CODE FILL
   2 S )+ MOV  1 S )+ MOV  0 S )+ MOV  1 TST  0= NOT IF  BEGIN  0 )+ 2 MOVB  1 SOB  THEN  NEXT

CODE SCAN-RANGE
   3 S )+ MOV  2 S )+ MOV  1 S )+ MOV
   0= NOT IF
      BEGIN  0 0 S @I) MOVB  0 2 SUB  3 0 CMPB  U< NOT WHILE  S ) INC  1 SOB  THEN
   THEN  S -) 1 MOV  NEXT

CODE (FIND)
   2 S )+ MOV
   BEGIN  0= NOT WHILE
      3 2 2 I) MOVB  3 177700 # BIC  S ) 3 CMP
      0= IF  R -) 2 MOV  2 3 # ADD  1 2 S I) MOV
         BEGIN
            0 1 )+ MOVB  2 )+ 0 CMPB
            0= NOT IF                           \ try the other case, if it is a letter
               R -) 0 MOV  0 40 # BIS  0 'a' # SUB  32 # 0 CMP  0 R )+ MOV
               U< IF  R -) 0 MOV  0 40 # MOV  R ) 0 XOR  -1 2 I) R )+ CMPB  ELSE  CLZ  THEN
            THEN
         0= WHILE  3 SOB
            S )+ TST  S ) R )+ MOV  NEXT
         THEN  2 R )+ MOV
      THEN  2 2 ) MOV
   REPEAT  S )+ TST  S ) CLR  NEXT

INCLUDE cpu/pdp11/break.fth
