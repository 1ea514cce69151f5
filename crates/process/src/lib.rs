//! Child processes that are trusted with nothing: they cannot block the runner, and neither they
//! nor what they start outlives it.
//!
//! This crate is internal to refcheck, and its API may change in any release.

mod child;
mod family;
mod once;
mod peer;
mod pipes;
mod program;
mod signals;
mod strays;
mod trouble;

pub use child::Child;
pub use family::{Scratch, end_all};
pub use once::run_once;
pub use peer::{Peer, Unanswered};
pub use program::{command, find};
pub use trouble::Trouble;
