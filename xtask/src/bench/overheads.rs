//! What it costs to start, to read a long script, and to run a manual.

use std::env::consts::EXE_EXTENSION;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use super::measure::quickest;
use super::{Bench, binary};
use crate::{neovim, tools};

pub fn measure(bench: &Bench, pages: Option<&Path>) -> Result<()> {
    println!("| Measure | Result |\n| --- | ---: |");
    println!(
        "| Start-up of `cindy eval 1`, beyond an empty Rust program | {:.1} ms |",
        start_up(bench)?
    );
    println!(
        "| CindyJS parsing 1 MB ÷ `cindy` starting, parsing and compiling it | {:.1} |",
        parsing(bench)?
    );
    if let Some(pages) = pages {
        println!(
            "| `refcheck` on the pages with CindyJS ÷ with our engine | {:.1} |",
            manual(bench, pages)?
        );
    }
    if neovim::is_installed() {
        let time = neovim::play(binary("refcheck").get_program().as_ref(), "latency.lua")?;
        println!(
            "| From an edit in Neovim to its diagnostic, on a page of 1,000 lines | {time} ms |"
        );
    }
    Ok(())
}

fn start_up(bench: &Bench) -> Result<f64> {
    let source = bench.write("empty.rs", "fn main() {}")?;
    let empty = source.with_extension(EXE_EXTENSION);
    ensure!(
        tools::status(Command::new("rustc").arg("-O").arg(&source).arg("-o").arg(&empty))?
            .success(),
        "rustc failed"
    );
    let results = quickest(
        &mut [bench.cindy(&["eval".as_ref(), "1".as_ref()]), Command::new(empty)],
        50 * bench.runs,
    )?;
    Ok(results[0].milliseconds - results[1].milliseconds)
}

/// CindyJS reports the time of its parser alone.
fn parsing(bench: &Bench) -> Result<f64> {
    let mut text = String::new();
    for k in 0.. {
        text += &format!(
            "step{k}(p, t) := (regional(q); q = p + t * [cos({k}°), sin({k}°)]; // on we go\n  \
             if(|q| < {k}.5 & q.x != 0, draw(p, q, color->hue(t / 7)), println(\"far: \" + q_1)); q);\n"
        );
        if text.len() >= 1_000_000 {
            break;
        }
    }
    let script = bench.write("long.cindy", &text)?;
    let mut commands =
        [bench.cindy(&["run".as_ref(), script.as_ref()]), bench.cindyjs("parse", &script)];
    let results = quickest(&mut commands, bench.runs)?;
    Ok(results[1].output.trim().parse::<f64>()? / results[0].milliseconds)
}

fn manual(bench: &Bench, pages: &Path) -> Result<f64> {
    let mut build = OsString::from("path=");
    build.push(&bench.cindyjs);
    let mut commands = [binary("refcheck"), binary("refcheck")];
    commands[1].args(["--engine", "cindyjs", "--set"]).arg(build);
    commands.iter_mut().for_each(|command| _ = command.arg(pages).stderr(Stdio::null()));
    let results = quickest(&mut commands, 3 * bench.runs)?;
    Ok(results[1].milliseconds / results[0].milliseconds)
}
