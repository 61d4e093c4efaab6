\ The nucleus
\ Every target writes these in code. The list is checked, and gives each word its glossary entry.

\G Copy the top cell.
NUCLEUS DUP ( x -- x x )
\G Copy the top cell unless it is 0.
NUCLEUS ?DUP ( x -- 0 | x x )
\G The period name of ?DUP.
' ?DUP ALIAS -DUP ( x -- 0 | x x )
\G Discard the top cell.
NUCLEUS DROP ( x -- )
\G Exchange the top two cells.
NUCLEUS SWAP ( x1 x2 -- x2 x1 )
\G Copy the second cell.
NUCLEUS OVER ( x1 x2 -- x1 x2 x1 )
\G Discard the second cell.
NUCLEUS NIP ( x1 x2 -- x2 )
\G Bring the third cell to the top.
NUCLEUS ROT ( x1 x2 x3 -- x2 x3 x1 )
\G Copy the top pair.
NUCLEUS 2DUP ( x1 x2 -- x1 x2 x1 x2 )
\G Discard the top pair.
NUCLEUS 2DROP ( x1 x2 -- )

\G Move a cell to the return stack.
NUCLEUS >R ( x -- ) COMPILE-ONLY
\G Move a cell from the return stack.
NUCLEUS R> ( -- x ) COMPILE-ONLY
\G Copy the top of the return stack.
NUCLEUS R@ ( -- x ) COMPILE-ONLY
\G The loop index, which is the top of the return stack, in a loop or not.
' R@ ALIAS I ( -- n ) COMPILE-ONLY
\G The index of the next loop out.
NUCLEUS J ( -- n ) COMPILE-ONLY
\G Move a pair to the return stack.
' (DO) ALIAS 2>R ( x1 x2 -- ) COMPILE-ONLY
\G Discard the loop's limit and index, before EXIT.
NUCLEUS UNLOOP ( -- ) COMPILE-ONLY

\G The data stack pointer: the address of the top cell.
NUCLEUS SP@ ( -- addr )
\G Set the data stack pointer to a value from SP@.
NUCLEUS !SP ( addr -- )
\G Another name for !SP.
' !SP ALIAS SP! ( addr -- )
\G The return stack pointer. On the 6502 it is the 8-bit S register, not an address.
NUCLEUS RP@ ( -- rp )
\G Set the return stack pointer to a value from RP@.
NUCLEUS !RP ( rp -- )
\G Another name for !RP.
' !RP ALIAS RP! ( rp -- )

\G Return from the definition. Outside one, abandon the file, block or string being interpreted.
NUCLEUS EXIT ( -- )
\G Run a word. Throws -9 if xt is no execution token.
NUCLEUS EXECUTE ( i*x xt -- j*x )
\G In a thread: push the cell that follows.
NUCLEUS LIT ( -- x ) COMPILE-ONLY
\G In a thread: go to the address that follows.
NUCLEUS BRANCH ( -- ) COMPILE-ONLY
\G In a thread: go to the address that follows if x is 0.
NUCLEUS 0BRANCH ( x -- ) COMPILE-ONLY

\G Add.
NUCLEUS + ( n1 n2 -- n3 )
\G Subtract n2 from n1.
NUCLEUS - ( n1 n2 -- n3 )
\G Add 1.
NUCLEUS 1+ ( n1 -- n2 )
\G Subtract 1.
NUCLEUS 1- ( n1 -- n2 )
\G Add 2.
NUCLEUS 2+ ( n1 -- n2 )
\G Shift left one bit.
NUCLEUS 2* ( x1 -- x2 )
\G Shift right one bit, keeping the sign.
NUCLEUS 2/ ( x1 -- x2 )
\G Change the sign.
NUCLEUS NEGATE ( n1 -- n2 )
\G Multiply, unsigned, to a double.
NUCLEUS UM* ( u1 u2 -- ud )
\G Add doubles.
NUCLEUS D+ ( d1 d2 -- d3 )
\G Bitwise and.
NUCLEUS AND ( x1 x2 -- x3 )
\G Bitwise or.
NUCLEUS OR ( x1 x2 -- x3 )
\G Bitwise exclusive or.
NUCLEUS XOR ( x1 x2 -- x3 )
\G Flip every bit.
NUCLEUS INVERT ( x1 -- x2 )
\G Shift left u bits.
NUCLEUS LSHIFT ( x1 u -- x2 )
\G Shift right u bits, bringing in zeros.
NUCLEUS RSHIFT ( x1 u -- x2 )

\G True if x is 0.
NUCLEUS 0= ( x -- flag )
\G The period name of 0=.
' 0= ALIAS NOT ( x -- flag )
\G True if n is negative.
NUCLEUS 0< ( n -- flag )
\G True if the two are equal.
NUCLEUS = ( x1 x2 -- flag )
\G True if n1 is less than n2.
NUCLEUS < ( n1 n2 -- flag )
\G True if u1 is less than u2, unsigned.
NUCLEUS U< ( u1 u2 -- flag )

\G Fetch a cell. On the PDP-11 an odd address throws -23.
NUCLEUS @ ( addr -- x )
\G Store a cell.
NUCLEUS ! ( x addr -- )
\G Add to a cell.
NUCLEUS +! ( n addr -- )
\G Fetch a byte.
NUCLEUS C@ ( addr -- char )
\G Store a byte.
NUCLEUS C! ( char addr -- )
\G Copy u bytes, lowest first.
NUCLEUS CMOVE ( from to u -- )
\G Copy u bytes, highest first.
NUCLEUS CMOVE> ( from to u -- )
\G Store a byte u times.
NUCLEUS FILL ( addr u char -- )

NUCLEUS (DO) ( limit index -- )                 \ a loop keeps its limit, and its index on top
NUCLEUS (?DO) ( limit index -- )                \ the address of the loop's end follows
NUCLEUS (LOOP) ( -- )                           \ the address of its start follows
NUCLEUS (+LOOP) ( n -- )
NUCLEUS JUMP-TO ( i*x xt -- j*x )               \ EXIT, then run xt with no check
NUCLEUS R-TOP ( -- addr )                       \ RP@ as the address of the top cell
NUCLEUS R-TOP! ( addr -- )
NUCLEUS (UM/MOD) ( ud u -- remainder quotient ) \ the quotient must fit
NUCLEUS SCAN-RANGE ( addr u low n -- addr' u' ) \ up to the first of the n characters from low
NUCLEUS (FIND) ( addr u nt -- nt' | 0 )         \ along one thread, in either letter case
