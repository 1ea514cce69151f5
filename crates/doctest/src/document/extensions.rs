//! What documentation sites add to CommonMark: fences among tags, and the indented bodies of
//! MkDocs's admonitions and tabs.
//!
//! One pass over the lines takes out the blocks that CommonMark would misread, and leaves a mask of
//! the same length, in which every offset still holds, for the real parser.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::fence::{self, Fence};
use super::hidden;
use super::parts::{Block, CodeLine, Hidden, Kind, indent_of};
use crate::source::Source;

/// What makes a paragraph of an admonition code, and what may go on from there in the next one.
const INPUTS: [&str; 5] = ["> ", ">>> ", "$ ", "G ", "E "];
const RESULTS: [&str; 4] = ["< ", "~ ", "! ", "D "];

/// A list item whose body is indented by four, as an admonition's is.
const ITEM: &[u8] = b"-   x";

pub(super) struct Masked<'a> {
    pub text: Cow<'a, str>,
    pub blocks: Vec<Block>,
    /// Some of them may turn out to be quoted in an indented block.
    pub hidden: Vec<Hidden>,
}

struct Masker<'a> {
    source: &'a Source,
    mask: Cow<'a, [u8]>,
    blocks: Vec<Block>,
    hidden: Vec<Hidden>,
    /// Whether a tag has come since the last blank line.
    after_tag: bool,
    /// The indentation of each open admonition's body, and whether that has held input.
    bodies: Vec<(usize, bool)>,
    /// Lines that we may still pass over in search of a closing fence. It keeps the work linear.
    patience: usize,
}

/// Reads `source` from the line `first` on.
pub(super) fn mask(source: &Source, first: usize) -> Masked<'_> {
    let mut masker = Masker {
        source,
        mask: source.text().as_bytes().into(),
        blocks: Vec::new(),
        hidden: Vec::new(),
        after_tag: false,
        bodies: Vec::new(),
        patience: 20 * source.line_count(),
    };
    let mut number = first;
    while number <= source.line_count() {
        number = masker.see(number) + 1;
    }
    let Masker { mask, blocks, hidden, .. } = masker;
    let text = match mask {
        Cow::Borrowed(_) => source.text().into(),
        Cow::Owned(mask) => String::from_utf8_lossy(&mask).into_owned().into(),
    };
    Masked { text, blocks, hidden }
}

