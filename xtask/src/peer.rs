//! `cargo xtask peer`: our manuals on the implementations that they follow.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;

use crate::tools;

/// This release is a build of CindyJS 0.8.43.
const CINDYJS: (&str, &str) = ("cindyjs", "0.0.1");
const COMPUTE_ENGINE: (&str, &str) = ("@cortex-js/compute-engine", "0.140.0");
const MATHJSON_MANUAL: &str = "ref-docs/mathjson";

#[derive(clap::Args)]
pub struct Args {
    /// More arguments for refcheck. With any, only one peer runs: the Compute Engine for a path
    /// under ref-docs/mathjson, and otherwise CindyJS
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    args: Vec<OsString>,
}

pub fn run(Args { args }: &Args) -> Result<ExitCode> {
    if args.is_empty() {
        let codes = [on_cindyjs(args)?, on_compute_engine(args)?];
        return Ok(codes.into_iter().find(|code| *code != ExitCode::SUCCESS).unwrap_or_default());
    }
    let manual = tools::root().join(MATHJSON_MANUAL);
    let is_mathjson = |arg| std::path::absolute(arg).is_ok_and(|path| path.starts_with(&manual));
    if args.iter().any(is_mathjson) { on_compute_engine(args) } else { on_cindyjs(args) }
}

/// Installs CindyJS under `target/` unless it is there, and returns the path of its build.
pub fn install() -> Result<PathBuf> {
    Ok(folder_with(CINDYJS)?.join("node_modules/cindyjs/build/js/Cindy.js"))
}

fn on_cindyjs(args: &[OsString]) -> Result<ExitCode> {
    let mut build = OsString::from("path=");
    build.push(install()?);
    let mut refcheck = tools::refcheck("cargo xtask doctest");
    refcheck.args(["--engine", "cindyjs", "--set"]).arg(build).args(args);
    tools::finish(refcheck.env("REFCHECK_PATH", tools::nearby("ref-docs/cindyscript")))
}

fn on_compute_engine(args: &[OsString]) -> Result<ExitCode> {
    let mut refcheck = tools::refcheck("cargo xtask peer");
    // The command that reruns a failure names the engine itself.
    if !args.iter().any(|arg| arg == "--engine") {
        refcheck.args(["--engine", "compute-engine"]);
    }
    refcheck.args(args);
    refcheck.env("COMPUTE_ENGINE_FOLDER", std::path::absolute(folder_with(COMPUTE_ENGINE)?)?);
    tools::finish(refcheck.env("REFCHECK_PATH", tools::nearby(MATHJSON_MANUAL)))
}

/// A folder under `target/` in which this release of an npm package is installed.
fn folder_with((package, version): (&str, &str)) -> Result<PathBuf> {
    let name = Path::new(package).file_name().unwrap_or_default().display();
    let folder = tools::scratch(&format!("{name}-{version}"))?;
    if !folder.join("node_modules").join(package).join("package.json").exists() {
        tools::npm(&folder, &["install", "--save-exact", &format!("{package}@{version}")])?;
    }
    Ok(folder)
}
