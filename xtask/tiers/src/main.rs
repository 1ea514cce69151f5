//! Runs generated programs with closures alone and with machine code, and compares the two.

mod grammar;
mod judge;
mod node;
mod program;
mod record;
mod tally;
mod watchdog;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use crate::judge::{Judge, Verdict};
use crate::program::Program;
use crate::tally::Tally;

/// Compares machine code with closures on generated programs
#[derive(Parser)]
#[command(bin_name = "cargo xtask tiers")]
struct Args {
    /// The number of the first program
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many programs to run
    #[arg(long, default_value_t = 1000)]
    cases: u64,
    /// Stop after so many seconds
    #[arg(long)]
    seconds: Option<u64>,
    /// Stop after so many programs that differ
    #[arg(long, default_value_t = 5)]
    max_findings: u64,
    /// Print each program before it runs, to find one that crashes
    #[arg(long)]
    verbose: bool,
}

/// A long run says so often how far it has come, since a crash cannot.
const MILESTONE: u64 = 50_000;

fn main() -> ExitCode {
    let (args, judge, start) = (Args::parse(), Judge::new(), Instant::now());
    let mut tally = Tally::default();
    for seed in (args.seed..=u64::MAX).take(args.cases as usize) {
        let program = Program::generate(seed);
        if args.verbose {
            println!("// Program {seed}\n{program}");
        }
        let verdict = judge.verdict(&program);
        if let Verdict::Different { .. } = verdict {
            report(seed, program, &judge);
        }
        tally.add(&verdict);
        if (seed - args.seed + 1).is_multiple_of(MILESTONE) {
            eprintln!("Up to program {seed}: {tally}");
        }
        let is_late = args.seconds.is_some_and(|limit| start.elapsed().as_secs() >= limit);
        if is_late || tally.different >= args.max_findings {
            break;
        }
    }
    println!("{tally}");
    ExitCode::from(u8::from(!tally.has_passed()))
}

fn report(seed: u64, program: Program, judge: &Judge) {
    let program = judge.shrink(program);
    print!("// Program {seed}, shrunk\n{program}");
    if let Verdict::Different { closures, native } = judge.verdict(&program) {
        println!("// closures:     {closures}\n// machine code: {native}\n");
    }
}
