//! Comments for us, which a page's readers never see.

use super::parts::{Hidden, indent_of};
use crate::source::Source;

const WORD: &str = "refcheck:";

/// How HTML and MDX open and close a comment.
const BRACKETS: [(&str, &str); 2] = [("<!--", "-->"), ("{/*", "*/}")];

/// The last line of the comment that starts the line `first`, and what it says to us.
pub(super) fn bracketed(source: &Source, first: usize) -> Option<(usize, Option<Hidden>)> {
    let line = source.line(first);
    let start = line.trim_start_matches([' ', '\t', '>']);
    let (open, close) = BRACKETS.into_iter().find(|(open, _)| start.starts_with(open))?;
    let from = source.range(first).end - start.len() + open.len();
    let rest = &source.text()[from..];
    let body = &rest[..rest.find(close).unwrap_or(rest.len())];
    let last = source.number_at(from + body.len());
    let hidden = body.trim_start().strip_prefix(WORD).map(|text| {
        let quotes = line[..line.len() - start.len()].trim_end();
        let lines = text.split('\n').map(|line| line.strip_prefix(quotes).unwrap_or(line));
        let number = source.number_at(from + body.len() - text.len());
        Hidden { extent: first..=last, lines: dedent((number..).zip(lines).collect()) }
    });
    Some((last, hidden))
}

/// The comment of reStructuredText that starts on the line `first`, if it is for us.
pub(super) fn dotted(source: &Source, first: usize) -> Option<Hidden> {
    let text = source.line(first).trim_start().strip_prefix(".. ")?.trim_start();
    let text = text.strip_prefix(WORD)?;
    let mut last = end_of_indented(source, first);
    // A pragma may stand above an indented session, which is no part of it.
    if !text.trim_start().starts_with("setup") {
        last = (first..last).find(|&n| source.line(n + 1).trim().is_empty()).unwrap_or(last);
    }
    let body = (first + 1..=last).map(|number| (number, source.line(number)));
    let lines = std::iter::once((first, text.trim_start_matches(':'))).chain(body).collect();
    Some(Hidden { extent: first..=last, lines: dedent(lines) })
}

/// The last of the lines after `head` that are indented more than it is, or else `head`.
pub(super) fn end_of_indented(source: &Source, head: usize) -> usize {
    let indent = indent_of(source.line(head));
    let filled = (head + 1..=source.line_count()).filter(|&n| !source.line(n).trim().is_empty());
    filled.take_while(|&number| indent_of(source.line(number)) > indent).last().unwrap_or(head)
}

/// Trims the first line, and takes from the others the indentation that they share.
fn dedent(lines: Vec<(usize, &str)>) -> Vec<(usize, String)> {
    let blanks = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let filled = lines.iter().skip(1).filter(|(_, line)| !line.trim().is_empty());
    let common = filled.map(|(_, line)| blanks(line)).min().unwrap_or(0);
    let own = |(index, (number, line)): (usize, (usize, &str))| match index {
        0 => (number, line.trim().into()),
        _ => (number, line[common.min(blanks(line))..].into()),
    };
    lines.into_iter().enumerate().map(own).collect()
}
