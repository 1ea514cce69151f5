//! Finds the blocks that look like examples, and that no reader in use has taken.

use super::reader::{Reader, Taken, extent, name_at};
use crate::document::{Block, Document};
use crate::example::Example;

/// Fences in which a manual quotes examples on purpose.
const QUOTING_FENCES: [&str; 4] = ["markdown", "md", "mdx", "rst"];

pub(crate) struct Unread<'a> {
    document: &'a Document<'a>,
    taken: Taken<()>,
}

impl<'a> Unread<'a> {
    /// `read` are the examples that are in use.
    pub(crate) fn new(document: &'a Document<'a>, read: &[Example]) -> Self {
        let mut taken = Taken::default();
        for example in read {
            // Marked input runs on from block to block.
            let lines =
                example.input.lines.iter().map(|line| line.number).chain([*example.span.end()]);
            for line in lines {
                let block = document.block_at(line).map(|block| block.extent.clone());
                taken.take(block.unwrap_or(example.span.clone()), ());
            }
        }
        Self { document, taken }
    }

    /// The name of each further block in which `reader` finds a stated result, of those that `fits`
    /// accepts by that name.
    pub(crate) fn claim(&mut self, reader: &Reader, fits: impl Fn(&str) -> bool) -> Vec<&'a str> {
        let Reader { format, dialect, .. } = reader;
        // Each page is tried with many readers, and most can be ruled out without reading it.
        let is_free =
            |block: &Block| fits(&block.name) && self.taken.owner(&block.extent).is_none();
        let has_room = fits("") || self.document.blocks.iter().any(is_free);
        if !has_room || !format.may_occur(self.document.source.text(), dialect) {
            return Vec::new();
        }
        let examples = format.find(self.document, dialect).unwrap_or_default().examples;
        let mut names = Vec::new();
        for block in examples.chunk_by(|left, right| left.block == right.block) {
            let (lines, name) =
                (extent(self.document, block), name_at(self.document, block[0].line));
            // Commands with no output are mostly instructions, such as how to install.
            let states_result = block.iter().any(|example| {
                !example.stated.shown.is_empty()
                    || example.input.shown[..].concat().starts_with(">>>")
            });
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
        names
    }
}
