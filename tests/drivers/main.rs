//! The engines that use the machine's Python, Node and shell. `cargo xtask drivers` runs these.

#[cfg(target_os = "linux")]
mod forks;
mod node;
mod python;
#[allow(dead_code)]
#[path = "../it/sandbox.rs"]
mod sandbox;
mod shell;
mod trouble;
mod verdict;
