//! The `run`, `eval`, `check` and `repl` commands, which the binaries of all languages share.

mod args;
mod console;
mod diagnostic;
mod editor;
mod folders;
mod manual;
mod repl;
mod session;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, anyhow};
use args::Command;
pub(crate) use args::NoOptions;
pub(crate) use console::Console;
pub(crate) use diagnostic::{Diagnostic, Source};
pub use manual::Manual;
use refcheck_text::{DecodeError, TextFile};
use session::Session;

use crate::guard::Guard;

/// An interpreter as the front sees it.
pub(crate) trait Language: Sized {
    /// The name of the binary.
    const NAME: &str;
    /// The first line of `--help`.
    const ABOUT: &str;
    /// The language's own flags on `run` and `eval`. `repl` gets their defaults.
    type Options: clap::Args;
    /// The language's own flags on `check`.
    type CheckOptions: clap::Args;

    /// The extensions of the files that `check` looks for in a folder.
    const EXTENSIONS: &[&str] = &[];

    /// What a file is, if that is something else than users may take it for.
    fn refuse(_path: &Path, _bytes: &[u8]) -> Option<&'static str> {
        None
    }

    /// Turns the bytes of a file into text.
    fn decode(bytes: &[u8]) -> Result<TextFile, DecodeError> {
        refcheck_text::decode(bytes)
    }

    /// Makes an interpreter that writes to `console` and polls `stop`. `script` is the file of `run`.
    fn start(
        options: Self::Options,
        script: Option<&Path>,
        console: Console,
        stop: Arc<AtomicBool>,
    ) -> anyhow::Result<Self>;

    /// Runs a text. With `show`, returns the value to print, if there is one.
    ///
    /// When the stop flag was the cause of an error, the front replaces its message.
    fn run(&mut self, source: &Source, show: bool) -> Result<Option<String>, Diagnostic>;

    /// Called after `run` and `eval`, also when the program failed, and at the end of `repl`.
    fn finish(self, _succeeded: bool) -> anyhow::Result<()> {
        Ok(())
    }

    /// What is wrong with some texts, without running them. Any finding makes `check` fail.
    fn check(options: Self::CheckOptions, sources: &[Source], console: &Console)
    -> Vec<Diagnostic>;

    /// Whether a bracket, a string or a comment is still open, so that `repl` reads on.
    fn is_unfinished(text: &str) -> bool;

    /// The built-in and the defined names, for completion.
    fn names(&self) -> Vec<String>;
}

/// The exit status is 0 if all is well, 1 if the program is at fault, and 2 if anything else is.
pub(crate) fn main<L: Language>(manual: Manual) -> ExitCode {
    let command = args::parse::<L>();
    let guard = Guard::new();
    let console = Console::new(guard.alarm());
    let result = dispatch::<L>(command, manual, guard, &console);
    match result.and_then(|succeeded| console.close().map(|()| succeeded)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            console.report(&Diagnostic::error(format!("{error:#}")));
            ExitCode::from(2)
        }
    }
}

fn dispatch<L: Language>(
    command: Command<L::Options, L::CheckOptions>,
    manual: Manual,
    guard: Guard,
    console: &Console,
) -> anyhow::Result<bool> {
    let (source, file, limits, options, show) = match command {
        Command::Run { file, limits, options } => {
            (load::<L>(&file, console)?, Some(file), limits, options, false)
        }
        Command::Eval { code, limits, options } => {
            (console.add_source("<eval>", code), None, limits, options, true)
        }
        Command::Check { files, options } => return check::<L>(options, &files, console),
        Command::Repl { limits } => {
            let mut session = Session::<L>::start(args::defaults()?, None, limits, guard, console)?;
            repl::run(&mut session, manual, console)?;
            return session.finish(true);
        }
    };
    let script = file.as_deref().and_then(as_file);
    let mut session = Session::<L>::start(options, script, limits, guard, console)?;
    let succeeded = session.run(&source, show);
    session.finish(succeeded)
}

fn check<L: Language>(
    options: L::CheckOptions,
    files: &[PathBuf],
    console: &Console,
) -> anyhow::Result<bool> {
    let (mut sources, mut unreadable) = (Vec::new(), None);
    for file in files.iter().flat_map(|path| folders::files(path, L::EXTENSIONS)) {
        match file.and_then(|file| load::<L>(&file, console)) {
            Ok(source) => sources.push(source),
            // The last such error is returned, so that it sets the exit status.
            Err(error) => {
                if let Some(earlier) = unreadable.replace(error) {
                    console.report(&Diagnostic::error(format!("{earlier:#}")));
                }
            }
        }
    }
    let findings = L::check(options, &sources, console);
    findings.iter().for_each(|finding| console.report(finding));
    unreadable.map_or(Ok(findings.is_empty()), Err)
}

/// `None` for `-`, which stands for standard input.
fn as_file(path: &Path) -> Option<&Path> {
    (path != Path::new("-")).then_some(path)
}

/// Reads a program, or standard input for `-`, and makes it known to the console.
pub(crate) fn load<L: Language>(path: &Path, console: &Console) -> anyhow::Result<Source> {
    let (name, bytes) = if as_file(path).is_some() {
        let name = path.display().to_string();
        (name.clone(), std::fs::read(path).context(name)?)
    } else {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
        ("<stdin>".to_owned(), bytes)
    };
    if let Some(reason) = L::refuse(path, &bytes) {
        return Err(anyhow!("{name} {reason}"));
    }
    let file = L::decode(&bytes).map_err(|error| anyhow!("{name}:{error}"))?;
    let doubt = file.assumption().map(|doubt| Diagnostic::warning(format!("{name}:{doubt}")));
    console.explain_errors_with(doubt);
    Ok(console.add_source(name, file.into_text()))
}
