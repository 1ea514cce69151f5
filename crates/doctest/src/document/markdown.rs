//! Asks CommonMark what each line of a page is part of.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::extensions::{self, Masked};
use super::fence::{self, Fence};
use super::parts::{Block, CodeLine, Context, Document, Heading, Kind, Link, Outline};
use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::show;
use crate::source::Source;

pub(super) fn read(source: &Source) -> Document<'_> {
    let body = front_matter_length(source.text());
    let Masked { text, blocks: taken, mut hidden } =
        extensions::mask(source, source.number_at(body));
    let mut scanner = Scanner {
        source,
        outline: Outline::default(),
        blocks: Vec::new(),
        contexts: vec![Context::Prose; source.line_count() + 1],
        heading: None,
        code: None,
        lists: 0,
    };
    scanner.mark(0..body, Context::Verbatim);
    let options = Options::ENABLE_FOOTNOTES;
    for (event, range) in Parser::new_ext(&text[body..], options).into_offset_iter() {
        scanner.see(event, range.start + body..range.end + body);
    }
    let Scanner { outline, blocks, mut contexts, .. } = scanner;
    let findings = blocks.iter().filter_map(|block| unclosed(source, block)).collect();
    hidden.retain(|comment| contexts[*comment.extent.start()] != Context::Verbatim);
    let extents = taken.iter().map(|block| &block.extent);
    for extent in extents.chain(hidden.iter().map(|comment| &comment.extent)) {
        contexts[extent.clone()].fill(Context::Verbatim);
    }
    let blocks = interleave(blocks, taken);
    Document { source, is_plain: false, outline, blocks, hidden, contexts, findings }
}

/// Joins the parser's blocks with those that were `taken` out before it, and left blank lines.
fn interleave(parsed: Vec<Block>, taken: Vec<Block>) -> Vec<Block> {
    let mut taken = taken.into_iter().peekable();
    let mut blocks = Vec::new();
    for mut block in parsed {
        while let Some(other) = taken.next_if(|other| other.first() <= *block.extent.end()) {
            if other.first() < block.first() {
                blocks.push(other);
            } else if block.kind == Kind::Indented {
                let after = block.lines.partition_point(|l| l.number <= *other.extent.end());
                let rest = block.lines.split_off(after);
                let extent = other.extent.end() + 1..=*block.extent.end();
                block.lines.retain(|line| line.number < other.first());
                block.extent = block.first()..=other.first() - 1;
                let rest = Block::unnamed(Kind::Indented, extent, rest);
                blocks.extend([std::mem::replace(&mut block, rest), other]);
            }
        }
        blocks.push(block);
    }
    blocks.extend(taken);
    blocks.retain(|block| !block.extent.is_empty());
    blocks
}

/// A fence that runs to the end of the page, or over the opening of the next one.
fn unclosed(source: &Source, block: &Block) -> Option<Finding> {
    let opener = source.line(block.first()).trim_start_matches([' ', '>']);
    let fence = Fence::opening(opener).filter(|_| block.kind == Kind::Fenced)?;
    let end = block.lines.last()?.number;
    let reopens = |line: &&CodeLine| {
        let code = &source.text()[line.offset..source.range(line.number).end];
        let other = Fence::on(code).filter(|_| code.starts_with(fence.sign));
        other.is_some_and(|other| {
            fence.is_matched_by(other) && other.info.starts_with(char::is_alphabetic)
        })
    };
    let message = if source.text()[source.range(end).end..].trim().is_empty() {
        "this fence is never closed, so the rest of the page is part of its block".into()
    } else {
        let line = source.origin(block.lines.iter().find(reopens)?.number).line;
        format!(
            "this fence is not closed before the one on line {line}, which is part of its block"
        )
    };
    let help = format!("end the block with a line {}", fence.sign.to_string().repeat(fence.length));
    Some((block.first(), Diagnostic::warning(message).rule(Rule::UnclosedFence, help)))
}

struct Scanner<'a> {
    source: &'a Source,
    outline: Outline,
    blocks: Vec<Block>,
    contexts: Vec<Context>,
    /// The text and the code spans of the open heading.
    heading: Option<(String, Vec<String>)>,
    code: Option<Block>,
    lists: usize,
}

