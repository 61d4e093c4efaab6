\ What sector.fth keeps in page zero.

FORWARD NIBBLE   FORWARD READ-SECTOR
$2B EQU SLOT                                    \ times 16
$3C EQU PAGE   $3E EQU SECTOR                   \ where to read to, and what
$3F EQU PATIENCE                                \ runs down by 1 in 256 nibbles of searching
$40 EQU SCRATCH   $41 EQU CHECK
$42 EQU FOUND                                   \ an address field's sector, track and volume
$AA EQU LOW-BITS                                \ 86 bytes, to the end of the page
