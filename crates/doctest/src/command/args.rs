//! The command line. `docs/refcheck.md` is its reference.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ColorChoice, Parser, Subcommand};
use serde_json::Value;

use crate::example::{self, parse_tolerance};
use crate::json5::parse_json5;
use crate::project::{self, Collection, Globs, Overrides};
use crate::shard::Shard;
use crate::{format, matcher};

const EXIT_STATUS: &str = "\
Exit status:
  0  all is well
  1  an example failed, or lint or coverage found something
  2  wrong usage, an unreadable or malformed page, or no example ran";

/// Runs the examples in a manual's pages, and compares what they do with what the pages say
#[derive(Parser)]
#[command(name = "refcheck", version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub check: CheckArgs,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Output"
    )]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Look at the pages under a folder, run nothing, and write a refcheck.toml for them
    Init {
        /// The folder
        #[arg(default_value = ".")]
        folder: PathBuf,
    },
    /// Print the examples without running them
    List {
        #[command(flatten)]
        pages: PageArgs,
        #[command(flatten)]
        selection: SelectionArgs,
        /// Write the examples as JSON, to standard output unless FILE is given
        #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "-")]
        json: Option<PathBuf>,
    },
    /// Find what pages promise and nobody checks
    Lint {
        #[command(flatten)]
        pages: PageArgs,
        /// Look for stale skips also with engines that run code outside the sandbox
        #[arg(long)]
        run_skipped: bool,
    },
    /// Hold the engine's builtins against the pages
    Coverage {
        #[command(flatten)]
        pages: PageArgs,
        /// Fail if checked examples call less than this share of the builtins
        #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
        min: Option<f64>,
        /// Also list the builtins that are called
        #[arg(short, long)]
        verbose: bool,
    },
    /// Join the JSON reports of all shards into one verdict
    Merge {
        /// The JSON reports, one for each shard
        #[arg(required = true, value_name = "REPORT")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        output: OutputArgs,
    },
    /// Serve an editor over standard input and output
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long = "stdio")]
        _stdio: bool,
        #[arg(long, hide = true)]
        worker: bool,
    },
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    #[command(name = matcher::SUBCOMMAND, hide = true)]
    ServePattern,
}

#[derive(Args)]
pub(super) struct CheckArgs {
    #[command(flatten)]
    pub pages: PageArgs,
    #[command(flatten)]
    pub selection: SelectionArgs,
    /// Let numbers differ by this much, absolutely or relatively
    #[arg(long, value_name = "X", value_parser = parse_tolerance)]
    pub tolerance: Option<f64>,
    /// Also run skipped examples, and pages with no expectation
    #[arg(long)]
    pub run_skipped: bool,
    /// Stop at the first failure
    #[arg(long)]
    pub fail_fast: bool,
    /// Keep running, and rerun the pages that change
    #[arg(long, help_heading = "Authoring", conflicts_with_all = ["shard", "update_baseline"])]
    pub watch: bool,
    /// Rewrite expectations to what the engine does
    #[arg(long, help_heading = "Authoring", conflicts_with_all = ["run_skipped", "baseline", "fail_fast"])]
    pub bless: bool,
    /// Print the diff of --bless, and write nothing
    #[arg(long, help_heading = "Authoring", requires = "bless")]
    pub dry_run: bool,
    /// Ask about each change of --bless
    #[arg(long, help_heading = "Authoring", requires = "bless", conflicts_with = "dry_run")]
    pub review: bool,
    #[command(flatten)]
    pub output: OutputArgs,
}

