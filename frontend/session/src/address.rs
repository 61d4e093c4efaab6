//! Numbers and addresses as a user writes them.

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::error::NotationError;

/// The 8088's addresses wrap round at a megabyte.
const SEGMENTED_SPACE: u32 = 1 << 20;

/// A place in memory, parsed from `512`, `0x200`, `$200`, `0o1000` or `0020:0000`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Address {
    /// On the bus.
    Physical(u32),
    /// An 8088's segment and offset.
    Segmented(u16, u16),
}

impl Address {
    /// The address on the bus.
    pub fn physical(self) -> u32 {
        match self {
            Self::Physical(address) => address,
            Self::Segmented(segment, offset) => {
                (u32::from(segment) * 16 + u32::from(offset)) % SEGMENTED_SPACE
            }
        }
    }

    /// The segment and offset as given, or else with the 64 KB that the address lies in.
    pub(crate) fn segmented(self) -> (u16, u16) {
        match self {
            Self::Physical(address) => ((address >> 4) as u16 & 0xF000, address as u16),
            Self::Segmented(segment, offset) => (segment, offset),
        }
    }
}

impl Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Physical(address) => write!(formatter, "{address:#X}"),
            Self::Segmented(segment, offset) => write!(formatter, "{segment:04X}:{offset:04X}"),
        }
    }
}

impl FromStr for Address {
    type Err = NotationError;

    fn from_str(text: &str) -> Result<Self, NotationError> {
        let Some((segment, offset)) = text.split_once(':') else {
            return number(text).map(Self::Physical);
        };
        let half = |half: &str| {
            let (digits, radix) = prefixed(half).unwrap_or((half, 16));
            let value = digits_in(digits, radix).and_then(|it| it.try_into().ok());
            value.ok_or_else(|| NotationError::NotSegmented(text.into()))
        };
        Ok(Self::Segmented(half(segment)?, half(offset)?))
    }
}

/// A number of 16 bits.
pub fn parse_word(text: &str) -> Result<u16, NotationError> {
    let too_large = |_| NotationError::TooLarge(text.into());
    number(text)?.try_into().map_err(too_large)
}

fn number(text: &str) -> Result<u32, NotationError> {
    let (digits, radix) = prefixed(text).unwrap_or((text, 10));
    let value = digits_in(digits, radix).ok_or_else(|| NotationError::NotANumber(text.into()))?;
    // 0400 is octal to some and hexadecimal to others, and decimal to nobody.
    if radix == 10 && digits.starts_with('0') && value > 7 {
        let (text, decimal) = (text.into(), value);
        return Err(NotationError::UnclearBase { text, decimal });
    }
    Ok(value)
}

fn prefixed(text: &str) -> Option<(&str, u32)> {
    [("0x", 16), ("0X", 16), ("$", 16), ("0o", 8), ("0O", 8)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)))
}

fn digits_in(digits: &str, radix: u32) -> Option<u32> {
    let value = u32::from_str_radix(digits, radix).ok();
    value.filter(|_| !digits.starts_with('+'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_gives_the_same_address() {
        for text in "512 0x200 0X0200 $200 0o1000 0:200 0020:0000 0x10:$100 FFFF:0210".split(' ') {
            let address: Address = text.parse().unwrap();
            assert_eq!(address.physical(), 512, "{text}");
        }
    }

    #[test]
    fn what_is_not_an_address_is_refused() {
        for text in ",$,0x,-1,+1,C000,0o8,0400,4294967296,1:,:1,10000:0,1:2:3,é".split(',') {
            assert!(text.parse::<Address>().is_err(), "{text}");
        }
    }
}
