//! Looking into a running machine. Nothing here changes a run.

pub(crate) mod breakpoints;
mod debugger;
pub(crate) mod describe;
mod dispatch;
pub(crate) mod forth;
mod inspection;
mod jump;
mod postmortem;
mod probe;
mod profile;
mod replay;
mod structure;
mod suggest;

pub(crate) use debugger::Debugger;
pub(crate) use describe::registers;
pub(crate) use forth::system_name;
pub(crate) use inspection::inspection;
pub use inspection::{Line, Style};
pub(crate) use postmortem::{ErrorContext, last_word, open_structure};
pub use probe::{Goal, StepSize, TraceKind};
pub(crate) use probe::{GuestState, Probe};
pub(crate) use suggest::suggestion;
