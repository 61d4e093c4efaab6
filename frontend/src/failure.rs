//! A fault that is the user's or the host's rather than the guest's: exit status 2.

use std::fmt::{self, Display};
use std::io;

use escapade_session::IoError;

/// The message that the user is given.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Failure(String);

/// Returns early with a [`Failure`] whose message is formatted from the arguments.
macro_rules! bail {
    ($($format:tt)*) => {
        return Err($crate::failure::Failure::new(format!($($format)*)))
    };
}
pub(crate) use bail;

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    /// "cannot `verb` `object`: `cause`"
    pub(crate) fn cannot(verb: &str, object: impl Display, cause: io::Error) -> Self {
        IoError::new(verb, object, cause).into()
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
