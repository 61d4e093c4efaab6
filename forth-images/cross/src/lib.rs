//! The cross-compiler: a small 16-bit Forth whose memory is the target's.
//!
//! ```
//! let read = |name: &str| (name == "rom.fth").then_some("IMAGE $F000 ORG  LABEL TWO  1 1 + C,");
//! let rom = escapade_cross::compile("rom.fth", read)?;
//! assert_eq!((rom.symbol("TWO"), rom.bytes), (Some(0xF000), vec![2]));
//! # Ok::<(), escapade_cross::Error>(())
//! ```
//!
//! Definitions go into one of two layers. The *image* is what the guest gets. The *scaffold* is an
//! unused part of the same 64 KB, and holds the words that run during the build: the control
//! structures of `scaffold.fth`, and the target's assembler. The assembler's source is loaded
//! twice, once into each layer.
//!
//! Threads in either layer can run here. An image word stands aside for a scaffold word of the same
//! name, which is how the resident assembler's defining words run without their processor. A colon
//! definition in a file under `kernel/` is dropped if another file has defined its name already.
//!
//! A name declared by `FORWARD` takes its value from the pass before, and passes repeat until no
//! value changes. So does the knowledge that a target's word is public, and needs a header,
//! and the choice of the phrases to share.

mod compiler;
mod dictionary;
mod directives;
mod error;
mod interpreter;
mod packing;
mod passes;
mod phrases;
mod primitives;
mod source;

pub use error::{Cause, Error};
pub use passes::{Compiled, compile, compile_with_scaffold};
