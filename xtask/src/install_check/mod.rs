//! `cargo xtask install-check`: each way of installing gives binaries that work outside the checkout.

mod cargo;
mod hooks;
mod packages;
mod user;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{ExitCode, Stdio};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::{dist, peer, tools};

#[derive(clap::Args)]
pub struct Args {
    /// The ways to try [default: all]
    ways: Vec<Way>,
    #[command(flatten, next_help_heading = "For the archive, the wheel and the npm package")]
    dist: dist::Args,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Way {
    Archive,
    Wheel,
    Npm,
    /// The hooks, with the binaries of the archive
    PreCommit,
    /// The hooks, which pre-commit builds from the latest commit
    PreCommitRust,
    /// `cargo install --path`
    Folder,
    /// `cargo install --git`
    Git,
    /// What `cargo package` would publish
    Crates,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let ways = if args.ways.is_empty() { Way::value_variants() } else { &args.ways };
    let is_packaged = |way| matches!(way, Way::Archive | Way::Wheel | Way::Npm | Way::PreCommit);
    let build = || dist::build(&args.dist, &tools::scratch("install-check")?);
    let built = ways.iter().copied().any(is_packaged).then(build).transpose()?;
    for &way in ways {
        check(way, built.as_ref()).with_context(|| format!("{way:?}"))?;
        println!("{way:?}: all works");
    }
    Ok(ExitCode::SUCCESS)
}

fn check(way: Way, built: Option<&dist::Packages>) -> Result<()> {
    let home = tempfile::tempdir()?;
    let (home, built) = (home.path(), built.context("no packages were built"));
    match way {
        Way::Archive => try_out(&packages::archive(home, &built?.archive)?),
        Way::Wheel => try_out(&packages::wheel(home, &built?.wheel)?),
        Way::Npm => try_out(&packages::npm(home, &built?.npm)?),
        Way::PreCommit => hooks::check(home, Some(&packages::archive(home, &built?.archive)?)),
        Way::PreCommitRust => hooks::check(home, None),
        Way::Folder => try_out(&cargo::install(home, cargo::from_folder)?),
        Way::Git => try_out(&cargo::install(home, cargo::from_git)?),
        Way::Crates => try_out(&cargo::install(home, cargo::from_packages)?),
    }
}

/// Each binary works in an empty folder, with what it embeds.
fn try_out(bin: &Path) -> Result<()> {
    let cindyjs = peer::install()?;
    let empty = tempfile::tempdir()?;
    let modules: PathBuf =
        cindyjs.ancestors().nth(4).context("CindyJS lies in no node_modules")?.into();
    let expect = |binary: &str, args: &[&str], input: &str, wanted: &str| {
        let mut command = user::command(bin, binary)?;
        command.args(args).current_dir(empty.path()).env("NODE_PATH", &modules);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        child.stdin.take().context("no standard input")?.write_all(input.as_bytes())?;
        let output = child.wait_with_output()?;
        let text = String::from_utf8_lossy(&output.stdout);
        ensure!(
            output.status.success() && text.contains(wanted),
            "{command:?} printed {text:?}, not {wanted:?}"
        );
        Ok(())
    };
    fs::write(empty.path().join("page.md"), "    > 6 * 7\n    < 42\n")?;
    expect("refcheck", &[], "", "1 passed, 0 failed")?;
    expect("refcheck", &["--engine", "cindyjs"], "", "1 passed, 0 failed")?;
    expect("cindy", &["eval", "drawtext([0, 0], \"l\", size->100)", "--png", "text.png"], "", "")?;
    expect(
        "cindy",
        &["eval", "imagergb(\"t\", 261, 200)", "--image", "t=text.png"],
        "",
        "[0, 0, 0, 1]",
    )?;
    expect("cindy", &["repl"], ":help hue\n", "colour wheel")?;
    expect("mathjson", &["repl"], ":help Which\n", "first condition")?;
    expect("sci", &["repl"], ":help cond\n", "conditions in order")
}
