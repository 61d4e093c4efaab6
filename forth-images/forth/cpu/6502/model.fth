\ How definitions are laid out on the 6502. Loaded for the build and for the running system.
: ALIGNED ( addr -- addr ) ;
: CODE-ALIGNED ( addr -- addr' )  DUP $FF AND $FF = - ;     \ JMP (xxFF) would wrap in the page
: DOES, ( -- )  $20 C, DODOES , ;               \ JSR
3 CONSTANT /DOES
6502 CONSTANT CPU
