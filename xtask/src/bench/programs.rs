//! The tables of benchmark programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Bench;
use super::measure::quickest;

pub fn compare(bench: &Bench, dir: &Path) -> Result<()> {
    let lua = ["lua5.4", "lua54", "lua"]
        .into_iter()
        .find(|name| Command::new(name).arg("-v").output().is_ok());
    let (mut over_cindyjs, mut over_lua) = (Vec::new(), Vec::new());
    println!(
        "| Program | `cindy`, ms | CindyJS ÷ `cindy` | Lua ÷ `cindy` | Node's memory ÷ ours |"
    );
    println!("| --- | ---: | ---: | ---: | ---: |");
    for script in scripts(dir)? {
        let mut commands =
            vec![bench.cindy(&["run".as_ref(), script.as_ref()]), bench.cindyjs("run", &script)];
        let twin = script.with_extension("lua");
        if let Some(lua) = lua.filter(|_| twin.exists()) {
            commands.push_mut(Command::new(lua)).arg(twin);
        }
        let (results, expected) =
            (quickest(&mut commands, bench.runs)?, read(&script.with_extension("out"))?);
        for (result, command) in results.iter().zip(&commands) {
            ensure!(
                result.output == expected,
                "{command:?} printed {:?}, not {expected:?}",
                result.output
            );
        }
        let (ours, theirs) = (&results[0], &results[1]);
        let slowness = results.get(2).map(|lua| lua.milliseconds / ours.milliseconds);
        over_cindyjs.push(theirs.milliseconds / ours.milliseconds);
        over_lua.extend(slowness);
        println!(
            "| {} | {:.0} | {:.1} | {} | {:.1} |",
            name(&script),
            ours.milliseconds,
            theirs.milliseconds / ours.milliseconds,
            slowness.map(|ratio| format!("{ratio:.2}")).unwrap_or_default(),
            theirs.megabytes / ours.megabytes,
        );
    }
    println!("| geometric mean | | {} | {} | |\n", mean(&over_cindyjs, 1), mean(&over_lua, 2));
    if lua.is_none() {
        println!("Lua is not installed, so no twin was run.\n");
    }
    Ok(())
}

pub fn grow(bench: &Bench, dir: &Path) -> Result<()> {
    println!("| Program | n = 100,000, ms | n = 1,000,000 ÷ that |\n| --- | ---: | ---: |");
    for script in scripts(dir)? {
        let sized = |n: u32| {
            let file =
                bench.write(&format!("{n}.cindy"), &format!("n = {n};\n{}", read(&script)?))?;
            anyhow::Ok(bench.cindy(&["run".as_ref(), file.as_ref()]))
        };
        let results = quickest(&mut [sized(100_000)?, sized(1_000_000)?], bench.runs)?;
        let (small, large) = (results[0].milliseconds, results[1].milliseconds);
        println!("| {} | {small:.0} | {:.1} |", name(&script), large / small);
    }
    println!();
    Ok(())
}

fn scripts(dir: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(dir).with_context(|| format!("cannot read {}", dir.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension() == Some("cindy".as_ref()));
    paths.sort();
    ensure!(!paths.is_empty(), "{} has no .cindy files", dir.display());
    Ok(paths)
}

fn read(path: &Path) -> Result<String> {
    let text =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.replace("\r\n", "\n"))
}

fn name(script: &Path) -> String {
    script.file_stem().unwrap_or_default().display().to_string()
}

fn mean(ratios: &[f64], decimals: usize) -> String {
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    if ratios.is_empty() { String::new() } else { format!("{mean:.decimals$}") }
}
