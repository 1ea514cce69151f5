//! The tables of benchmark programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Bench;
use super::measure::quickest;

/// What a program is timed against, with the decimals of the ratio.
const RIVALS: [(&str, usize); 4] = [("CindyJS", 1), ("`--no-jit`", 2), ("Lua", 2), ("LuaJIT", 2)];

pub fn compare(bench: &Bench, dir: &Path) -> Result<()> {
    let luas = [&["lua5.4", "lua54", "lua"][..], &["luajit"]]
        .map(|names| names.iter().find(|name| Command::new(name).arg("-v").output().is_ok()));
    let mut ratios = RIVALS.map(|_| Vec::new());
    let titles = RIVALS.map(|(name, _)| format!("{name} ÷ `cindy`")).join(" | ");
    println!("| Program | `cindy`, ms | {titles} | Node's memory ÷ ours |");
    println!("| --- |{}", " ---: |".repeat(RIVALS.len() + 2));
    for script in scripts(dir)? {
        let twin = Some(script.with_extension("lua")).filter(|twin| twin.exists());
        let [lua, luajit] = luas.map(|lua| {
            let mut command = Command::new(lua?);
            command.arg(twin.as_ref()?);
            Some(command)
        });
        let closures = bench.cindy(&["run".as_ref(), "--no-jit".as_ref(), script.as_ref()]);
        let rivals = [Some(bench.cindyjs("run", &script)), Some(closures), lua, luajit];
        let present = rivals.each_ref().map(Option::is_some);
        let mut commands = vec![bench.cindy(&["run".as_ref(), script.as_ref()])];
        commands.extend(rivals.into_iter().flatten());
        let (results, expected) =
            (quickest(&mut commands, bench.runs)?, read(&script.with_extension("out"))?);
        for (result, command) in results.iter().zip(&commands) {
            ensure!(
                result.output == expected,
                "{command:?} printed {:?}, not {expected:?}",
                result.output
            );
        }
        let (ours, mut theirs) = (&results[0], results[1..].iter());
        print!("| {} | {:.0} |", name(&script), ours.milliseconds);
        for ((is_present, ratios), (_, decimals)) in
            present.into_iter().zip(&mut ratios).zip(RIVALS)
        {
            let result = is_present.then(|| theirs.next()).flatten();
            let ratio = result.map(|result| result.milliseconds / ours.milliseconds);
            print!(" {} |", mean(ratio.as_slice(), decimals));
            ratios.extend(ratio);
        }
        println!(" {:.1} |", results[1].megabytes / ours.megabytes);
    }
    let means: Vec<_> =
        ratios.iter().zip(RIVALS).map(|(ratios, (_, decimals))| mean(ratios, decimals)).collect();
    println!("| geometric mean | | {} | |\n", means.join(" | "));
    for (_, (name, _)) in luas.iter().zip(&RIVALS[2..]).filter(|(lua, _)| lua.is_none()) {
        println!("{name} is not installed, so no twin was run on it.\n");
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
