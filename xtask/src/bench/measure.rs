//! The time and the memory of a process.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

pub struct Measurement {
    pub milliseconds: f64,
    pub megabytes: f64,
    pub output: String,
}

/// Runs the commands in turns, so that a slow spell of the machine hits all of them, and keeps the
/// quickest run of each.
pub fn quickest(commands: &mut [Command], runs: u32) -> Result<Vec<Measurement>> {
    quickest_up_to(0, commands, runs)
}

/// The same for checks of pages with true failures, which end with status 1.
pub fn quickest_of_any_verdict(commands: &mut [Command], runs: u32) -> Result<Vec<Measurement>> {
    quickest_up_to(1, commands, runs)
}

fn quickest_up_to(status: i32, commands: &mut [Command], runs: u32) -> Result<Vec<Measurement>> {
    let once = |command: &mut Command| once(command, status);
    let mut best = commands.iter_mut().map(once).collect::<Result<Vec<_>>>()?;
    for _ in 1..runs {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let next = once(command)?;
            if next.milliseconds < best.milliseconds {
                *best = next;
            }
        }
    }
    Ok(best)
}

fn once(command: &mut Command, worst: i32) -> Result<Measurement> {
    let (start, mut output) = (Instant::now(), String::new());
    let mut child = command
        .stdout(Stdio::piped())
        .spawn()
        .with_context(|| format!("cannot start {command:?}"))?;
    child.stdout.take().context("the process has no output")?.read_to_string(&mut output)?;
    let end = child.wait4()?;
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    let is_well = end.status.code().is_some_and(|code| code <= worst);
    ensure!(is_well, "{command:?} failed: {}", end.status);
    Ok(Measurement {
        milliseconds,
        megabytes: end.rusage.maxrss as f64 / 1e6,
        output: output.replace("\r\n", "\n"),
    })
}
