//! `cargo xtask docs`: our own README and docs, checked as any other manual is.

use std::process::{Command, ExitCode};

use anyhow::{Context, Result};

use crate::tools;

pub fn run() -> Result<ExitCode> {
    let refcheck = tools::built("refcheck")?;
    let binaries = refcheck.parent().context("a binary lies in a folder")?;
    let mut command = Command::new(&refcheck);
    command.args(["--engine", "shell+node", "README.md", "docs"]).current_dir(tools::root());
    // The pages show what a user sees, and not what a CI runner is sent.
    command.env_remove("GITHUB_ACTIONS").env("PATH", tools::path_with(binaries));
    tools::finish(&mut command)
}
