//! `cargo xtask bench`: whole processes of a release build, against CindyJS and Lua.

mod applets;
mod manuals;
mod measure;
mod overheads;
mod programs;

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use crate::{peer, tools};

#[derive(clap::Args)]
pub struct Args {
    /// A folder of NAME.cindy, each with its output in NAME.out and perhaps a twin NAME.lua
    /// [default: xtask/bench]
    dir: Option<PathBuf>,
    /// Also time the programs of this folder with n = 100,000 and n = 1,000,000
    #[arg(long, value_name = "DIR")]
    growth: Option<PathBuf>,
    /// Also time refcheck on these pages, with our engine and with CindyJS
    #[arg(long, value_name = "DIR")]
    pages: Option<PathBuf>,
    /// Also time 200 ticks of each animated applet in this folder
    #[arg(long, value_name = "DIR", requires = "applet_tool")]
    applets: Option<PathBuf>,
    /// The Node script that plays an applet on CindyJS, with the flags of `cindy run`
    #[arg(long, value_name = "SCRIPT", requires = "applets")]
    applet_tool: Option<PathBuf>,
    /// Also time refcheck on these manuals, as `cargo xtask manuals` takes them, against Python's
    /// doctest and a loop over cmark
    #[arg(long, value_name = "DIR")]
    manuals: Option<PathBuf>,
    /// How often to run each program; the quickest run counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

/// What the measurements share.
struct Bench {
    /// The build of CindyJS.
    cindyjs: PathBuf,
    scratch: PathBuf,
    runs: u32,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    ensure!(tools::status(tools::cargo("build").arg("--release"))?.success(), "the build failed");
    let bench =
        Bench { cindyjs: peer::install()?, scratch: tools::scratch("bench")?, runs: args.runs };
    programs::compare(&bench, &args.dir.clone().unwrap_or(tools::nearby("xtask/bench")))?;
    if let Some(dir) = &args.growth {
        programs::grow(&bench, dir)?;
    }
    if let Some((dir, tool)) = args.applets.as_ref().zip(args.applet_tool.as_ref()) {
        applets::compare(&bench, dir, tool)?;
    }
    if let Some(dir) = &args.manuals {
        manuals::compare(&bench, dir)?;
    }
    overheads::measure(&bench, args.pages.as_deref())?;
    Ok(ExitCode::SUCCESS)
}

impl Bench {
    fn cindy(&self, args: &[&OsStr]) -> Command {
        let mut cindy = binary("cindy");
        cindy.args(args);
        cindy
    }

    /// `mode` is `run` or `parse`.
    fn cindyjs(&self, mode: &str, script: &Path) -> Command {
        let mut node = Command::new("node");
        node.arg(tools::root().join("xtask/src/bench/cindyjs.js"))
            .arg(&self.cindyjs)
            .arg(mode)
            .arg(script);
        node
    }

    fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.scratch.join(name);
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }
}

fn binary(name: &str) -> Command {
    Command::new(tools::target().join(format!("release/{name}{EXE_SUFFIX}")))
}
