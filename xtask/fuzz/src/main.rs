//! Runs generated programs on our interpreter and on CindyJS, and shrinks each disagreement.

mod applet;
mod construction;
mod differences;
mod engines;
mod grammar;
mod judge;
mod outcome;
mod planted;
mod probes;
mod program;
mod tally;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;

use crate::engines::{AppletTool, CindyJs, Engine, Native};
use crate::grammar::Grammar;
use crate::judge::{Judge, Verdict};
use crate::program::Program;
use crate::tally::Tally;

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
    /// Make applets, and play their events on CindyJS with this Node script
    #[arg(long, value_name = "SCRIPT")]
    applet_tool: Option<PathBuf>,
    /// Stop after so many different disagreements
    #[arg(long, default_value_t = 20)]
    max_findings: usize,
    /// Show the programs that are exempt for a reason with these words
    #[arg(long, value_name = "WORDS")]
    list_exempt: Option<String>,
    /// The build of CindyJS
    #[arg(long, hide = true)]
    cindyjs: PathBuf,
    /// The script that makes it an engine
    #[arg(long, hide = true)]
    adapter: PathBuf,
}

fn main() -> Result<ExitCode> {
    let args = Args::parse();
    let mut peer = CindyJs::start(&args.adapter, &args.cindyjs)?;
    println!("All {} planted faults were found.", planted::check(&mut peer)?);
    let grammar = Grammar::new(peer.builtins());
    let Some(script) = args.applet_tool.clone() else {
        return fuzz(&args, &mut peer, |case| grammar.program(args.seed, case));
    };
    let node_modules = args.cindyjs.ancestors().find(|folder| folder.ends_with("node_modules"));
    let node_modules = node_modules.context("CindyJS is not in a `node_modules`")?.into();
    let mut tool = AppletTool { script, node_modules };
    planted::check_events(&mut tool)?;
    fuzz(&args, &mut tool, |case| grammar.applet(args.seed, case))
}

fn fuzz(args: &Args, peer: &mut dyn Engine, generate: impl Fn(u64) -> Program) -> Result<ExitCode> {
    let mut judge = Judge { ours: &mut Native::default(), theirs: peer };
    let (mut tally, mut findings) = (Tally::default(), BTreeSet::new());
    for case in 0..args.cases {
        let program = generate(case);
        let verdict = judge.verdict(&program)?;
        tally.add(verdict);
        if let (Verdict::Exempt(reason), Some(wanted)) = (verdict, &args.list_exempt)
            && reason.contains(wanted)
        {
            println!("Case {case} is exempt: {reason}.\n\n{}", program.as_example());
        }
        if verdict != Verdict::Disagree {
            continue;
        }
        let program = judge.shrink(program)?;
        if findings.insert(program.outline()) {
            let [ours, theirs] = judge.outcomes(&program)?;
            let (own, other) = ours.first_unlike(&theirs).unwrap_or_default();
            println!("Case {case}. We give `{own}` for `{other}`.");
            println!("{}\n", judge.parting(&program)?.map(|at| at.to_string()).unwrap_or_default());
            println!("{}{}", program.as_example(), theirs.as_expectations());
        }
        if findings.len() >= args.max_findings {
            break;
        }
    }
    println!("{tally}");
    Ok(if tally.has_passed() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
