//! Standard output and standard error.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anstream::{AutoStream, ColorChoice};

use crate::diagnostic::Diagnostic;
use crate::files;
use crate::report::github;

const QUIET_TIME: Duration = Duration::from_secs(1);
const REDRAW_TIME: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

pub(super) struct Terminal {
    color: ColorChoice,
    /// Whether a report file has taken standard output, which moves the usual report.
    pub stdout_is_taken: bool,
    /// The root of the repository, under GitHub Actions.
    github_checkout: Option<PathBuf>,
    /// The diagnostics that have been shown, since one cause may stop many pages.
    shown: HashSet<String>,
    /// When to draw the progress line next. `None` without a terminal.
    next_progress: Option<Instant>,
    progress_is_showing: bool,
    stdout_error: Option<ErrorKind>,
}

impl Terminal {
    pub(super) fn new(color: clap::ColorChoice) -> Self {
        let under_github = std::env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true");
        let checkout = std::env::var_os("GITHUB_WORKSPACE").unwrap_or(".".into());
        Self {
            color: match color {
                clap::ColorChoice::Auto => ColorChoice::Auto,
                clap::ColorChoice::Always => ColorChoice::Always,
                clap::ColorChoice::Never => ColorChoice::Never,
            },
            stdout_is_taken: false,
            github_checkout: under_github.then(|| files::absolute(Path::new(&checkout))),
            shown: HashSet::new(),
            next_progress: None,
            progress_is_showing: false,
            stdout_error: None,
        }
    }

    /// Writes part of the usual report.
    pub(super) fn print(&mut self, styled: &str) {
        self.emit(&self.disarm(styled), self.stdout_is_taken);
    }

    pub(super) fn eprint(&mut self, styled: &str) {
        self.emit(&self.disarm(styled), true);
    }

    /// Under GitHub Actions, writes the commands that `render` makes for the repository's root.
    pub(super) fn annotate(&mut self, render: impl FnOnce(&Path) -> String) {
        if let Some(commands) = self.github_checkout.as_deref().map(render) {
            self.emit(&commands, self.stdout_is_taken);
        }
    }

    pub(super) fn is_under_github(&self) -> bool {
        self.github_checkout.is_some()
    }

    /// Writes to standard output as it is.
    pub(super) fn data(&mut self, bytes: &[u8]) {
        self.erase_progress();
        self.write_stdout(io::stdout().lock(), bytes);
    }

    /// Shows on standard error those of `diagnostics` that are new.
    pub(super) fn diagnose<'a>(&mut self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
        for text in diagnostics.into_iter().map(Diagnostic::render) {
            if self.shown.insert(text.clone()) {
                self.eprint(&(text + "\n"));
            }
        }
    }

    /// Lets diagnostics be shown again, for a new run.
    pub(super) fn forget(&mut self) {
        self.shown.clear();
    }

    pub(super) fn start_clock(&mut self) {
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        self.next_progress =
            (io::stderr().is_terminal() && !is_dumb).then(|| Instant::now() + QUIET_TIME);
    }

    pub(super) fn progress(&mut self, done: usize, all: usize) {
        if self.next_progress.is_some_and(|time| time <= Instant::now()) {
            let filled = 20 * done / all;
            let bar = "#".repeat(filled) + &"-".repeat(20 - filled);
            steer(&format!("{ERASE_LINE}[{bar}] {done}/{all} pages"));
            self.progress_is_showing = true;
            self.next_progress = Some(Instant::now() + REDRAW_TIME);
        }
    }

    /// Whether nobody reads standard output any more.
    pub(super) fn is_closed(&self) -> bool {
        self.stdout_error.is_some()
    }

    /// Whether output was lost. A reader that left, as `head` does, has lost nothing.
    pub(super) fn has_failed(&self) -> bool {
        self.stdout_error.is_some_and(|kind| kind != ErrorKind::BrokenPipe)
    }

    fn disarm<'a>(&self, styled: &'a str) -> Cow<'a, str> {
        if self.is_under_github() { github::disarm(styled).into() } else { styled.into() }
    }

    fn emit(&mut self, styled: &str, to_stderr: bool) {
        if styled.is_empty() {
            return;
        }
        self.erase_progress();
        if to_stderr {
            // There is nowhere left to report a failure of this.
            let _ = AutoStream::new(io::stderr().lock(), self.color).write_all(styled.as_bytes());
        } else {
            self.write_stdout(AutoStream::new(io::stdout().lock(), self.color), styled.as_bytes());
        }
    }

    fn erase_progress(&mut self) {
        if std::mem::take(&mut self.progress_is_showing) {
            steer(ERASE_LINE);
        }
    }

    fn write_stdout(&mut self, mut stdout: impl Write, bytes: &[u8]) {
        if !self.is_closed()
            && let Err(error) = stdout.write_all(bytes).and_then(|()| stdout.flush())
        {
            self.stdout_error = Some(error.kind());
            if self.has_failed() {
                self.diagnose(&[Diagnostic::error(format!(
                    "cannot write to standard output: {error}"
                ))]);
            }
        }
    }
}

/// Moves the cursor, which a terminal can do even where colour is off.
fn steer(text: &str) {
    let _ = AutoStream::always_ansi(io::stderr()).write_all(text.as_bytes());
}
