//! What goes wrong.

use std::ops::Range;

/// Why an applet cannot start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The page has no such applet.
    #[error("{0}")]
    Page(String),
    /// An event is malformed, or has nothing to act on.
    #[error("{0}")]
    Event(String),
    /// A script was stopped, or the code of an event does not parse.
    #[error(transparent)]
    Script(#[from] cindyscript::Error),
}

/// Something in a page that is left out, while the rest goes on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// What it is.
    pub message: String,
    /// The bytes of the page that it is about.
    pub place: Option<Range<usize>>,
    /// Whether the page is at fault. If not, we lack what a browser has.
    pub is_fault: bool,
}

impl Notice {
    pub(crate) fn fault(message: impl Into<String>, place: Option<Range<usize>>) -> Self {
        Self { message: message.into(), place, is_fault: true }
    }

    pub(crate) fn limit(message: impl Into<String>, place: Option<Range<usize>>) -> Self {
        Self { message: message.into(), place, is_fault: false }
    }
}
