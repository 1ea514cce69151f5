//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, FromArgMatches, Subcommand};

use super::Language;
use crate::guard::Budget;

#[derive(Subcommand)]
pub(super) enum Command<Options: Args, CheckOptions: Args> {
    /// Run a program
    Run {
        /// The program, with any extension, or `-` for standard input
        file: PathBuf,
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        limits: Limits,
    },
    /// Run code from the command line, and print its value
    Eval {
        /// The code
        #[arg(allow_hyphen_values = true)]
        code: String,
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        limits: Limits,
    },
    /// Report errors in programs without running them
    Check {
        /// The programs, or `-` for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        options: CheckOptions,
    },
    /// Run commands one by one, and print their values
    Repl {
        #[command(flatten)]
        limits: Limits,
    },
}

// For a language without flags of its own.
#[derive(Args)]
pub(crate) struct NoOptions {}

#[derive(Args)]
pub(super) struct Limits {
    /// Stop a program, or a command of the REPL, after this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop a program that holds more memory than this
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    #[arg(default_value_t = (refcheck_doctest::Limits::default().memory >> 20) as u32)]
    memory_limit: u32,
}

impl From<Limits> for Budget {
    fn from(limits: Limits) -> Self {
        Self {
            time: limits.timeout,
            memory: (limits.memory_limit as usize).saturating_mul(1 << 20),
        }
    }
}

/// Exits on wrong usage, `--help` and `--version`.
pub(super) fn parse<L: Language>() -> Command<L::Options, L::CheckOptions> {
    let command =
        Command::<L::Options, L::CheckOptions>::augment_subcommands(clap::Command::new(L::NAME))
            .about(L::ABOUT)
            .version(env!("CARGO_PKG_VERSION"))
            .after_help(
                "Exit status: 0 all is well, 1 the program failed, 2 wrong usage or a bad file.",
            )
            .subcommand_required(true)
            .arg_required_else_help(true);
    Command::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit())
}

/// The options when no flag is given.
pub(super) fn defaults<Options: Args>() -> Result<Options, clap::Error> {
    let command = Options::augment_args(clap::Command::new("repl"));
    Options::from_arg_matches(&command.try_get_matches_from(["repl"])?)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}
