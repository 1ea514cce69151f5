//! `refcheck lsp`: lint findings and failed examples in an editor, and help with CindyScript.
//!
//! The server itself only reads. Each check runs in a worker process, which a newer edit ends, so
//! no example can block it or take it down.
//!
//! This crate is internal to refcheck, and its API may change in any release.

mod actions;
mod document;
mod job;
pub mod reference;
mod script;
mod server;
mod state;
mod text;
mod uri;
mod worker;

pub use server::serve;
pub use worker::work;
