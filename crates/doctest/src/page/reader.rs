//! An engine with one of its formats.

use std::ops::RangeInclusive;

use crate::document::{Block, Document};
use crate::example::Example;
use crate::format::{Dialect, Format};

#[derive(Clone)]
pub(crate) struct Reader {
    /// Which of the page's engines it reads for.
    pub engine: usize,
    /// That engine's name, and the name of the built-in one that it is based on.
    pub names: Vec<String>,
    pub format: &'static dyn Format,
    pub dialect: Dialect,
}

impl Reader {
    pub(super) fn claims(&self, document: &Document, line: usize) -> bool {
        self.dialect.claims(name_at(document, line))
    }
}

/// The language of the block on `line`, if it has one.
pub(super) fn name_at<'a>(document: &'a Document, line: usize) -> &'a str {
    document.block_at(line).map_or("", |block| &block.name)
}

/// The lines that the examples of one block take up, with all of that block.
pub(super) fn extent(document: &Document, examples: &[Example]) -> RangeInclusive<usize> {
    let (first, last) = (&examples[0], &examples[examples.len() - 1]);
    let block = document.block_at(first.line);
    let end = block.map_or(*last.span.end(), |block| *block.extent.end());
    block.map_or(first.line, Block::first)..=end
}

/// Runs of lines that do not overlap.
#[derive(Default)]
pub(super) struct Taken<T>(std::collections::BTreeMap<usize, (usize, T)>);

impl<T> Taken<T> {
    /// Who has any of `lines`.
    pub(super) fn owner(&self, lines: &RangeInclusive<usize>) -> Option<&T> {
        let (_, (end, owner)) = self.0.range(..=lines.end()).next_back()?;
        (end >= lines.start()).then_some(owner)
    }

    pub(super) fn take(&mut self, lines: RangeInclusive<usize>, owner: T) {
        self.0.insert(*lines.start(), (*lines.end(), owner));
    }
}
