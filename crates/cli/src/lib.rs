//! The command lines, and the one place where the runner and the interpreters meet.

pub mod engines;
mod front;
mod guard;
mod jit;
pub mod languages;
pub mod runner;

pub use guard::Allocator;
