//! reStructuredText, as far as examples need it: titles, literal blocks and comments.

use super::hidden;
use super::parts::{Block, CodeLine, Context, Document, Heading, Kind, Outline, indent_of};
use crate::show;
use crate::source::Source;

const CODE_DIRECTIVES: [&str; 4] = ["code", "code-block", "sourcecode", "doctest"];

pub(super) fn read(source: &Source) -> Document<'_> {
    let mut document = Document {
        source,
        is_plain: true,
        outline: Outline::default(),
        blocks: Vec::new(),
        hidden: Vec::new(),
        contexts: vec![Context::Prose; source.line_count() + 1],
        findings: Vec::new(),
    };
    let mut number = 1;
    while number <= source.line_count() {
        let bracketed = || hidden::bracketed(source, number)?.1;
        let is_for_us = source.line(number).contains("refcheck:");
        let comment = is_for_us.then(|| hidden::dotted(source, number).or_else(bracketed));
        if let Some(comment) = comment.flatten() {
            document.contexts[comment.extent.clone()].fill(Context::Verbatim);
            number = *comment.extent.end();
            document.hidden.push(comment);
        } else if let Some(block) = literal_block(source, number) {
            number = *block.extent.end();
            document.blocks.push(block);
        } else {
            document.outline.headings.extend(title(source, number));
        }
        number += 1;
    }
    document
}

/// The block that a code directive on this line starts, or a paragraph that ends here with `::`.
fn literal_block(source: &Source, head: usize) -> Option<Block> {
    let line = source.line(head).trim();
    let name = match line.strip_prefix(".. ").and_then(|rest| rest.split_once("::")) {
        Some((directive, name)) => CODE_DIRECTIVES.contains(&directive.trim()).then_some(name)?,
        None => line.ends_with("::").then_some("")?,
    };
    let last = hidden::end_of_indented(source, head);
    let is_option = |text: &str| line.starts_with("..") && text.starts_with(':');
    let first = (head + 1..=last).find(|&number| {
        let text = source.line(number).trim();
        !text.is_empty() && !is_option(text)
    })?;
    // In a list item, the prose that follows is indented further than the bullet.
    let indent = indent_of(source.line(first));
    let filled = (first..=last).filter(|&number| !source.line(number).trim().is_empty());
    let last = filled.take_while(|&number| indent_of(source.line(number)) >= indent).last()?;
    let lines = (first..=last).map(|number| CodeLine::dedented(source, number, indent)).collect();
    let block = Block::unnamed(Kind::Indented, first..=last, lines);
    Some(Block { name: name.trim().to_lowercase(), ..block })
}

fn title(source: &Source, number: usize) -> Option<Heading> {
    let is_rule = |line: &str| {
        let sign = line.chars().next().filter(char::is_ascii_punctuation);
        line.len() >= 3 && sign.is_some_and(|sign| line.trim_end().chars().all(|c| c == sign))
    };
    let text = source.line(number).trim();
    let stands_apart = number == 1 || {
        let above = source.line(number - 1);
        above.trim().is_empty() || is_rule(above)
    };
    let is_underlined = number < source.line_count() && is_rule(source.line(number + 1));
    let is_title = stands_apart && is_underlined && !text.is_empty() && !text.starts_with(">>>");
    let text = is_title.then(|| show::clip(text, show::WIDTH))?;
    Some(Heading { line: number, text: text.into(), code: Vec::new() })
}
