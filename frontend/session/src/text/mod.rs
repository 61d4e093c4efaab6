//! Text between the host, which has any characters, and the guest, which has bytes.

pub(crate) mod encoding;
pub(crate) mod guest;
mod typing;

pub use encoding::read_ron;
pub(crate) use guest::printable;
pub use guest::{readable, visible, visible_lines, without_controls};
pub use typing::Typing;