impl Scanner<'_> {
    fn see(&mut self, event: Event, range: Range<usize>) {
        let (source, start) = (self.source, range.start);
        let line = || source.number_at(start);
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                let (kind, (name, tags)) = match kind {
                    CodeBlockKind::Indented => (Kind::Indented, Default::default()),
                    CodeBlockKind::Fenced(info) => (Kind::Fenced, fence::name_and_tags(&info)),
                };
                let extent = line()..=self.mark(range, Context::Verbatim).unwrap_or_else(line);
                self.code = Some(Block { kind, name, tags, extent, lines: Vec::new() });
            }
            Event::End(TagEnd::CodeBlock) => self.blocks.extend(self.code.take()),
            Event::Start(Tag::Heading { .. }) => self.heading = Some(Default::default()),
            Event::End(TagEnd::Heading(_)) => self.close_heading(line()),
            Event::Start(Tag::List(_) | Tag::FootnoteDefinition(_)) => {
                if self.lists == 0 {
                    self.mark(range, Context::List);
                }
                self.lists += 1;
            }
            Event::End(TagEnd::List(_) | TagEnd::FootnoteDefinition) => self.lists -= 1,
            Event::Start(Tag::HtmlBlock) => {
                self.see_html(range.clone());
                self.mark(range, Context::Html);
            }
            Event::InlineHtml(_) => self.see_html(range),
            Event::Start(Tag::Link { link_type: LinkType::Email, .. }) => {}
            Event::Start(Tag::Link { dest_url, .. }) => self.link(line(), &dest_url, false),
            Event::Start(Tag::Image { dest_url, .. }) => self.link(line(), &dest_url, true),
            Event::Text(_) if self.code.is_some() => self.see_code(range),
            Event::Text(text) => self.extend_heading(&text, false),
            Event::Code(text) => self.extend_heading(&text, true),
            Event::SoftBreak => self.extend_heading(" ", false),
            _ => {}
        }
    }

    /// Returns the last line that it marks.
    fn mark(&mut self, range: Range<usize>, context: Context) -> Option<usize> {
        // A block's range may run on into the indentation of the next line.
        let end = self.source.text()[range.clone()].trim_end().len().checked_sub(1)?;
        let [first, last] = [0, end].map(|offset| self.source.number_at(range.start + offset));
        self.contexts[first..=last].fill(context);
        Some(last)
    }

    fn see_code(&mut self, range: Range<usize>) {
        let Some(block) = &mut self.code else { return };
        let (mut offset, mut number) = (range.start, self.source.number_at(range.start));
        while offset < range.end {
            if block.lines.last().is_none_or(|last| last.number != number) {
                block.lines.push(CodeLine { number, offset });
            }
            (offset, number) = (self.source.range(number).end + 1, number + 1);
        }
    }

    fn extend_heading(&mut self, text: &str, is_code: bool) {
        if let Some((heading, code)) = &mut self.heading {
            heading.push_str(text);
            code.extend(is_code.then(|| text.to_owned()));
        }
    }

    fn close_heading(&mut self, line: usize) {
        let Some((text, code)) = self.heading.take() else { return };
        // `{#id}`, `{ #id .class }` and `{: #id }`.
        let with_id = text.strip_suffix('}').and_then(|text| {
            let (text, attributes) = text.rsplit_once('{')?;
            let mut words = attributes.trim_start_matches(':').split_whitespace();
            Some((text, words.find_map(|word| word.strip_prefix('#'))?))
        });
        self.outline.anchors.extend(with_id.map(|(_, id)| id.to_owned()));
        let text = show::clip(with_id.map_or(&*text, |(text, _)| text).trim(), show::WIDTH);
        self.outline.headings.push(Heading { line, text: text.into(), code });
    }

    fn see_html(&mut self, range: Range<usize>) {
        let html = &self.source.text()[range.clone()];
        if html.trim_start().starts_with("<!--") {
            return;
        }
        for (equals, _) in html.match_indices('=') {
            let rest = &html[equals + 1..];
            let Some(quoted) = rest.strip_prefix(['"', '\'']) else { continue };
            let Some((value, _)) = quoted.split_once(&rest[..1]) else { continue };
            let line = self.source.number_at(range.start + equals);
            match html[..equals].rsplit(|c: char| !c.is_alphabetic() && c != '-').next() {
                Some("id" | "name") => self.outline.anchors.push(value.into()),
                Some("href") => self.link(line, value, false),
                Some("src") => self.link(line, value, true),
                _ => {}
            }
        }
    }

    fn link(&mut self, line: usize, target: &str, is_image: bool) {
        self.outline.links.push(Link { line, target: target.into(), is_image });
    }
}

/// The length of the YAML or TOML block that a static site generator reads from the top of a page.
fn front_matter_length(text: &str) -> usize {
    let mut lines = text.split_inclusive('\n');
    let opener = lines.next().unwrap_or_default();
    let closers: &[&str] = match opener.trim_end() {
        "---" => &["---", "..."],
        "+++" => &["+++"],
        _ => return 0,
    };
    // A page may also open with a thematic break.
    let first_key = lines.clone().find(|line| !line.starts_with('#'));
    if !first_key.is_some_and(|line| line.contains([':', '='])) {
        return 0;
    }
    let mut length = opener.len();
    for line in lines {
        length += line.len();
        if closers.contains(&line.trim_end()) {
            return length;
        }
    }
    0
}
