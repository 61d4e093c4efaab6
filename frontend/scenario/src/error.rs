//! Why a scenario cannot be run.

#[derive(Debug, thiserror::Error)]
pub enum ScenarioError {
    /// The text is wrong, or names what cannot be used. Reads `FILE:LINE:COLUMN: CAUSE`.
    #[error("{0}")]
    Invalid(String),
    #[error(transparent)]
    Io(#[from] escapade_session::IoError),
    #[error(transparent)]
    Session(#[from] escapade_session::Error),
}
