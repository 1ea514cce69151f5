//! `cargo xtask faults DIR`: small inputs that once went wrong, each with its right result.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Result, bail};
use walkdir::WalkDir;

use crate::{table, tools};

#[derive(clap::Args)]
pub struct Args {
    /// A folder whose README.md has a table of arguments, exit statuses and texts in the output
    dir: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let (refcheck, original) = (tools::built("refcheck")?, files(&args.dir)?);
    let mut is_well = true;
    for row in table::rows(&args.dir, "Arguments")? {
        let [arguments, status, text] = &row[..] else { bail!("a row needs three cells: {row:?}") };
        // On a copy, since a blessing that goes wrong would damage the input.
        let copy = tempfile::tempdir()?;
        for (name, bytes) in &original {
            let path = copy.path().join(name);
            path.parent().map(fs::create_dir_all).transpose()?;
            fs::write(path, bytes)?;
        }
        let mut command = Command::new(&refcheck);
        command.args(arguments.split(' ')).current_dir(&copy).env_remove("GITHUB_ACTIONS");
        let output = command.output()?;
        let said = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
        let is_intact = files(copy.path())? == original;
        if output.status.code() == status.parse().ok() && said.contains(text) && is_intact {
            println!("ok    {arguments}");
        } else {
            println!("WRONG {arguments}: expected status {status}, `{text}` and no change\n{said}");
            is_well = false;
        }
    }
    Ok(if is_well { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn files(folder: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.is_file() {
            files.push((path.strip_prefix(folder)?.into(), fs::read(&path)?));
        }
    }
    Ok(files)
}
