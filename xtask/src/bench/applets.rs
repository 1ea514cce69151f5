//! The table of animated applets.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Bench;
use super::measure::quickest;

/// `tool` plays an applet on CindyJS, and takes `--event` and `--trace` as `cindy run` does.
pub fn compare(bench: &Bench, dir: &Path, tool: &Path) -> Result<()> {
    let entries = fs::read_dir(dir).with_context(|| format!("cannot read {}", dir.display()))?;
    let mut pages = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    let is_animated = |html: String| html.contains("cstick") || html.contains("behavior");
    pages.retain(|path| {
        path.extension() == Some("html".as_ref()) && fs::read_to_string(path).is_ok_and(is_animated)
    });
    pages.sort();
    ensure!(!pages.is_empty(), "{} has no animated applet", dir.display());
    let modules = bench.cindyjs.ancestors().nth(4).context("CindyJS is in no package")?;

    println!("| Applet | `cindy`, ms | CindyJS ÷ `cindy` | Our memory at 20,000 ticks ÷ at 200 |");
    println!("| --- | ---: | ---: | ---: |");
    for page in pages {
        let play = |mut command: Command, ticks: u32| {
            command
                .arg(&page)
                .args(["--trace", "--event", "play", "--event"])
                .arg(format!("tick {ticks}"));
            command
        };
        let mut node = Command::new("node");
        node.env("NODE_PATH", modules).arg(tool).stderr(std::process::Stdio::null());
        let cindy = || bench.cindy(&["run".as_ref()]);
        let results = quickest(
            &mut [play(cindy(), 200), play(node, 200), play(cindy(), 20_000)],
            bench.runs,
        )?;
        let [ours, theirs, long] = &results[..] else { unreachable!("there are three commands") };
        // Long paths part by rounding, so the values are left to `tests/applets`.
        let lines = [ours, theirs].map(|result| result.output.lines().count());
        ensure!(lines[0] == lines[1], "{} gives {lines:?} lines on the two", page.display());
        println!(
            "| {} | {:.1} | {:.0} | {:.2} |",
            page.file_stem().unwrap_or_default().display(),
            ours.milliseconds,
            theirs.milliseconds / ours.milliseconds,
            long.megabytes / ours.megabytes,
        );
    }
    println!();
    Ok(())
}
