//! Runs generated programs with closures alone and with everything compiled, and compares the two.

mod grammar;
mod program;
mod record;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use cindyscript::Jit;
use clap::Parser;

use crate::program::Node;
use crate::record::Watchdog;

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
    /// Print each program before it runs, to find one that crashes
    #[arg(long)]
    verbose: bool,
}

enum Verdict {
    /// With the count of pieces of machine code.
    Same(usize),
    /// The first lines that differ.
    Different(String, String),
    /// Its values grow so fast that even closures do not finish.
    Explodes,
}

const MAX_REPORTS: u64 = 5;

fn main() -> ExitCode {
    let (args, watchdog, start) = (Args::parse(), Watchdog::new(), Instant::now());
    let (mut same, mut different, mut exploded, mut compilations) = (0, 0, 0, 0);
    for seed in args.seed..args.seed + args.cases {
        let parts = program::generate(seed);
        let judge = |parts: &[Node]| judge(&watchdog, parts, seed % 8 == 0);
        if args.verbose {
            println!("// {seed}\n{}", scripts(&parts).join(";\n"));
        }
        match judge(&parts) {
            Verdict::Same(count) => (same, compilations) = (same + 1, compilations + count),
            Verdict::Explodes => exploded += 1,
            Verdict::Different(..) => {
                different += 1;
                let parts =
                    program::shrink(parts, |parts| matches!(judge(parts), Verdict::Different(..)));
                println!("Program {seed}, shrunk:");
                parts.iter().for_each(|part| println!("  {part};"));
                if let Verdict::Different(closures, native) = judge(&parts) {
                    println!("closures:     {closures}\nmachine code: {native}\n");
                }
            }
        }
        if different == MAX_REPORTS
            || args.seconds.is_some_and(|limit| start.elapsed().as_secs() >= limit)
        {
            break;
        }
    }
    println!(
        "{same} programs agree, in {compilations} pieces of machine code. {different} differ, and {exploded} were too slow to compare."
    );
    let has_checked = compilations >= same && exploded <= same / 10 && same > 0;
    if !has_checked {
        println!("error: too little was compared");
    }
    ExitCode::from(u8::from(different > 0 || !has_checked))
}

fn scripts(parts: &[Node]) -> Vec<String> {
    let parts = parts.iter().map(Node::to_string);
    [grammar::PRELUDE.into()].into_iter().chain(parts).chain([grammar::ENDING.into()]).collect()
}

fn judge(watchdog: &Watchdog, parts: &[Node], has_block_scope: bool) -> Verdict {
    let run = |jit, patience| watchdog.run(&scripts(parts), jit, has_block_scope, patience);
    let Some((expected, _)) = run(Jit::Off, Duration::from_millis(200)) else {
        return Verdict::Explodes;
    };
    let (found, compilations) =
        run(Jit::Always, Duration::from_secs(60)).unwrap_or(("it hangs".into(), 0));
    if found == expected {
        return Verdict::Same(compilations);
    }
    let lines =
        |record: &str| record.lines().chain(["the end"]).map(str::to_owned).collect::<Vec<_>>();
    let first =
        lines(&expected).into_iter().zip(lines(&found)).find(|(a, b)| a != b).unwrap_or_default();
    Verdict::Different(first.0, first.1)
}
