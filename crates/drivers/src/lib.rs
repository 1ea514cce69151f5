//! The engines that run a page's code on the machine's own interpreters, with the user's rights.

mod capture;
mod driven;
mod filter;
mod launch;
mod node;
mod python;
mod recipe;
mod shell;

pub use filter::FILTER;
pub use node::NODE;
pub use python::PYTHON;
pub use shell::SHELL;
