//! Runs generated programs on our interpreter and on CindyJS, and shrinks each disagreement.

mod construction;
mod differences;
mod engines;
mod grammar;
mod program;
mod verdict;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::engines::{Outcome, Peer};
use crate::grammar::Grammar;
use crate::program::Program;
use crate::verdict::Verdict;

/// Compare our CindyScript with CindyJS on generated programs
#[derive(Parser)]
#[command(bin_name = "cargo xtask fuzz")]
struct Args {
    /// The same seed gives the same programs
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many programs to run
    #[arg(long, default_value_t = 10_000)]
    cases: u64,
    /// Stop after so many different disagreements
    #[arg(long, default_value_t = 20)]
    max_findings: usize,
    /// The build of CindyJS
    #[arg(long, hide = true)]
    cindyjs: PathBuf,
    /// The script that makes it an engine
    #[arg(long, hide = true)]
    adapter: PathBuf,
}

fn main() -> Result<ExitCode> {
    let args = Args::parse();
    let mut peer = Peer::start(&args.adapter, &args.cindyjs)?;
    let grammar = Grammar::new(peer.builtins());
    let (mut agreed, mut disagreed) = (0, 0);
    let (mut exempt, mut findings) = (BTreeMap::<_, u64>::new(), BTreeSet::new());
    for case in 0..args.cases {
        let mut random = fastrand::Rng::with_seed(args.seed.rotate_left(32) ^ case);
        let program = grammar.program(&mut random);
        match examine(program, &mut peer)? {
            (Verdict::Agree, _) => agreed += 1,
            (Verdict::Exempt(reason), _) => *exempt.entry(reason).or_default() += 1,
            (Verdict::Disagree, program) => {
                disagreed += 1;
                if findings.insert(program.outline()) {
                    let (_, [ours, theirs]) = judge(&program, &mut peer)?;
                    let (own, other) = ours.first_unlike(&theirs).unwrap_or_default();
                    println!("Case {case}. We give `{own}` for `{other}`.\n");
                    println!("{}{}", program.as_example(), theirs.as_expectations());
                }
                if findings.len() >= args.max_findings {
                    break;
                }
            }
        }
    }
    exempt.iter().for_each(|(reason, count)| println!("{count:>7} exempt: {reason}"));
    println!("{agreed} agreed, {disagreed} disagreed, {} exempt", exempt.values().sum::<u64>());
    Ok(if disagreed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The verdict, and the smallest program that earns it.
fn examine(program: Program, peer: &mut Peer) -> Result<(Verdict, Program)> {
    let (verdict, _) = judge(&program, peer)?;
    if verdict != Verdict::Disagree {
        return Ok((verdict, program));
    }
    let program = shrink(program, peer)?;
    let (_, [ours, theirs]) = judge(&program.with_probes(), peer)?;
    let documented = differences::explaining(&program, &ours, &theirs);
    Ok((documented.map_or(verdict, Verdict::Exempt), program))
}

fn judge(program: &Program, peer: &mut Peer) -> Result<(Verdict, [Outcome; 2])> {
    let ours = engines::ours(program);
    if ours.is_stopped {
        return Ok((Verdict::Exempt("it runs into a limit"), [ours.clone(), ours]));
    }
    let theirs = peer.run(program)?;
    let verdict = match verdict::compare(&ours, &theirs) {
        Verdict::Disagree => excuse(program, peer)?.map_or(Verdict::Disagree, Verdict::Exempt),
        settled => settled,
    };
    Ok((verdict, [ours, theirs]))
}

/// A documented difference may hide in a part of the program, whose value is used up later.
fn excuse(program: &Program, peer: &mut Peer) -> Result<Option<&'static str>> {
    let probed = program.with_probes();
    let ours = engines::ours(&probed);
    Ok(if ours.is_stopped {
        Some("it runs into a limit")
    } else {
        verdict::first_difference(&ours, &peer.run(&probed)?)
    })
}

/// Takes any smaller program that still disagrees, until there is none.
fn shrink(mut program: Program, peer: &mut Peer) -> Result<Program> {
    'smaller: loop {
        for candidate in program.simplifications() {
            if judge(&candidate, peer)?.0 == Verdict::Disagree {
                program = candidate;
                continue 'smaller;
            }
        }
        return Ok(program);
    }
}
