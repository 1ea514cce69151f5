//! Each page of `ref-docs` is a test, named after its path.

use std::path::Path;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Failed, Trial};
use walkdir::WalkDir;

fn main() -> ExitCode {
    let files = WalkDir::new("ref-docs").sort_by_file_name().into_iter();
    let pages = files.map(|file| file.expect("ref-docs is readable").into_path()).filter(|path| {
        // An index may have no examples. Any other page without them is a fault.
        path.extension().is_some_and(|extension| extension == "md")
            && (!path.ends_with("README.md") || has_examples(path))
    });
    let trials = pages.map(|page| Trial::test(page.display().to_string(), move || check(&page)));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn refcheck() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_refcheck"));
    command.env("REFCHECK_COMMAND", "cargo xtask doctest");
    command
}

fn has_examples(page: &Path) -> bool {
    let listing = refcheck().arg("list").arg(page).output().expect("refcheck starts");
    !listing.status.success() || !listing.stdout.is_empty()
}

/// A warning fails the test too, since it may be about an example that was not read.
fn check(page: &Path) -> Result<(), Failed> {
    let output = refcheck().arg(page).output()?;
    if output.status.success() && output.stderr.is_empty() {
        return Ok(());
    }
    Err(format!("\n{}", String::from_utf8_lossy(&[output.stderr, output.stdout].concat())).into())
}
