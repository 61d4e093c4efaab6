\ How definitions are laid out on the 8088. Loaded for the build and for the running system.
: ALIGNED ( addr -- addr ) ;
: CODE-ALIGNED ( addr -- addr ) ;
: DOES, ( -- )  $E8 C, DODOES HERE 2+ - , ;     \ CALL
3 CONSTANT /DOES
8088 CONSTANT CPU
