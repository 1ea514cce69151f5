//! The structure of a page, whatever its format: blocks of code, headings, links and hidden
//! comments. Pure.

mod extensions;
mod fence;
mod hidden;
mod markdown;
mod parts;
mod plain;

use std::path::Path;

use crate::source::Source;

pub(crate) use fence::is_fence;
pub(crate) use parts::{Block, CodeLine, Context, Document, Hidden, Kind, Link, Outline};

/// How a file marks its structure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Markdown,
    /// reStructuredText, or text with no markup at all.
    Plain,
}

impl Syntax {
    pub(crate) fn of(path: &Path, text: &str) -> Self {
        let is_rst = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("rst"));
        let is_backtick_fence = |line: &&str| line.starts_with("```") && is_fence(line);
        let has_fences = || text.lines().filter(is_backtick_fence).count() >= 2;
        if is_markdown(path) || !is_rst && has_fences() { Self::Markdown } else { Self::Plain }
    }

    pub(crate) fn read(self, source: &Source) -> Document<'_> {
        match self {
            Self::Markdown => markdown::read(source),
            Self::Plain => plain::read(source),
        }
    }
}

pub(crate) fn is_markdown(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["md", "markdown", "mdx"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}
