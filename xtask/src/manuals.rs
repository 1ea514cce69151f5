//! `cargo xtask manuals DIR`: other projects' manuals, each of which must give its known counts.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, bail};

use crate::python::Venv;
use crate::{table, tools};

#[derive(clap::Args)]
pub struct Args {
    /// A folder with requirements.txt, package.json, and a README.md whose tables give each
    /// page's counts and the lines of its true failures
    dir: PathBuf,
}

/// The packages that the manuals are about.
pub struct Installed {
    folder: PathBuf,
    venv: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let dir = std::path::absolute(&args.dir)?;
    let (installed, refcheck) = (Installed::new(&dir)?, tools::built("refcheck")?);
    let failures = table::rows(&dir, "Page")?;
    let mut is_well = true;
    for row in table::rows(&dir, "Folder")? {
        let [folder, page, .., passed, failed, skipped] = &row[..] else {
            bail!("a short row: {row:?}")
        };
        let own = failures.iter().filter(|failure| folder.ends_with(&format!("/{}", failure[0])));
        let lines: Vec<_> = own.flat_map(|failure| failure[1].split(", ")).collect();
        let output = installed.command(&refcheck).arg(dir.join(folder).join(page)).output()?;
        let report = String::from_utf8_lossy(&output.stdout);
        let places =
            report.lines().filter_map(|line| line.strip_prefix("FAIL ")?.split("  ").next());
        let found: Vec<_> = places.filter_map(|place| place.rsplit(':').next()).collect();
        let counts = format!("{passed} passed, {failed} failed, {skipped} skipped");
        if report.lines().last() == Some(&counts) && found == lines {
            println!("ok    {folder}: {counts}");
        } else {
            let errors = String::from_utf8_lossy(&output.stderr);
            println!("WRONG {folder}: expected {counts}, on lines {lines:?}\n{errors}{report}");
            is_well = false;
        }
    }
    Ok(if is_well { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

impl Installed {
    pub fn new(dir: &Path) -> Result<Self> {
        let folder = tools::scratch("manuals")?;
        let installed = Self { venv: folder.join("venv"), folder };
        tools::succeed(
            Venv::at(&installed.venv)?.install().arg("-r").arg(dir.join("requirements.txt")),
        )?;
        let manifest = fs::read(dir.join("package.json")).context("cannot read package.json")?;
        fs::write(installed.folder.join("package.json"), manifest)?;
        tools::npm(&installed.folder, &["install"])?;
        Ok(installed)
    }

    /// Runs `program` where imports find the packages.
    pub fn command(&self, program: &Path) -> Command {
        let bin = self.venv.join(if cfg!(windows) { "Scripts" } else { "bin" });
        let mut command = Command::new(program);
        command.current_dir(&self.folder).env("VIRTUAL_ENV", &self.venv).env("LC_ALL", "C.UTF-8");
        command.env("PATH", tools::path_with(&bin)).env_remove("GITHUB_ACTIONS");
        command
    }
}
