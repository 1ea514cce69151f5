//! Finds the blocks that look like examples, and that no reader in use has taken.

use std::ops::RangeInclusive;

use super::reader::{Taken, extent, name_at};
use crate::document::{Block, Document};
use crate::example::Example;
use crate::format::{Dialect, Format};

/// Fences in which a manual quotes examples on purpose.
const QUOTING_FENCES: [&str; 4] = ["markdown", "md", "mdx", "rst"];

pub(crate) struct Unread<'a> {
    document: &'a Document<'a>,
    taken: Taken<()>,
    /// The blocks that are not taken.
    free: Vec<&'a Block>,
}

impl<'a> Unread<'a> {
    /// `read` are the examples that are in use.
    pub(crate) fn new(document: &'a Document<'a>, read: &[Example]) -> Self {
        let (mut taken, mut latest) = (Taken::default(), RangeInclusive::new(1, 0));
        for example in read {
            // Marked input runs on from block to block.
            let lines =
                example.input.lines.iter().map(|line| line.number).chain([*example.span.end()]);
            for line in lines {
                if !latest.contains(&line) {
                    latest = document.block_at(line).map_or(&example.span, |b| &b.extent).clone();
                    taken.take(latest.clone(), ());
                }
            }
        }
        let free = document.blocks.iter().filter(|b| taken.owner(&b.extent).is_none()).collect();
        Self { document, taken, free }
    }

    /// The names of the blocks that are not taken.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.free.iter().map(|block| block.name.as_str())
    }

    /// The name of each further block in which `format` finds a stated result, of those that `fits`
    /// accepts by that name.
    pub(crate) fn claim(
        &mut self,
        format: &dyn Format,
        dialect: &Dialect,
        fits: impl Fn(&str) -> bool,
    ) -> Vec<&'a str> {
        // Each page is tried with many readers, and most can be ruled out without reading it.
        let may_mark = |line| format.may_mark(self.document.code(line), dialect);
        let may_occur = self.free.iter().any(|b| fits(&b.name) && b.lines.iter().any(may_mark))
            || fits("") && format.may_be_in_prose(self.document, dialect);
        if !may_occur {
            return Vec::new();
        }
        let examples = format.find(self.document, dialect).unwrap_or_default().examples;
        let mut names = Vec::new();
        for block in examples.chunk_by(|left, right| left.block == right.block) {
            let (lines, name) =
                (extent(self.document, block), name_at(self.document, block[0].line));
            // Commands with no output are mostly instructions, such as how to install.
            let states_result = format.is_unmistakable(dialect)
                || block.iter().any(|example| !example.stated.shown.is_empty());
            let hidden = &self.document.hidden;
            let above = &hidden[..hidden.partition_point(|c| c.extent.end() < lines.start())];
            let is_skipped = above.last().is_some_and(|comment| {
                lines.start() - comment.extent.end() <= 2
                    && comment.lines.iter().any(|(_, text)| text.starts_with("skip"))
            });
            if states_result
                && !is_skipped
                && fits(name)
                && !QUOTING_FENCES.contains(&name)
                && self.taken.owner(&lines).is_none()
            {
                self.taken.take(lines, ());
                names.push(name);
            }
        }
        self.free.retain(|block| self.taken.owner(&block.extent).is_none());
        names
    }
}
