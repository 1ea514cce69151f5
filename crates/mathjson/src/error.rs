//! The failures that end a program. An `Error` expression is none of them: it is a value.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

/// A stretch of source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The number under which the text was given to the interpreter.
    pub source: usize,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

/// Why a program has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The class of the failure.
    pub kind: ErrorKind,
    /// One line for the user.
    pub message: String,
    /// Where it happened, if that is known.
    pub span: Option<Span>,
}

/// The classes of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not MathJSON.
    Syntax,
    /// The text ends inside a bracket, so more text could complete it.
    Unfinished,
    /// The program went past one of the fixed limits.
    Limit,
    /// The stop flag was set.
    Interrupted,
}

impl Error {
    pub(crate) fn limit(message: String) -> Self {
        Self { kind: ErrorKind::Limit, message, span: None }
    }

    pub(crate) fn if_stopped(stop: &AtomicBool) -> Result<(), Self> {
        if stop.load(Ordering::Relaxed) {
            Err(Self { kind: ErrorKind::Interrupted, message: "interrupted".into(), span: None })
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
