//! Why a compilation fails.

use std::fmt;

pub(crate) type Outcome<T = ()> = Result<T, Cause>;

/// A failed compilation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The file that was being read.
    pub file: String,
    /// The line, counted from 1, unless the fault is in the file as a whole.
    pub line: Option<usize>,
    /// What went wrong.
    pub cause: Cause,
}

/// What went wrong in a compilation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The sources have no file of this name.
    MissingFile(String),
    /// This is neither a known name nor a number.
    Undefined(String),
    /// This name has a definition already.
    Redefined(String),
    /// This name is declared `FORWARD` and never defined.
    NeverDefined(String),
    /// This word is the target's own, and cannot run in the cross-compiler.
    CannotRun(String),
    /// `ABORT"` ran with this message.
    Aborted(String),
    /// The text ends where a name should follow.
    MissingName,
    /// The text ends before this delimiter.
    Unclosed(&'static str),
    /// A counted string has over 255 bytes.
    LongString,
    /// A word took from an empty stack.
    StackEmpty,
    /// A definition or a control structure is unfinished, or a file changes the stack's depth.
    Unbalanced,
    /// The image has met the scaffold or the end of memory.
    ImageFull,
    /// The words that run during the build take too much room.
    ScaffoldFull,
    /// `?FITS` found that something ends past its limit.
    PastLimit {
        /// Where it ends.
        end: u16,
        /// Where it may end.
        limit: u16,
    },
    /// Nothing was compiled into the image.
    NoOrigin,
    /// The forward references change in every pass.
    Unsettled,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::MissingFile(name) => write!(f, "there is no file {name}"),
            Self::Undefined(name) => write!(f, "{name} is undefined"),
            Self::Redefined(name) => write!(f, "{name} is defined twice"),
            Self::NeverDefined(name) => write!(f, "{name} is declared FORWARD and never defined"),
            Self::CannotRun(name) => write!(f, "{name} cannot run during the build"),
            Self::Aborted(message) => f.write_str(message),
            Self::MissingName => f.write_str("a name is missing"),
            Self::Unclosed(delimiter) => write!(f, "no closing {delimiter:?}"),
            Self::LongString => f.write_str("the string is too long"),
            Self::StackEmpty => f.write_str("a stack is empty"),
            Self::Unbalanced => f.write_str("a structure is unfinished, or the stack has changed"),
            Self::ImageFull => f.write_str("the image is full"),
            Self::ScaffoldFull => f.write_str("the scaffold is full"),
            Self::PastLimit { end, limit } => write!(f, "{end:#X} is past the limit, {limit:#X}"),
            Self::NoOrigin => f.write_str("there is no ORG"),
            Self::Unsettled => f.write_str("the forward references do not settle"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.cause),
            None => write!(f, "{}: {}", self.file, self.cause),
        }
    }
}

impl std::error::Error for Error {}
