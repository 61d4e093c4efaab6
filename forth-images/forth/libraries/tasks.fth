\ A cooperative multitasker, with terminal tasks and facility variables
\ The setting of Stoddart's paper, whose terms come from polyFORTH. The 6502 has room for only one
\ pair of stacks, so on every machine PAUSE copies a task's stacks, handler frames and user area out
\ and the next task's in.
ALSO INTERNALS LIBRARY

BEGIN-STRUCTURE /TASK                           \ the kernel knows the first two fields
   FIELD: TASK.NAME   FIELD: TASK.OLDER
   FIELD: TASK.AWAKE
   FIELD: TASK.JOB                              \ a thread to run, or 0
   FIELD: TASK.SP                               \ 0 if it is to start afresh
   FIELD: TASK.RP
   FIELD: TASK.ROOM                             \ for its stacks and frames, which follow
   /USER +FIELD TASK.USER
END-STRUCTURE
512 CONSTANT TASK-ROOM   128 CONSTANT TASK-LINE

PUBLIC
\G The task that has the console.
CREATE OPERATOR ( -- task )  LATEST @ , 0 , TRUE , 0 , 0 , 0 , 1024 , /USER 1024 + ALLOT
\G The task that is running.
: THIS-TASK ( -- task )  BACKGROUND @ ?DUP 0= IF OPERATOR THEN ;
PRIVATE

VARIABLE STORE-AT   VARIABLE COMING
: STORE ( addr end -- )  OVER - STORE-AT @ OVER STORE-AT +! SWAP CMOVE ;
: RESTORE ( addr end -- )  OVER - STORE-AT @ OVER STORE-AT +! -ROT CMOVE ;

\ This returns through the return stack that it has just put in place.
: ENTER-TASK ( task -- )
   DUP COMING !  TASK.USER STORE-AT !  USER-AREA DUP /USER + RESTORE
   COMING @ TASK.SP @ 0= IF CLEAR-STACK CLEAR-CONTROL RUN-HANDLERS QUIT THEN
   COMING @ TASK.SP @ !SP  COMING @ TASK.RP @ R-TOP!
   SP@ S0 RESTORE  R-TOP R0 RESTORE  HP @ HP0 RESTORE  RELOAD ;
