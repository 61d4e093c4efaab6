\ The break key
\ Its interrupt only raises the floor of the data stack, so that the next call or branch faults and
\ runs INTERRUPTION. The inner interpreter thus pays nothing for it. INTERRUPTION throws if the
\ system is not in the middle of something, and otherwise raises the floor again and returns.

NUCLEUS RAISE-FLOOR ( -- )

: PROGRAM? ( ip -- flag )
   DUP USERS?
   SWAP CRITICAL 2@ WITHIN 0= AND ;

\ Whatever takes long in the system waits, prints or parses.
CREATE SAFE-WORDS  ' PAUSE , ' CONSOLE-EMIT , ' PARSE-NAME ,
: SAFE? ( caller ip -- flag )
   DUP PROGRAM? IF 2DROP TRUE EXIT THEN
   2- DUP @ DOCOL = IF                          \ a system word has not begun yet
      SAFE-WORDS 3 AMONG?  SWAP PROGRAM? OR EXIT
   THEN  2DROP FALSE ;

\ The break is meant for the operator. Another task gets it only if it does not give way.
VARIABLE DEFERRALS
: DUE? ( -- flag )
   1 DEFERRALS +!
   BACKGROUND @ 0=  DEFERRALS @ 300 > OR ;

: DEFINITION-NAME ( ip -- addr u )              \ empty for a definition that has none
   BEGIN 1 ALIGNED -  DUP @ DOCOL = UNTIL
   >NAME DUP IF NAME>STRING ELSE 0 THEN ;
: RUNNING-WORD ( rp -- addr u )                 \ the program's innermost
   DUP 4 +  R0 ROT DO                           \ the top two cells are known to be no data
      I OVER U<  I @ RETURN-ADDRESS? OR
      I @ PROGRAM? AND IF DROP  I @ DEFINITION-NAME  UNLOOP EXIT THEN
   2 +LOOP  DROP 0 0 ;

: ACCEPT-BREAKS ( -- )  0 DEFERRALS !  'A' TELL ;
: AT-PROMPT? ( -- flag )  WAITING @ 'I' =  BACKGROUND @ 0= AND ;
: INTERRUPTION ( -- )
   R@ FENCE @ U< IF                             \ a loop in the system comes here at each turn
      R@ 2- @ DOCOL - IF RAISE-FLOOR EXIT THEN
   THEN
   R-TOP 2@ SAFE?  SAYING @ 0= AND IF DUE? IF
      ACCEPT-BREAKS  AT-PROMPT? IF EXIT THEN
      R-TOP RUNNING-WORD -28 FAIL
   THEN THEN  RAISE-FLOOR ;
