//! Runs programs as on the machine of someone who has no Rust.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::tools;

const NEEDED: [&str; 6] = ["bash", "git", "node", "npm", "python3", "sh"];

/// The program `name` in the folder `bin`, which comes first on its path.
pub fn command(bin: &Path, name: &str) -> Result<Command> {
    let endings = if cfg!(windows) { &[".exe", ".cmd"][..] } else { &[""] };
    let mut files = endings.iter().map(|ending| bin.join(format!("{name}{ending}")));
    let program =
        files.find(|file| file.exists()).with_context(|| format!("{name} is not installed"))?;
    let mut command = Command::new(program);
    command.env("PATH", path(bin)?).env_remove("GITHUB_ACTIONS");
    Ok(command)
}

/// `bin`, and our path without Rust and without another refcheck.
pub fn path(bin: &Path) -> Result<OsString> {
    let mut folders = vec![bin.to_owned()];
    for folder in env::split_paths(&env::var_os("PATH").unwrap_or_default()) {
        let has = |name: &str| folder.join(format!("{name}{EXE_SUFFIX}")).exists();
        if !["cargo", "rustc", "refcheck"].into_iter().any(has) {
            folders.push(folder);
        } else if cfg!(unix) {
            // A system's Rust lies beside programs that are still needed.
            let links = std::path::absolute(tools::scratch("install-check/bin")?)?;
            for name in NEEDED.into_iter().filter(|name| has(name)) {
                _ = std::fs::remove_file(links.join(name));
                #[cfg(unix)]
                std::os::unix::fs::symlink(folder.join(name), links.join(name))?;
            }
            folders.push(links);
        }
    }
    Ok(env::join_paths(folders)?)
}

/// Runs `command`, which must end with `code` and print each of `wanted`.
pub fn expect(command: &mut Command, code: i32, wanted: &[&str]) -> Result<()> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.code() == Some(code) && wanted.iter().all(|part| text.contains(part)),
        "{command:?} should end with {code} and print {wanted:?}, but gave {}:\n{text}",
        output.status
    );
    Ok(())
}
