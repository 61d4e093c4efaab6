\ Delays, by counting the processor's cycles. SPIN counts SPINS down.

\ On a fast processor, one count does not last a millisecond.
SPIN-CALLS 1 = [IF]
   ' SPIN ALIAS MILLISECOND ( -- )
[ELSE]
   : MILLISECOND ( -- )  SPIN-CALLS 0 DO SPIN LOOP ;
[THEN]

\ On a slow one, a turn of the loop in MS takes several milliseconds.
MS-PER-TURN 1 <> [IF]
   FORWARD PAUSE
   : MS ( u -- )
      0 MS-PER-TURN (UM/MOD) NIP
      0 ?DO MILLISECOND PAUSE LOOP ;
[THEN]
