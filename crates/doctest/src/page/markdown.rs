//! Asks CommonMark what each line of a page is part of.

use std::ops::Range;
use std::sync::Arc;

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::Source;
use crate::show;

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

/// Where the code is, and what the other lines belong to.
pub(super) struct Layout {
    pub blocks: Vec<CodeBlock>,
    /// By line number.
    pub contexts: Vec<Context>,
}

pub(super) struct CodeBlock {
    /// The first word of a fence's info string. `None` for an indented block.
    pub fence: Option<String>,
    /// The number of each line, and the offset at which its code starts.
    pub lines: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Prose,
    List,
    Html,
    /// A code block or front matter.
    Verbatim,
}

pub(super) fn scan(source: &Source) -> (Outline, Layout) {
    let contexts = vec![Context::Prose; source.starts.len() + 1];
    let layout = Layout { blocks: Vec::new(), contexts };
    let outline = Outline::default();
    let mut scanner = Scanner { source, outline, layout, heading: None, code: None, lists: 0 };
    let body = front_matter_length(source.text);
    scanner.mark(0..body, Context::Verbatim);
    let options = Options::ENABLE_FOOTNOTES;
    for (event, range) in Parser::new_ext(&source.text[body..], options).into_offset_iter() {
        scanner.see(event, range.start + body..range.end + body);
    }
    (scanner.outline, scanner.layout)
}

struct Scanner<'a> {
    source: &'a Source<'a>,
    outline: Outline,
    layout: Layout,
    /// The text and the code spans of the open heading.
    heading: Option<(String, Vec<String>)>,
    code: Option<CodeBlock>,
    lists: usize,
}

impl Scanner<'_> {
    fn see(&mut self, event: Event, range: Range<usize>) {
        let line = self.source.number_at(range.start);
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                let fence = match kind {
                    CodeBlockKind::Indented => None,
                    CodeBlockKind::Fenced(info) => {
                        info.split([' ', '\t', ',']).next().map(str::to_owned)
                    }
                };
                self.code = Some(CodeBlock { fence, lines: Vec::new() });
                self.mark(range, Context::Verbatim);
            }
            Event::End(TagEnd::CodeBlock) => self.layout.blocks.extend(self.code.take()),
            Event::Start(Tag::Heading { .. }) => self.heading = Some(Default::default()),
            Event::End(TagEnd::Heading(_)) => self.close_heading(line),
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
            Event::Start(Tag::Link { dest_url, .. }) => self.link(line, &dest_url, false),
            Event::Start(Tag::Image { dest_url, .. }) => self.link(line, &dest_url, true),
            Event::Text(_) if self.code.is_some() => self.see_code(range),
            Event::Text(text) => self.extend_heading(&text, false),
            Event::Code(text) => self.extend_heading(&text, true),
            Event::SoftBreak => self.extend_heading(" ", false),
            _ => {}
        }
    }

    fn mark(&mut self, range: Range<usize>, context: Context) {
        // A block's range may run on into the indentation of the next line.
        let length = self.source.text[range.clone()].trim_end().len();
        if length > 0 {
            let first = self.source.number_at(range.start);
            let last = self.source.number_at(range.start + length - 1);
            self.layout.contexts[first..=last].fill(context);
        }
    }

    fn see_code(&mut self, range: Range<usize>) {
        let Some(block) = &mut self.code else { return };
        let mut offset = range.start;
        for piece in self.source.text[range].split_inclusive('\n') {
            let number = self.source.number_at(offset);
            if block.lines.last().is_none_or(|&(last, _)| last != number) {
                block.lines.push((number, offset));
            }
            offset += piece.len();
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
        let with_id = text.strip_suffix('}').and_then(|text| text.rsplit_once(" {#"));
        self.outline.anchors.extend(with_id.map(|(_, id)| id.to_owned()));
        let text = show::clip(with_id.map_or(&*text, |(text, _)| text).trim(), show::WIDTH);
        self.outline.headings.push(Heading { line, text: text.into(), code });
    }

    fn see_html(&mut self, range: Range<usize>) {
        let html = &self.source.text[range.clone()];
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
