//! `cargo xtask peer`: our CindyScript manual on the real CindyJS.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use crate::tools;

/// This release is a build of CindyJS 0.8.43.
const VERSION: &str = "0.0.1";

#[derive(clap::Args)]
pub struct Args {
    /// More arguments for refcheck; a path among them replaces ref-docs/cindyscript
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    args: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let mut build = OsString::from("path=");
    build.push(install()?);
    let mut refcheck = tools::refcheck("cargo xtask doctest");
    refcheck.args(["--engine", "cindyjs", "--set"]).arg(build).args(&args.args);
    tools::finish(refcheck.env("REFCHECK_PATH", tools::nearby("ref-docs/cindyscript")))
}

/// Installs CindyJS under `target/` unless it is there, and returns the path of its build.
pub fn install() -> Result<PathBuf> {
    let folder = tools::scratch(&format!("cindyjs-{VERSION}"))?;
    let build = folder.join("node_modules/cindyjs/build/js/Cindy.js");
    if !build.exists() {
        tools::npm(&folder, &["install", "--save-exact", &format!("cindyjs@{VERSION}")])?;
    }
    Ok(build)
}
