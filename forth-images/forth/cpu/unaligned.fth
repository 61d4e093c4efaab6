\ The layout rules of a ROM, which has no Forth words to align.
: ALIGNED ( addr -- addr ) ;
