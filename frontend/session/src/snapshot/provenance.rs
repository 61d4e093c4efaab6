//! What a machine was made from. A snapshot keeps it, since a later release may have other parts.

use std::path::Path;

use escapade_forth_images::{IMAGES, Image};
use escapade_machines::Description;
use escapade_machines::plugin::state;

use crate::error::SnapshotError;

#[derive(Clone)]
pub(crate) struct Provenance {
    is_built_in: bool,
    /// The description's lines.
    description: Vec<String>,
    /// The symbols of each built-in image that the description loads.
    pub(crate) images: Vec<ImageSymbols>,
}

/// An [`Image`] without its bytes.
#[derive(Clone)]
pub(crate) struct ImageSymbols {
    pub(crate) name: String,
    pub(crate) origin: u16,
    pub(crate) symbols: Symbols,
}

/// A line such as `01F4 DUP` for each label's address and each word's token, in order of definition.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Symbols(pub(crate) String);

state! { Provenance { is_built_in, description, images } }
state! { ImageSymbols { name, origin, symbols } }
state! { Symbols as Vec<u8>, |it| it.0.clone().into_bytes(), |bytes| Self::parse(bytes) }

impl Symbols {
    fn parse(listing: Vec<u8>) -> Option<Self> {
        let listing = String::from_utf8(listing).ok()?;
        let value = |line: &str| u16::from_str_radix(line.split_once(' ')?.0, 16).ok();
        let is_valid = listing.lines().all(|line| value(line).is_some());
        is_valid.then_some(Self(listing))
    }
}

impl Provenance {
    /// For a machine that this release boots.
    pub(crate) fn of(description: &Description) -> Self {
        let line = |(name, value): &(&str, u16)| format!("{value:04X} {name}\n");
        let listing = |image: &Image| ImageSymbols {
            name: image.name.into(),
            origin: image.origin,
            symbols: Symbols(image.symbols.iter().map(line).collect()),
        };
        let is_loaded = |image: &&Image| description.firmware_address(image.name).is_some();
        let lines = description.text().trim_end().lines();
        Self {
            is_built_in: is_built_in(description),
            description: lines.map(String::from).collect(),
            images: IMAGES.iter().filter(is_loaded).map(listing).collect(),
        }
    }

    /// The saved description, if it is of the machine that the user `named`.
    pub(super) fn describe(
        &self,
        named: &Description,
        path: &Path,
    ) -> Result<Description, SnapshotError> {
        let saved = Description::parse(&self.description.join("\n"), path);
        let saved = saved.map_err(SnapshotError::Description)?;
        let (name, wanted) = (saved.name(), named.name());
        if name != wanted {
            let (saved, named) = (name.into(), wanted.into());
            Err(SnapshotError::OtherMachine { saved, named })
        } else if self.is_built_in && is_built_in(named) || are_alike(&saved, named) {
            Ok(saved)
        } else {
            Err(SnapshotError::OtherDescription(name.into()))
        }
    }
}

fn is_built_in(description: &Description) -> bool {
    Description::builtin(description.name()).is_some_and(|it| are_alike(&it, description))
}

/// Whether two descriptions differ in no more than comments and layout.
fn are_alike(one: &Description, other: &Description) -> bool {
    fn gist(description: &Description) -> impl Iterator<Item = char> {
        let lines = description.text().lines();
        let code = lines.filter_map(|line| line.split("//").next());
        code.flat_map(str::chars).filter(|it| !it.is_whitespace())
    }
    gist(one).eq(gist(other))
}
