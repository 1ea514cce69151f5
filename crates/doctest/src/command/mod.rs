//! The `refcheck` command: arguments in, text and files out.

mod args;
mod blessing;
mod check;
mod init;
mod inspect;
mod list;
mod output;
mod terminal;
mod watch;

use std::ops::ControlFlow;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::diagnostic::Diagnostic;
use crate::engine::Registration;
use crate::matcher;
use crate::project::{Entry, Project};
use crate::run::{self, Engines, Event, Painter};
use args::{Cli, Command, PageArgs};
use terminal::Terminal;

/// Runs the command line of this process. The first of `engines` is the default. Without a
/// `painter`, an example with a `picture` pragma fails.
pub fn main(engines: &[Registration], painter: Option<&dyn Painter>) -> ExitCode {
    main_with_server(engines, painter, None)
}

/// The same, with a language `server` for `refcheck lsp`. It is told whether it is to be a worker.
pub fn main_with_server(
    engines: &[Registration],
    painter: Option<&dyn Painter>,
    server: Option<&dyn Fn(bool) -> ExitCode>,
) -> ExitCode {
    let cli = Cli::parse();
    if let (Some(Command::Lsp { worker, .. }), Some(serve)) = (&cli.command, server) {
        return serve(*worker);
    }
    let mut app = App { engines, painter, terminal: Terminal::new(cli.color) };
    let status = app.dispatch(cli).unwrap_or_else(|error| {
        app.terminal.diagnose(&[*error]);
        Status::Trouble
    });
    ExitCode::from(if app.terminal.has_failed() { Status::Trouble } else { status } as u8)
}

/// The exit status. The worse of two is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Well = 0,
    Failed = 1,
    Trouble = 2,
}

type Result<T = Status> = std::result::Result<T, Box<Diagnostic>>;

struct App<'a> {
    engines: &'a [Registration],
    painter: Option<&'a dyn Painter>,
    terminal: Terminal,
}

impl<'a> App<'a> {
    fn dispatch(&mut self, cli: Cli) -> Result {
        match cli.command {
            None => self.check(&cli.check),
            Some(Command::List { pages, selection, json }) => {
                self.list(&pages, &selection, json.as_deref())
            }
            Some(Command::Init { folder }) => self.init(&folder),
            Some(Command::Lint { pages, run_skipped }) => self.lint(&pages, run_skipped),
            Some(Command::Coverage { pages, min, verbose }) => self.coverage(&pages, min, verbose),
            Some(Command::Merge { files, output }) => self.merge(&files, &output),
            Some(Command::Lsp { .. }) => {
                Err(Diagnostic::error("this build has no language server").into())
            }
            Some(Command::Completions { shell }) => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "refcheck", &mut script);
                self.terminal.data(&script);
                Ok(Status::Well)
            }
            Some(Command::ServePattern) => {
                self.terminal.data(matcher::serve().map_err(Diagnostic::error)?.as_bytes());
                Ok(Status::Well)
            }
        }
    }

    fn project(&self, pages: &PageArgs) -> Project<'a> {
        Project::new(self.engines, pages.overrides())
    }

    /// Works on `entries` in parallel while progress shows, and receives the results in order.
    fn for_each_page<T: Send>(
        &mut self,
        pages: &PageArgs,
        entries: &[Entry],
        work: impl Fn(&Engines, &Entry) -> T + Sync,
        mut receive: impl FnMut(&mut Terminal, &Entry, T) -> ControlFlow<()>,
    ) -> Result<()> {
        let terminal = &mut self.terminal;
        terminal.start_clock();
        let size = |entry: &Entry| entry.path.metadata().map_or(0, |file| file.len());
        let done = run::in_order(entries, pages.jobs(), size, work, |event| match event {
            Event::Done(entry, result) => receive(terminal, entry, result),
            Event::Progress(done) => {
                terminal.progress(done, entries.len());
                ControlFlow::Continue(())
            }
        });
        done.map_err(|error| Diagnostic::error(format!("cannot start a thread: {error}")).into())
    }
}
