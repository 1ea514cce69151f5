//! What a script reaches when `cindy` runs it.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use cindyscript::{Canvas, Host};

use super::drawing::Drawing;
use crate::front::{Console, Diagnostic, Source};

pub(super) struct Terminal {
    console: Console,
    /// The script's folder, from which relative paths start.
    directory: PathBuf,
    /// The texts that the console already knows.
    pub(super) sources: Vec<Source>,
    /// The HTML file, if the scripts are parts of one. Their places are already places in it.
    pub(super) page: Option<Source>,
    pub(super) drawing: Drawing,
}

impl Terminal {
    pub(super) fn new(console: Console, directory: &Path) -> Self {
        Self {
            console,
            directory: directory.to_owned(),
            sources: Vec::new(),
            page: None,
            drawing: Drawing::default(),
        }
    }

    /// Prints the canvas calls so far, so that they keep their order with the script's output.
    pub(super) fn flush_trace(&mut self) {
        self.print_trace(1);
    }

    #[inline]
    fn print_trace(&mut self, least_bytes: usize) {
        if let Some(lines) = self.drawing.take_trace(least_bytes) {
            self.console.print_value(lines.trim_end_matches('\n'));
        }
    }

    pub(super) fn failure(&mut self, error: &cindyscript::Error) -> Diagnostic {
        match error.diagnostic() {
            Some(place) => self.located(Diagnostic::error(place.message()), place),
            None => Diagnostic::error(error.to_string()),
        }
    }

    /// `diagnostic`, with the place, the calls and the help of `place`.
    pub(super) fn located(
        &mut self,
        diagnostic: Diagnostic,
        place: &cindyscript::Diagnostic,
    ) -> Diagnostic {
        let (name, text) = (place.source_name(), place.source_text());
        // A file is known by its name, which spares comparing all of it for each warning in a loop.
        let is_same = |source: &&Source| {
            &*source.name == name
                && if name.starts_with('<') {
                    &*source.text == text
                } else {
                    source.text.len() == text.len()
                }
        };
        let page = self.page.as_ref().filter(|page| &*page.name == name);
        let known = page.or_else(|| self.sources.iter().rev().take(100).find(is_same));
        let id = known
            .map(|source| source.id)
            .unwrap_or_else(|| self.sources.push_mut(self.console.add_source(name, text)).id);
        let calls = place.calls().iter();
        let calls = calls.map(|call| self.located(Diagnostic::warning(call.message()), call));
        let diagnostic = diagnostic.at(id, place.range()).with_calls(calls.collect());
        diagnostic.with_help(place.help().map(str::to_owned))
    }
}

impl Host for Terminal {
    fn print(&mut self, text: &str) {
        self.flush_trace();
        self.console.print(text);
    }

    fn warn(&mut self, warning: &cindyscript::Diagnostic) {
        let message = warning.message();
        let message = ["WARNING: ", "Warning: "]
            .iter()
            .find_map(|label| message.strip_prefix(label))
            .unwrap_or(message);
        let diagnostic = self.located(Diagnostic::warning(message), warning);
        self.console.report(&diagnostic);
    }

    fn advise(&mut self, advice: &cindyscript::Diagnostic) {
        self.warn(advice);
    }

    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        // Without a canvas there is no trace, and drawing asks several times for each figure.
        self.drawing.canvas()?;
        self.print_trace(64 << 10);
        self.drawing.canvas()
    }

    fn utc_offset(&mut self) -> i32 {
        chrono::Local::now().offset().local_minus_utc()
    }

    fn sleep(&mut self, duration: Duration) {
        self.console.flush();
        std::thread::sleep(duration);
    }

    fn read_file(&mut self, path: &Path) -> io::Result<String> {
        let path = self.directory.join(path);
        // A device or a pipe might never end.
        if !path.metadata()?.is_file() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "it is not a file"));
        }
        let file = refcheck_text::decode(&std::fs::read(&path)?)
            .map_err(|error| io::Error::other(error.to_string()))?;
        if let Some(doubt) = file.assumption() {
            self.console.report(&Diagnostic::warning(format!("{}:{doubt}", path.display())));
        }
        Ok(file.into_text())
    }

    fn create_file(&mut self, path: &Path) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(BufWriter::new(File::create(self.directory.join(path))?)))
    }
}
