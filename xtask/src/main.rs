//! The project's own tasks, one module each.

mod bench;
mod browser;
mod conformance;
mod dist;
mod docs;
mod doctest;
mod drivers;
mod faults;
mod fuzz;
mod install_check;
mod lint;
mod manuals;
mod neovim;
mod peer;
mod python;
mod table;
mod tiers;
mod tools;
mod vscode;

use std::process::ExitCode;

use clap::Parser;

/// The project's own tasks
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run refcheck, on ref-docs unless a path is given
    #[command(disable_help_flag = true)]
    Doctest(doctest::Args),
    /// Run pages from outside the project
    Conformance(conformance::Args),
    /// Check the commands in our README and docs (needs Python, Node and bash)
    Docs,
    /// Test the engines for Python, Node and the shell (needs those)
    Drivers,
    /// Try the language server in a real editor (needs Neovim 0.11 and Python)
    Neovim,
    /// Hold other projects' manuals against their known counts (needs Python, Node and cmark)
    Manuals(manuals::Args),
    /// Hold small inputs against the results that their README states
    Faults(faults::Args),
    /// Run our manuals on the real CindyJS and Compute Engine (needs Node and npm)
    Peer(peer::Args),
    /// Compare us with CindyJS on generated programs (needs Node and npm)
    #[command(disable_help_flag = true)]
    Fuzz(fuzz::Args),
    /// Compare machine code with closures on generated programs
    #[command(disable_help_flag = true)]
    Tiers(tiers::Args),
    /// Time a release build against CindyJS and Lua (needs Node and npm)
    Bench(bench::Args),
    /// Test pictures and the HTML report in Chromium (needs Node and npm)
    Browser,
    /// Install in each way, and try the binaries in an empty folder (needs Python, Node and git)
    InstallCheck(install_check::Args),
    /// Build an archive, a wheel and an npm package in target/dist (needs Python)
    Dist(dist::Args),
    /// Test the VS Code extension, and pack it in target/dist (needs Node and npm)
    Vscode,
    /// Run ESLint, ruff and mypy (needs Python and Node)
    Lint,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Doctest(args) => doctest::run(&args),
        Task::Conformance(args) => conformance::run(&args),
        Task::Docs => docs::run(),
        Task::Drivers => drivers::run(),
        Task::Neovim => neovim::run(),
        Task::Manuals(args) => manuals::run(&args),
        Task::Faults(args) => faults::run(&args),
        Task::Peer(args) => peer::run(&args),
        Task::Fuzz(args) => fuzz::run(&args),
        Task::Tiers(args) => tiers::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::InstallCheck(args) => install_check::run(&args),
        Task::Dist(args) => dist::run(&args),
        Task::Vscode => vscode::run(),
        Task::Lint => lint::run(),
        Task::Browser => browser::run(),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
