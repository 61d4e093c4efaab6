//! Putting the bits of a register together.

/// `bits` if the condition holds.
pub(super) fn flag(condition: bool, bits: u8) -> u8 {
    if condition { bits } else { 0 }
}

/// Bit `number` of a word, if the condition holds.
pub(super) fn bit(condition: bool, number: u16) -> u16 {
    u16::from(condition) << number
}
