//! Other projects' manuals, against the tools that their authors would use.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Result;

use super::measure::quickest_of_any_verdict;
use super::{Bench, binary};
use crate::manuals::Installed;
use crate::{table, tools};

pub fn compare(bench: &Bench, dir: &Path) -> Result<()> {
    let dir = std::path::absolute(dir)?;
    let (installed, rows) = (Installed::new(&dir)?, table::rows(&dir, "Folder")?);
    let pages = |kind: &str| -> Vec<PathBuf> {
        let own = rows.iter().filter(|row| row[0].starts_with(kind));
        own.map(|row| dir.join(&row[0]).join(&row[1])).collect()
    };
    let refcheck = || installed.command(binary("refcheck").get_program().as_ref());
    let python = |arguments: &[&str]| {
        let mut python = installed.command(Path::new("python"));
        python.arg(tools::root().join("xtask/src/bench/peers.py")).args(arguments);
        python
    };
    let ratio = |mut commands: [Command; 2], kind: &str| -> Result<f64> {
        commands.iter_mut().for_each(|command| _ = command.args(pages(kind)).stderr(Stdio::null()));
        let results = quickest_of_any_verdict(&mut commands, 5 * bench.runs)?;
        Ok(results[0].milliseconds / results[1].milliseconds)
    };
    println!("| Measure | Result |\n| --- | ---: |");
    let doctest = ratio([python(&["doctest"]), refcheck()], "python/")?;
    println!("| `doctest` on all Python pages in one process ÷ `refcheck` | {doctest:.2} |");
    let pairs = ratio([python(&["cmark"]), refcheck()], "pairs/")?;
    println!("| A Python loop that starts `cmark` for each example ÷ `refcheck` | {pairs:.2} |\n");
    Ok(())
}
