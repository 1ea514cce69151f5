//! End-to-end tests of the binaries.

mod cindy;
mod front;
mod limits;
mod lsp;
mod runner;
mod sandbox;
mod sci;
