//! The text of a page, with what it includes, and the way back from each line to its file.

mod directive;
mod edits;
mod expand;

use std::ops::Range;
use std::path::PathBuf;

use refcheck_text::TextFile;

use crate::diagnostic::Diagnostic;

pub(crate) use edits::{Edits, Slot, apply};
pub(crate) use expand::{Include, Site, expand};

/// A text with an index of its lines, which count from 1.
pub(crate) struct Source {
    text: String,
    starts: Vec<usize>,
    /// One for each line. Empty where nothing is included.
    origins: Vec<Origin>,
    /// The page, then what it includes.
    pub files: Vec<File>,
}

pub(crate) struct File {
    pub path: PathBuf,
    /// The path as reports show it.
    pub name: String,
    pub contents: TextFile,
}

/// Where a line comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// An index into [`Source::files`].
    pub file: usize,
    pub line: usize,
    /// The line of the page that holds it, or that includes it.
    pub page_line: usize,
    /// How many bytes of indentation the inclusion added.
    indent: usize,
}

impl Source {
    /// A text that stands for itself.
    pub(crate) fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|offset| offset + 1);
        let starts = std::iter::once(0).chain(breaks).collect();
        Self { text, starts, origins: Vec::new(), files: Vec::new() }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// What follows the last line break counts as a line, also when it is empty.
    pub(crate) fn line_count(&self) -> usize {
        self.starts.len()
    }

    pub(crate) fn number_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    #[inline]
    pub(crate) fn line(&self, number: usize) -> &str {
        &self.text[self.range(number)]
    }

    /// Without the line break.
    #[inline]
    pub(crate) fn range(&self, number: usize) -> Range<usize> {
        self.starts[number - 1]..self.starts.get(number).map_or(self.text.len(), |next| next - 1)
    }

    pub(crate) fn origin(&self, number: usize) -> Origin {
        let own = Origin { file: 0, line: number, page_line: number, indent: 0 };
        self.origins.get(number - 1).copied().unwrap_or(own)
    }

    pub(crate) fn page_line(&self, number: usize) -> usize {
        self.origin(number).page_line
    }

    /// Points `diagnostic` at a line, in the file that has it.
    pub(crate) fn place(&self, number: usize, diagnostic: Diagnostic) -> Diagnostic {
        let Origin { file, line, indent, .. } = self.origin(number);
        let path = self.files.get(file).map(|file| file.name.clone());
        Diagnostic { path, ..diagnostic.at(line, &self.line(number)[indent..]) }
    }
}
