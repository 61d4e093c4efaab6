\ The warm start
\ A reset leaves memory as it was. If the system has run before, it keeps the user's definitions and
\ the block buffers, unless the crash has ruined the dictionary.

NUCLEUS HALT-PROCESSOR ( -- )

: ?SOUND ( flag -- )  0= THROW ;
: CHECK-LINK ( next this -- next )              \ a chain leads down, and out of the user's words
   OVER U>  OVER USERS? 0= OR ?SOUND ;
: CHECK-THREAD ( wid thread -- )
   DUP >R @ BEGIN ?DUP WHILE
      2DUP NAME>STRING  DUP ?SOUND  ROT THREAD R@ = ?SOUND
      DUP USERS? IF DUP @ SWAP CHECK-LINK ELSE DROP 0 THEN
   REPEAT  R> 2DROP ;
: CHECK-DICTIONARY ( -- )
   0 ALLOT                                      \ throws if HERE is out of bounds
   WORDLISTS @ BEGIN ?DUP WHILE
      DUP 32 BOUNDS DO DUP I CHECK-THREAD 2 +LOOP
      DUP .OLDER @  TUCK U> ?SOUND
   REPEAT ;

$4F4B CONSTANT STARTED-MARK
: WARM ( -- )
   ['] CHECK-DICTIONARY CATCH IF HALT-PROCESSOR THEN
   #ORDER @ 0= IF ONLY THEN
   UNFINISHED @ ?DUP IF PRUNE THEN
   0 UNFINISHED !  0 OVERLAY ! ;
: RECOVER ( -- )
   0 'PAUSE !  'K' WAITING !  0 BUFFERED !      \ an exported image may hold any of these
   STARTED @ STARTED-MARK = IF WARM ELSE EMPTY-BUFFERS THEN
   STARTED-MARK STARTED ! ;
