//! Why a scenario cannot be run.

use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum ScenarioError {
    /// Something in its text is wrong, or names what cannot be used.
    #[error("{path}:{line}:{column}: {cause}")]
    Invalid {
        path: PathBuf,
        line: usize,
        column: usize,
        cause: String,
    },
    #[error(transparent)]
    Io(#[from] escapade_session::IoError),
    #[error(transparent)]
    Session(#[from] escapade_session::Error),
}
