\ What the keys of the 83-key keyboard stand for.
HEX

\ Scan codes 1 to $39. $FF stands for Shift-PrtSc, and for the shift keys, which are never looked up.
LABEL PLAIN-KEYS
   1B C, TEXT" 1234567890-=" 8 C, 9 C, TEXT" qwertyuiop[]" 0D C, 0FF C, TEXT" asdfghjkl;'`"
   0FF C, TEXT" \zxcvbnm,./" 0FF C, '*' C, 0FF C, 20 C,
LABEL SHIFTED-KEYS
   1B C, TEXT" !@#$%^&*()_+" 8 C, 0 C, TEXT" QWERTYUIOP{}" 0D C, 0FF C, TEXT" ASDFGHJKL:" 22 C, '~' C,
   0FF C, TEXT" |ZXCVBNM<>?" 0FF C, 0FF C, 0FF C, 20 C,
LABEL KEYPAD-DIGITS  TEXT" 789-456+1230."       \ scan codes $47 to $53
LABEL KEYPAD-CONTROL                            \ their scan codes with Ctrl
   77 C, 0 C, 84 C, 0 C, 73 C, 0 C, 74 C, 0 C, 75 C, 0 C, 76 C, 0 C, 0 C,
\ The keys that own bits 0 to 7 of SHIFT-FLAGS: right and left Shift, Ctrl, Alt, the locks, and Ins.
LABEL SHIFT-KEYS  36 C, 2A C, 1D C, 38 C, 46 C, 45 C, 3A C, 52 C,
