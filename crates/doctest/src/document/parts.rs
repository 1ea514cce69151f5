//! What a document is made of.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::diagnostic::Finding;
use crate::source::Source;

pub(crate) struct Document<'a> {
    pub source: &'a Source,
    /// Whether it has no fences, so that only indentation tells code from prose.
    pub is_plain: bool,
    pub outline: Outline,
    /// In the order of their lines.
    pub blocks: Vec<Block>,
    pub hidden: Vec<Hidden>,
    /// By line number.
    pub contexts: Vec<Context>,
    pub findings: Vec<Finding>,
}

/// What a page holds besides examples.
#[derive(Default)]
pub(crate) struct Outline {
    pub headings: Vec<Heading>,
    pub links: Vec<Link>,
    /// The `id` and `name` attributes in its headings and its HTML.
    pub anchors: Vec<String>,
}

pub(crate) struct Heading {
    pub line: usize,
    pub text: Arc<str>,
    /// Its code spans, where a manual puts signatures.
    pub code: Vec<String>,
}

pub(crate) struct Link {
    pub line: usize,
    pub target: String,
    pub is_image: bool,
}

pub(crate) struct Block {
    pub kind: Kind,
    /// The language that it is marked with, in lower case. Empty if there is none.
    pub name: String,
    /// The words after that name.
    pub tags: String,
    /// Its line numbers, with those of its fences.
    pub extent: RangeInclusive<usize>,
    pub lines: Vec<CodeLine>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Indented,
    Fenced,
    /// Lines that no markup makes a block of.
    Loose,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CodeLine {
    pub number: usize,
    /// Where in the source its code starts, after what belongs to the lists and quotes around it.
    pub offset: usize,
}

/// A comment that starts with `refcheck:`.
pub(crate) struct Hidden {
    pub extent: RangeInclusive<usize>,
    /// What follows that word, line by line, without their common indentation.
    pub lines: Vec<(usize, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    Prose,
    List,
    Html,
    /// A code block, front matter, or a comment for us.
    Verbatim,
}

impl<'a> Document<'a> {
    pub(crate) fn code(&self, line: &CodeLine) -> &'a str {
        &self.source.text()[line.offset..self.source.range(line.number).end]
    }

    pub(crate) fn heading_above(&self, line: usize) -> Option<&Heading> {
        let headings = &self.outline.headings;
        headings[..headings.partition_point(|heading| heading.line < line)].last()
    }

    pub(crate) fn block_at(&self, line: usize) -> Option<&Block> {
        let index = self.blocks.partition_point(|block| *block.extent.end() < line);
        self.blocks.get(index).filter(|block| block.extent.contains(&line))
    }

    /// The runs of whole lines that are not verbatim. In a plain document, no block is.
    pub(crate) fn loose_runs(&self) -> Vec<Block> {
        let numbers: Vec<_> = (1..=self.source.line_count()).collect();
        let runs = numbers.split(|&number| self.contexts[number] == Context::Verbatim);
        let line = |&number: &usize| CodeLine { number, offset: self.source.range(number).start };
        let block = |run: &[usize]| {
            let lines = run.iter().map(line).collect();
            Some(Block::unnamed(Kind::Loose, *run.first()?..=*run.last()?, lines))
        };
        runs.filter_map(block).collect()
    }
}

impl Block {
    pub(super) fn unnamed(kind: Kind, extent: RangeInclusive<usize>, lines: Vec<CodeLine>) -> Self {
        Self { kind, name: String::new(), tags: String::new(), extent, lines }
    }

    pub(crate) fn first(&self) -> usize {
        *self.extent.start()
    }
}

impl CodeLine {
    /// The line without up to `columns` of its indentation.
    pub(super) fn dedented(source: &Source, number: usize, columns: usize) -> Self {
        let line = source.line(number);
        let blanks = line.len() - line.trim_start_matches([' ', '\t']).len();
        let length = (0..blanks).find(|&length| indent_of(&line[..length]) >= columns);
        Self { number, offset: source.range(number).start + length.unwrap_or(blanks) }
    }
}

/// The columns of the blanks that `line` starts with.
pub(crate) fn indent_of(line: &str) -> usize {
    let blanks = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |column, byte| if byte == b' ' { column + 1 } else { column / 4 * 4 + 4 })
}
