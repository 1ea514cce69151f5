//! The command lines, and the one place where the runner and the interpreters meet.

pub mod engines;
