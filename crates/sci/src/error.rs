//! Errors and their places.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

/// A range of bytes in a source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The number that the caller gave the text.
    pub source: usize,
    /// Where the range starts.
    pub start: usize,
    /// Where the range ends, exclusively.
    pub end: usize,
}

/// Why a program did not compile, or did not run to its end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The stage that failed.
    pub kind: ErrorKind,
    /// What went wrong, on one line.
    pub message: String,
    /// The form or token at fault.
    pub span: Span,
    /// A likely remedy.
    pub help: Option<String>,
}

/// The stages at which a program can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is no valid program.
    Compile,
    /// A bracket or a string is still open at the end of the text.
    Unfinished,
    /// The running program did something that has no meaning, or went past a limit.
    Run,
    /// The caller set the stop flag.
    Interrupted,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), span, help: None }
    }

    pub(crate) fn compile(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Compile, span, message)
    }

    pub(crate) fn if_stopped(stop: &AtomicBool, span: Span) -> Result<(), Self> {
        match stop.load(Ordering::Relaxed) {
            true => Err(Self::new(ErrorKind::Interrupted, span, "interrupted")),
            false => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}
