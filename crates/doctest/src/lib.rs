//! Runs the examples in Markdown pages on any engine, and reports how they fared.

mod engine;
mod process;

pub use engine::{
    Builtin, Engine, Fault, Identity, Limits, Outcome, Registration, Setup, SyntaxError,
};
pub use process::ProcessEngine;
