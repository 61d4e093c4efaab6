//! Scenario files: reading, playing, judging, blessing and recording. docs/testing.md has the format.
//!
//! Like a session, the crate touches no file, clock or thread. It is a part of the `escapade`
//! program, and its Rust interface may change at any time.

#![allow(missing_docs, reason = "it has no interface that is promised")]

mod bless;
mod build_id;
pub mod diff;
mod document;
mod entry;
mod error;
mod format;
mod golden;
mod judge;
mod load;
mod outcome;
mod play;
mod record;
mod text;

pub use bless::{Changes, Edit};
pub use document::Document;
pub use entry::{Entry, entries};
pub use error::ScenarioError;
pub use outcome::{Explanation, Outcome};
pub use record::Recorder;
