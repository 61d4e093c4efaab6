\ ALERT, EXCEPT, RESUME and ESCAPE
\ After Guy and Rayburn, "Exception Handling in FORTH", with the frames on the return stack, as they
\ wished. From its top a frame is a link, the data stack pointer and the EXCEPT clause's address.

: (ALERT) ( -- )  R> DUP @ >R  SP@ 2+ >R  ALERTS @ >R  R-TOP ALERTS !  2+ >R ;
FORWARD (EXCEPT)
: ALERT? ( addr -- flag )  4 + @ DUP USERS? IF 6 - @ ['] (EXCEPT) = ELSE DROP FALSE THEN ;
: (EXCEPT) ( -- )
   R>  R-TOP ALERTS @ - IF R-TOP ALERT? 0= -25 ?THROW THEN  R> ALERTS ! UNLOOP >R ;

\G Start the clause that ESCAPE leaves. I, J, R@, 2R@, LEAVE and EXIT work inside it. R> takes
\G only what the clause has put on the return stack, and otherwise throws -273.
: ALERT ( -- )  COMPILE (ALERT) >MARK 1 NEST ; IMMEDIATE COMPILE-ONLY
\G End the ALERT clause, and start the one that runs only after an ESCAPE.
: EXCEPT ( -- )  1 UNNEST COMPILE (EXCEPT) [COMPILE] ELSE ; IMMEDIATE COMPILE-ONLY
\G End the EXCEPT clause.
: RESUME ( -- )  [COMPILE] THEN ; IMMEDIATE COMPILE-ONLY
\G Go to the EXCEPT clause of the newest ALERT, with the stacks at their depths then.
: ESCAPE ( -- )
   ALERTS @ R-TOP R0 WITHIN IF ALERTS @ ALERT? IF
      ALERTS @ DUP HP @ .RP @ U< IF DUP @ ALERTS ! ELSE DUP 1+ CUT-BACK THEN
      DUP 2+ 2@ ROT 6 + SWAP LAND
   THEN THEN -256 THROW ;

\ Inside a clause the compiler swaps words that look at the return stack for ones that see past the
\ frames, and makes words that leave early take the frames with them.
: PAST-ALERTS ( addr -- addr' )
   ALERTS @ BEGIN 2DUP U> WHILE @ REPEAT  BEGIN 2DUP = WHILE SWAP 6 + SWAP @ REPEAT DROP ;
: (I) ( -- n )  R-TOP 2+ PAST-ALERTS @ ;
: (J) ( -- n )  R-TOP 2+ PAST-ALERTS 4 + PAST-ALERTS @ ;
: (2R@) ( -- x1 x2 )  R-TOP 2+ PAST-ALERTS  DUP 2+ PAST-ALERTS @ SWAP @ ;
: ?UNFRAMED ( addr -- )  ALERTS @ = -273 ?THROW ;
: ?OWN-CELL ( -- )  R-TOP 2+ ?UNFRAMED ;
: ?OWN-PAIR ( -- )  R-TOP 2+ DUP ?UNFRAMED 2+ ?UNFRAMED ;
: SHED ( -- )
   R>  BEGIN R-TOP ALERTS @ = WHILE R> ALERTS ! UNLOOP REPEAT
   BEGIN CATCHING NEWEST R-TOP OVER .RP @ U< 0= WHILE END-CATCH REPEAT DROP  >R ;
: IN-CLAUSE ( xt -- xt' )                       \ and in no loop inside it
   DUP ['] R> = OVER ['] NR> = OR IF ['] ?OWN-CELL , THEN
   DUP ['] 2R> = IF ['] ?OWN-PAIR , THEN
   DUP ['] I = OVER ['] R@ = OR IF DROP ['] (I) THEN
   DUP ['] 2R@ = IF DROP ['] (2R@) THEN ;
: THROUGH-FRAMES ( xt -- xt' )
   DUP ['] EXIT = OVER ['] UNLOOP = OR OVER ['] (LEAVE) = OR IF ['] SHED , THEN
   NESTING @ 1 AND IF IN-CLAUSE THEN
   DUP ['] J = NESTING @ AND 3 AND IF DROP ['] (J) THEN ;
