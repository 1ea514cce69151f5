//! Runs the examples in Markdown pages on any engine, and reports how they fared.
//!
//! This crate knows no language. A binary hands [`main`] its [`Engine`]s, and gets the whole
//! `refcheck` command line:
//!
//! ```no_run
//! use refcheck_doctest::{Engine, Fault, Registration, Setup};
//!
//! fn start(setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
//!     let command = std::process::Command::new("my-interpreter");
//!     Ok(Box::new(refcheck_doctest::ProcessEngine::start(command, setup)?))
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     refcheck_doctest::main(&[Registration::new("mine", "mylang", start)], None)
//! }
//! ```
//!
//! Data flows one way: `project` finds and loads pages, `page` reads examples from them, `run` gets
//! their outcomes, `judge` compares, and `report` renders. `command` holds the I/O around them.

mod baseline;
mod bless;
mod command;
mod coverage;
mod diagnostic;
mod engine;
mod files;
mod hash;
mod judge;
mod lint;
mod page;
mod process;
mod project;
mod report;
mod run;
mod show;

pub use command::main;
pub use engine::{
    Builtin, Engine, Fault, Identity, Limits, Outcome, Registration, Setup, SyntaxError,
};
pub use page::parse_json5;
pub use process::ProcessEngine;
pub use run::Painter;
