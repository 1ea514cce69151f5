//! Runs the examples of a page on its engines, and records a verdict for each.

#[cfg(test)]
mod bless_tests;
mod canvas;
mod check;
mod engines;
mod failure;
mod page_run;
mod parallel;
mod picture;
mod plan;
mod preflight;
mod referee;
mod session;

pub(crate) use check::{Checked, check, check_loaded};
pub(crate) use engines::Engines;
pub(crate) use parallel::{Event, Permits, in_order};
pub use picture::Painter;
pub(crate) use plan::Plan;
pub(crate) use preflight::{engine_error, stray_files, unknown_engines, unmatched_lines};
pub(crate) use session::Session;