: NEXT-AWAKE ( task -- task' )                  \ the operator never sleeps
   DUP OPERATOR = IF DROP TASKS ELSE TASK.OLDER THEN
   BEGIN @ DUP WHILE DUP TASK.AWAKE @ 0= WHILE TASK.OLDER REPEAT ELSE DROP OPERATOR THEN ;
: SWITCH ( -- )
   OPERATOR NEXT-AWAKE OPERATOR = IF 0 'PAUSE !  BACKGROUND @ 0= IF EXIT THEN THEN
   SP@ S0 SWAP - R0 + R-TOP - HP0 + HP @ -  THIS-TASK TASK.ROOM @ > -265 ?THROW
   THIS-TASK TASK.USER STORE-AT !  USER-AREA DUP /USER + STORE
   SP@ THIS-TASK TASK.SP !  R-TOP THIS-TASK TASK.RP !
   SP@ S0 STORE  R-TOP R0 STORE  HP @ HP0 STORE  THIS-TASK NEXT-AWAKE ENTER-TASK ;
\ The break key must not stop a switch half way. An older system has no break key.
[DEFINED] CRITICAL [IF]  ' STORE HERE CRITICAL 2!  [THEN]
: WAKE ( job task -- )  TUCK TASK.JOB !  TRUE SWAP TASK.AWAKE !  ['] SWITCH 'PAUSE ! ;

: CALL ( addr -- )  >R ;
: SERVE-JOBS ( -- )                             \ what QUIT runs in a task
   BEGIN
      THIS-TASK TASK.JOB DUP @ 0 ROT ! ?DUP IF CALL THEN
      THIS-TASK TASK.JOB @ 0= IF FALSE THIS-TASK TASK.AWAKE ! SWITCH THEN
   AGAIN ;
: READ-MESSAGE ( -- )  'TIB @ COUNT EVALUATE ;
: ITS ( task variable -- addr )  USER-AREA - SWAP TASK.USER + ;
: ?TASK ( task -- task )
   DEPTH 1 < -4 ?THROW  DUP OPERATOR = IF EXIT THEN
   TASKS BEGIN @ DUP 0= ABORT" not a task"  2DUP <> WHILE TASK.OLDER REPEAT DROP ;
: ?OTHER ( task -- task )  ?TASK DUP OPERATOR = OVER THIS-TASK = OR -266 ?THROW ;

PUBLIC
\G Define a terminal task, asleep. It has its own stacks, handlers, BASE, PAD, input buffer and
\G vectors, which start as copies of this task's. It takes about 1.6 KB.
: TASK ( "name" -- )
   CREATE HERE >R  /TASK TASK-ROOM + /HOLD + /PAD + /STRINGS + TASK-LINE + ALLOT  R@ /TASK ERASE
   LATEST @ R@ TASK.NAME !  TASK-ROOM R@ TASK.ROOM !  USER-AREA R@ TASK.USER /USER CMOVE
   HERE TASK-LINE - DUP R@ 'TIB ITS !  /STRINGS - /PAD - R@ 'PAD ITS !
   R@ R@ BACKGROUND ITS !  ['] SERVE-JOBS R@ 'SERVE ITS !  ESP0 R@ ESP ITS !
   TASKS @ R@ TASK.OLDER !  R> TASKS ! ;
\G True while the task has work.
: BUSY? ( task -- flag )  ?TASK TASK.AWAKE @ ;
\G PAUSE until the task has finished its work.
: AWAIT ( task -- )  ?OTHER BEGIN DUP BUSY? WHILE PAUSE REPEAT DROP ;
\G Return, and have the task run the rest of this definition with empty stacks. Whatever it was
\G doing is abandoned, and its ON-ERR handlers run first.
: ACTIVATE ( task -- )  ?OTHER 0 OVER TASK.SP !  R> SWAP WAKE ; COMPILE-ONLY
\G Make the task abandon its work, and run its ON-ERR handlers.
: HALT ( task -- )  ACTIVATE ;
\G When the task is free, put a line of up to 127 characters in its input buffer to interpret.
: DISPATCH ( addr u task -- )
   DEPTH 3 < -4 ?THROW
   OVER TASK-LINE U< 0= ABORT" DISPATCH takes at most 127 characters"
   DUP AWAIT  DUP >R 'TIB ITS @ PLACE  ['] READ-MESSAGE >BODY R> WAKE ;
\G Abandon this task's work. In the operator task, QUIT.
: STOP ( -- )  QUIT ;

\G PAUSE until the facility variable holds 0 or this task, then make it hold this task.
: GET ( addr -- )
   BEGIN DUP @ DUP THIS-TASK <> AND ?DUP WHILE BUSY? 0= -267 ?THROW PAUSE REPEAT  THIS-TASK SWAP ! ;
\G Free the facility, if this task has it.
: RELEASE ( addr -- )  DUP @ THIS-TASK = IF 0 SWAP ! ELSE DROP THEN ;
PRIVATE

\ A task that stays must let go of the words from addr on, which are being forgotten.
: GOING? ( addr x -- addr flag )  OVER HERE WITHIN ;
: SAVED-RETURNS ( task -- end start )
   >R  R@ TASK.USER /USER +  S0 R@ TASK.SP @ - +
   R0 R> TASK.RP @ -  BOUNDS ;
: RETURNS-INTO? ( addr x -- addr flag )
   DUP IN-DICTIONARY? IF DUP 2- @ IN-DICTIONARY? AND GOING? ELSE DROP FALSE THEN ;
: RUNS-GOING? ( addr task -- addr flag )
   >R  R@ TASK.JOB @ GOING?
   R@ TASK.SP @ IF R@ SAVED-RETURNS ?DO SWAP I @ RETURNS-INTO? ROT OR 2 +LOOP THEN
   R> DROP ;
: PRUNE-VECTORS ( addr task -- addr )
   'EMIT 6 BOUNDS DO
      2DUP I ITS @ GOING? NIP IF I @ OVER I ITS ! THEN
   2 +LOOP DROP ;
: NO-HANDLER ( -- ) ;
: PRUNE-HANDLERS ( addr task -- addr )
   ESP0 ESP 2+ DO
      2DUP I ITS @ GOING? NIP IF ['] NO-HANDLER OVER I ITS ! THEN
   2 +LOOP DROP ;
: PRUNE-TASK ( addr task -- addr )
   DUP THIS-TASK = IF DROP EXIT THEN
   >R  R@ PRUNE-VECTORS  R@ PRUNE-HANDLERS
   R@ RUNS-GOING? R@ OPERATOR <> AND IF R@ HALT THEN  R> DROP ;
: PRUNE-TASKS ( addr -- addr )
   OPERATOR PRUNE-TASK
   TASKS BEGIN @ ?DUP WHILE TUCK PRUNE-TASK SWAP TASK.OLDER REPEAT ;
[DEFINED] 'PRUNE [IF]  ' PRUNE-TASKS 'PRUNE !  [THEN]
