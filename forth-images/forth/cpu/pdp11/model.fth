\ How definitions are laid out on the PDP-11. Loaded for the build and for the running system.
: ALIGNED ( addr -- addr' )  1+ -2 AND ;
: CODE-ALIGNED ( addr -- addr' )  ALIGNED ;
: DOES, ( -- )  $091F , DODOES , ;              \ JSR I,@#DODOES
4 CONSTANT /DOES
11 CONSTANT CPU