impl Masker<'_> {
    /// Deals with what starts on a line, and returns its last line.
    fn see(&mut self, number: usize) -> usize {
        let line = self.source.line(number);
        if self.bodies.is_empty() && is_plainly_ordinary(line) {
            return number;
        }
        let text = line.trim_start_matches([' ', '\t']);
        if text.trim_start().is_empty() {
            self.after_tag = false;
            return number;
        }
        let indent = indent_of(line);
        while self.bodies.pop_if(|(body, _)| indent < *body).is_some() {}
        if let Some(last) = self.fenced(number).or_else(|| self.comment(number)) {
            return last;
        }
        if is_admonition(text) {
            let start = self.source.range(number).end - text.len();
            self.mask.to_mut()[start..start + text.len()].fill(b' ');
            self.mask.to_mut()[start..start + ITEM.len()].copy_from_slice(ITEM);
            self.bodies.push((indent + 4, false));
            return number;
        }
        let name = text.strip_prefix('<').map(|tag| tag.trim_start_matches('/'));
        self.after_tag |= name.is_some_and(|name| name.starts_with(char::is_alphabetic));
        self.input_of_admonition(number, indent).unwrap_or(number)
    }

    fn comment(&mut self, number: usize) -> Option<usize> {
        let line = self.source.line(number);
        // In an indented block, this may be input or output that nothing ever closes.
        if indent_of(line) >= 4 && !line.contains("refcheck:") {
            return None;
        }
        let (last, hidden) = hidden::bracketed(self.source, number)?;
        if line.starts_with('{') && last < self.source.line_count() {
            self.blank(number..=last);
        }
        self.hidden.extend(hidden);
        Some(last)
    }

    fn fenced(&mut self, first: usize) -> Option<usize> {
        let source = self.source;
        let (line, indent) = (source.line(first), indent_of(source.line(first)));
        let fence = Fence::opening(line)?;
        let is_bare = Fence::on(line).is_some();
        // Deep in, a row of tildes is more likely an underline that a program printed.
        if indent >= 4 && (fence.sign == '~' && fence.info.is_empty() || !is_bare) {
            return None;
        }
        let column = line.find(fence.sign).unwrap_or(0).max(indent);
        let last = (first + 1..=source.line_count()).find_map(|number| {
            let line = source.line(number);
            self.patience = self.patience.saturating_sub(1);
            if fence.is_closed_by(line) && indent_of(line) < column + 4 {
                return Some(Some(number));
            }
            let has_left = indent >= 4 && indent_of(line) < 2 && !line.trim().is_empty();
            (has_left || self.patience == 0).then_some(None)
        })??;
        if is_bare && (self.after_tag || indent >= 4) {
            let (name, tags) = fence::name_and_tags(fence.info);
            let lines = (first + 1..last).map(|n| CodeLine::dedented(source, n, indent)).collect();
            self.take(Block { kind: Kind::Fenced, name, tags, extent: first..=last, lines });
        }
        Some(last)
    }

    /// A paragraph of an admonition is prose, unless it holds input or follows some with a result.
    fn input_of_admonition(&mut self, first: usize, indent: usize) -> Option<usize> {
        let source = self.source;
        let (_, had_input) = self.bodies.last_mut().filter(|(body, _)| *body == indent)?;
        let starts = |number: usize, signs: &[&str]| {
            let line = source.line(number);
            indent_of(line) == indent && signs.iter().any(|s| line.trim_start().starts_with(s))
        };
        let goes_on = |&number: &usize| {
            let line = source.line(number);
            !line.trim().is_empty() && indent_of(line) >= indent && !fence::is_fence(line)
        };
        let mut lines = (first..=source.line_count()).take_while(goes_on);
        let after_pragmas = lines.clone().take(20).find(|&number| !starts(number, &["- "]))?;
        if !(starts(after_pragmas, &INPUTS) || *had_input && starts(first, &RESULTS)) {
            return None;
        }
        *had_input = true;
        let last = lines.by_ref().last()?;
        let lines = (first..=last).map(|n| CodeLine::dedented(source, n, indent)).collect();
        self.take(Block::unnamed(Kind::Indented, first..=last, lines));
        Some(last)
    }

    fn take(&mut self, block: Block) {
        self.blank(block.extent.clone());
        self.blocks.push(block);
    }

    fn blank(&mut self, lines: RangeInclusive<usize>) {
        lines.for_each(|number| self.mask.to_mut()[self.source.range(number)].fill(b' '));
    }
}

/// A quick look, which most lines pass: neither blank, nor a fence, a comment, a tag or an admonition.
fn is_plainly_ordinary(line: &str) -> bool {
    let is_margin = |byte: &u8| {
        matches!(byte, b' ' | b'\t' | b'>' | b'-' | b'*' | b'+' | b'.' | b')' | b'0'..=b'9')
    };
    let margin = line.bytes().take_while(is_margin).count();
    match line.as_bytes()[margin..] {
        [b'<' | b'~' | b'!', b' ', ..] => true,
        [] | [b'`' | b'~' | b'<' | b'{' | b'!' | b'?' | b'=', ..] => false,
        [first, ..] => first.is_ascii_graphic(),
    }
}

fn is_admonition(text: &str) -> bool {
    let Some((signs, title)) = text.split_once(' ') else { return false };
    match signs {
        "!!!" | "???" | "???+" => !title.trim().is_empty(),
        "===" | "===+" | "===!" | "===!+" | "===+!" => title.trim_start().starts_with('"'),
        _ => false,
    }
}
