\ The nucleus's cells in page zero.
\ Below them is room for an underflow to wrap into, and above for an overflow.
$11 EQU W                                       \ after the opcode of JMP (W)
$13 EQU IP   $15 EQU XSAVE   $17 EQU N          \ N-1 to N+7 are scratch
$1F EQU RETURN-LIMIT