#[derive(Args)]
pub(super) struct PageArgs {
    /// Pages, or folders to search for them; PATH:LINE is one example [default: .]
    #[arg(value_name = "PATH[:LINE]")]
    paths: Vec<PathBuf>,
    /// Use this engine in place of the page's, or A+B for a page that has blocks of both; give it
    /// several times to compare engines
    #[arg(long, value_name = "NAME")]
    pub engine: Vec<String>,
    /// Read examples as markers, session, comments or pairs, or as A+B [default: the engine's]
    #[arg(long, value_name = "NAME", value_parser = parse_format)]
    format: Option<String>,
    /// Leave out the pages and folders that match, as a line of .gitignore would
    #[arg(long, value_name = "GLOB", value_parser = parse_glob)]
    exclude: Vec<String>,
    /// Set an option of the engine; the value is JSON5, or else plain text
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_option)]
    pub set: Vec<(String, Value)>,
    /// The time that one example may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_timeout)]
    pub timeout: Option<Duration>,
    /// The memory that one example may take [default: 2048]
    #[arg(long, value_name = "MB", value_parser = parse_memory)]
    pub memory_limit: Option<usize>,
    /// How many pages to work on at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub(super) struct SelectionArgs {
    /// Take only examples whose page, heading or input matches
    #[arg(long, value_name = "REGEX", value_parser = Filter::parse)]
    pub filter: Option<Filter>,
    /// Take only the K-th of N parts of the pages
    #[arg(long, value_name = "K/N")]
    pub shard: Option<Shard>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// Show every example, and each skip with its reason
    #[arg(short, long)]
    pub verbose: bool,
    /// Accept the failures that this file lists
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Write the failures of this run to the baseline
    #[arg(long, requires = "baseline")]
    pub update_baseline: bool,
    /// Write JUnit XML; as for each report, `-` is standard output
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Write the JSON report, which `merge` reads
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Write TAP
    #[arg(long, value_name = "FILE")]
    pub tap: Option<PathBuf>,
    /// Write a job summary in Markdown
    #[arg(long, value_name = "FILE")]
    pub markdown: Option<PathBuf>,
    /// Write a self-contained HTML report
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
}

#[derive(Clone)]
pub(super) struct Filter {
    pub text: String,
    pub regex: regress::Regex,
}

impl Filter {
    fn parse(text: &str) -> Result<Self, String> {
        // JavaScript has no inline flags, but this one is everybody's habit.
        let (source, flags) = text.strip_prefix("(?i)").map_or((text, ""), |rest| (rest, "i"));
        let regex = regress::Regex::with_flags(source, flags).map_err(|error| error.to_string())?;
        Ok(Self { text: text.into(), regex })
    }
}

impl PageArgs {
    pub(super) fn collect(&self) -> Collection {
        project::collect(&self.paths(), &Globs::try_from(self.exclude.clone()).unwrap_or_default())
    }

    fn paths(&self) -> Vec<PathBuf> {
        if !self.paths.is_empty() {
            return self.paths.clone();
        }
        vec![std::env::var_os("REFCHECK_PATH").unwrap_or(".".into()).into()]
    }

    /// A command's name that was taken for a path, since a flag came before it.
    pub(super) fn misplaced_command(&self) -> Option<&str> {
        let missing = self.paths.iter().filter(|path| !path.exists());
        missing.filter_map(|path| path.to_str()).find(|name| Command::has_subcommand(name))
    }

    pub(super) fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    pub(super) fn overrides(&self) -> Overrides {
        let mut engines = Vec::new();
        for name in &self.engine {
            if !engines.contains(name) {
                engines.push(name.clone());
            }
        }
        Overrides {
            engines,
            format: self.format.clone(),
            options: self.set.clone(),
            timeout: self.timeout,
            memory: self.memory_limit,
        }
    }
}

fn parse_option(text: &str) -> Result<(String, Value), &'static str> {
    let pair = text.split_once('=').filter(|(key, _)| !key.is_empty());
    let (key, value) = pair.ok_or("write KEY=VALUE")?;
    Ok((key.into(), parse_json5(value).unwrap_or_else(|_| value.into())))
}

fn parse_format(text: &str) -> Result<String, String> {
    format::named(text).map(|_| text.into())
}

fn parse_glob(text: &str) -> Result<String, ignore::Error> {
    Globs::try_from(vec![text.into()]).map(|_| text.into())
}

fn parse_timeout(text: &str) -> Result<Duration, &'static str> {
    example::seconds(text.parse().unwrap_or(0.0))
}

fn parse_memory(text: &str) -> Result<usize, &'static str> {
    project::megabytes(text.parse().unwrap_or(0))
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok();
    percent.filter(|percent| (0.0..=100.0).contains(percent)).ok_or("write a number from 0 to 100")
}
