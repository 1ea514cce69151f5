//! What an applet reaches when `cindy` runs it.

use std::io;
use std::path::Path;

use cindyscript::{Canvas, Host};
use cindyscript_applet::{Folder, Notice, Screen};

use super::film::Film;
use crate::front::{Console, Diagnostic, Source};
use crate::languages::cindy::host::Terminal;

/// It reads only in the applet's folder, and writes no file.
pub(super) struct Projector {
    pub(super) terminal: Terminal,
    pub(super) film: Film,
    console: Console,
    page: Source,
    folder: Option<Folder>,
}

impl Projector {
    pub(super) fn new(
        console: &Console,
        page: &Source,
        folder: Option<Folder>,
        film: Film,
    ) -> Self {
        let mut terminal = Terminal::new(console.clone(), Path::new(""));
        terminal.page = Some(page.clone());
        Self { terminal, film, console: console.clone(), page: page.clone(), folder }
    }
}

impl Host for Projector {
    fn print(&mut self, text: &str) {
        self.film.hide_progress();
        self.terminal.print(text);
    }

    fn warn(&mut self, warning: &cindyscript::Diagnostic) {
        self.film.hide_progress();
        self.terminal.warn(warning);
    }

    fn advise(&mut self, advice: &cindyscript::Diagnostic) {
        self.warn(advice);
    }

    #[inline]
    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        self.film.canvas()
    }

    fn read_file(&mut self, path: &Path) -> io::Result<String> {
        self.folder
            .as_ref()
            .ok_or_else(|| io::Error::other("the page has no folder"))?
            .read_text(path)
    }
}

impl Screen for Projector {
    fn begin_frame(&mut self) {
        self.film.begin_frame();
    }

    fn end_frame(&mut self) {
        self.film.end_frame();
    }

    fn notice(&mut self, notice: &Notice) {
        self.film.hide_progress();
        self.console.report(&warning(notice, &self.page));
    }
}

pub(super) fn warning(notice: &Notice, page: &Source) -> Diagnostic {
    about(Diagnostic::warning, notice, page)
}

/// A notice without a place still names its page.
pub(super) fn about(kind: fn(String) -> Diagnostic, notice: &Notice, page: &Source) -> Diagnostic {
    match &notice.place {
        Some(bytes) => kind(notice.message.clone()).at(page.id, bytes.clone()),
        None => kind(format!("{}: {}", page.name, notice.message)),
    }
}
