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
//! Data flows one way: `project` finds pages, `source` and `document` give their text and structure,
//! a `format` finds their examples, `run` gets outcomes and verdicts, and `report` renders those.
//! `command` holds the I/O around them.

mod baseline;
mod bless;
mod command;
mod compare;
mod coverage;
mod diagnostic;
mod document;
#[doc(hidden)]
pub mod editor;
mod engine;
mod example;
mod files;
mod format;
mod hash;
mod init;
mod json5;
mod lint;
mod matcher;
mod page;
mod process_engine;
mod project;
mod report;
mod run;
mod shard;
mod show;
mod source;

pub use command::main;
#[doc(hidden)]
pub use command::main_with_server;
pub use engine::{
    Builtin, Engine, Fault, Identity, Limits, Mode, Outcome, Registration, Request, Setup,
    SyntaxError,
};
pub use json5::parse_json5;
pub use process_engine::ProcessEngine;
pub use run::Painter;
