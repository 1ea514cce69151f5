//! Holds texts against each other, and describes how they differ. Pure.

mod comparison;
mod diff;
mod mismatch;
mod pattern;
mod tolerance;
mod wildcard;

pub(crate) use comparison::Comparison;
pub(crate) use diff::rejection;
pub(crate) use mismatch::{Mismatch, Part, Pictures, Side};
pub(crate) use pattern::Pattern;
pub(crate) use tolerance::Tolerance;
pub(crate) use wildcard::matches as matches_with_wildcards;
