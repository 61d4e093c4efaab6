//! Emulated state by name, apart from how it lies in the host's memory.

mod macros;
mod standard;
mod traits;
mod value;

pub(crate) use macros::{state, stateful};
pub use traits::{Plain, State};
pub use value::Value;
