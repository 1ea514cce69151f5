//! `cargo xtask neovim`: the language server in a real editor, set up as `docs/editors.md` says.

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};

use crate::tools;

pub fn run() -> Result<ExitCode> {
    print!("{}", play(&tools::built("refcheck")?, "session.lua")?);
    Ok(ExitCode::SUCCESS)
}

/// An older one would take the script for a file to edit, and wait.
pub fn is_installed() -> bool {
    let test = "if has('nvim-0.11') | quit | else | cquit | endif";
    let mut neovim = Command::new("nvim");
    neovim
        .args(["--headless", "--clean", "-c", test])
        .output()
        .is_ok_and(|run| run.status.success())
}

/// What one of the scripts beside this file prints, in an empty folder and with that `refcheck`.
pub fn play(refcheck: &Path, script: &str) -> Result<String> {
    ensure!(is_installed(), "this needs Neovim 0.11 or later");
    let (folder, page) =
        (tempfile::tempdir()?, fs::read_to_string(tools::root().join("docs/editors.md"))?);
    let setup = page.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next());
    fs::write(folder.path().join("init.lua"), setup.context("the page has no set-up for Neovim")?)?;
    let binaries = std::path::absolute(refcheck.parent().context("a binary lies in a folder")?)?;
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-l"]);
    neovim.arg(tools::root().join("xtask/src/neovim").join(script)).current_dir(&folder);
    neovim.env("PATH", tools::path_with(&binaries)).env("XDG_STATE_HOME", folder.path());
    let output = neovim.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{script} failed in Neovim");
    Ok(String::from_utf8_lossy(&output.stdout).into())
}
