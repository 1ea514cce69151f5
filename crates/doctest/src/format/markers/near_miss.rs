//! Tells example lines from the rest, and warns of each line that only just fails to be one.

use std::borrow::Cow;

use refcheck_text::explain_confusable;

use super::line::{Line, Marker};
use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::document::{Block, CodeLine, Context, Document, Kind};
use crate::format::contract::Dialect;

/// Fences in which a manual quotes examples on purpose.
const QUOTING_FENCES: [&str; 6] = ["text", "txt", "markdown", "md", "console", "diff"];

pub(super) fn sort_lines(document: &Document, dialect: &Dialect) -> (Vec<Line>, Vec<Finding>) {
    let (lines, warnings) = (Vec::new(), Vec::new());
    let has_events = document.hidden.iter().flat_map(|comment| &comment.lines).any(opens_applet);
    let mut sorter = Sorter { document, lines, warnings, last_miss: None, has_events };
    for block in &document.blocks {
        sorter.sort_block(block, dialect);
    }
    sorter.last_miss = None;
    for (number, &context) in document.contexts.iter().enumerate().skip(1) {
        if context != Context::Verbatim {
            sorter.check_prose(number, context);
        }
    }
    (sorter.lines, sorter.warnings)
}

fn opens_applet((_, pragma): &(usize, impl AsRef<str>)) -> bool {
    pragma.as_ref().trim_start().starts_with("applet:")
}

struct Sorter<'a> {
    document: &'a Document<'a>,
    lines: Vec<Line>,
    warnings: Vec<Finding>,
    /// Neighbouring lines with the same fault get one warning.
    last_miss: Option<(usize, Rule)>,
    /// Until there is something to play with, `E` is a letter like any other.
    has_events: bool,
}

impl Sorter<'_> {
    fn split<'t>(&self, code: &'t str) -> Option<(Marker, &'t str)> {
        Marker::split(code).filter(|&(marker, _)| marker != Marker::Event || self.has_events)
    }

    fn marker(&self, line: &CodeLine) -> Option<Marker> {
        self.split(self.document.code(line)).map(|(marker, _)| marker)
    }

    fn sort_block(&mut self, block: &Block, dialect: &Dialect) {
        let document = self.document;
        let is_blank = |line: &CodeLine| document.code(line).trim_start().is_empty();
        let mut lines = Cow::from(&block.lines);
        if block.kind == Kind::Fenced {
            let lines = lines.to_mut();
            let blanks = |line: &CodeLine| {
                let code = document.code(line);
                code.len() - code.trim_start_matches([' ', '\t']).len()
            };
            let first = block.lines.iter().position(|line| !is_blank(line));
            let indent = first.map_or(0, |first| blanks(&lines[first]));
            lines.drain(..first.unwrap_or(0));
            lines.iter_mut().for_each(|line| line.offset += blanks(line).min(indent));
            let first = lines.first().filter(|line| document.code(line).len() > 1);
            let opener = first.and_then(|line| self.marker(line));
            let opens = opener.is_some_and(|marker| marker.is_input() || marker == Marker::Pragma);
            if !(dialect.claims(&block.name) && opens) {
                return self.check_fence(&block.name, lines, dialect);
            }
        }
        for paragraph in lines.split(is_blank) {
            let has_examples = block.kind == Kind::Fenced
                || paragraph.iter().any(|line| self.marker(line).is_some());
            for line @ &CodeLine { number, offset } in paragraph {
                let (code, block) = (document.code(line), paragraph[0].number);
                match self.split(code) {
                    Some((marker, text)) => {
                        self.has_events |= marker == Marker::Construction
                            || marker == Marker::Pragma && opens_applet(&(number, text));
                        self.lines.push(Line { number, block, marker, text: text.into(), offset });
                    }
                    None if has_examples || number == block => {
                        self.check_code(number, code, has_examples);
                    }
                    None => {}
                }
            }
        }
    }

    /// A fenced block that is not read.
    fn check_fence(&mut self, name: &str, lines: &[CodeLine], dialect: &Dialect) {
        let document = self.document;
        let marker = |line: &CodeLine| Some(Marker::split(document.code(line).trim_start())?.0);
        let find = |wanted| lines.iter().find(|line| marker(line) == Some(wanted));
        let input = find(Marker::Input);
        let expectation = [Marker::Value, Marker::Error, Marker::Trace, Marker::Pattern];
        let expectation = expectation.into_iter().find_map(find);
        let (line, help) = if dialect.claims(name) {
            let unspaced = lines.first().filter(|line| document.code(line).starts_with('>'));
            // Plain code has operators at the start of its indented lines.
            let flush = input.or(expectation).filter(|line| self.marker(line).is_some());
            let help = "start the block with a `> `, `G ` or `- ` line";
            (unspaced.or(input.filter(|_| expectation.is_some())).or(flush), help.to_owned())
        } else {
            let is_checked = expectation.or(find(Marker::Output)).is_some();
            let language = dialect.fences.first().map_or("", String::as_str);
            let help =
                format!("mark the block as `{language}` to run it, or as `text` to quote it");
            let input = input.filter(|line| self.marker(line).is_some());
            (input.filter(|_| is_checked && !QUOTING_FENCES.contains(&name)), help)
        };
        if let Some(line) = line {
            self.warn(line.number, Rule::UnreadFence, "this fenced block is not run", help);
        }
    }

    /// A line of a code block that has no marker in the right place.
    fn check_code(&mut self, number: usize, code: &str, among_examples: bool) {
        let trimmed = code.trim_start();
        let mut characters = trimmed.chars();
        let (marker, next) = (characters.next().and_then(Marker::from_char), characters.next());
        // Other code starts with `>>>` or `<tag>`, and with any of the other markers.
        let is_suspect = among_examples
            || match (marker, next) {
                (Some(Marker::Input), next) => next != Some('>'),
                (Some(Marker::Value), Some(next)) => {
                    !next.is_alphabetic() && !"/!?<".contains(next)
                }
                _ => false,
            };
        let is_word = trimmed.chars().take(2).all(char::is_alphanumeric);
        if !is_suspect {
        } else if matches!(Marker::split(code), Some((Marker::Event, _))) {
            let help = "put a `G` line or an `applet` pragma before it".into();
            self.warn(number, Rule::UnknownMarker, "this event has nothing to act on", help);
        } else if Marker::split(trimmed).is_some() {
            let help = confusable(code).unwrap_or("indent it by exactly four spaces".into());
            self.warn(number, Rule::Indent, "this line is indented too far to be read", help);
        } else if marker.is_some() && !is_word {
            let help = next.and_then(explain_confusable).unwrap_or("put one space after it".into());
            self.warn(number, Rule::MissingSpace, "no space follows this marker", help);
        } else {
            let help = trimmed.chars().next().and_then(explain_confusable);
            let help =
                help.unwrap_or("start it with one of > < ~ * ! D G E - J T and a space".into());
            self.warn(number, Rule::UnknownMarker, "this line has no known marker", help);
        }
    }

    /// A line outside all code blocks.
    fn check_prose(&mut self, number: usize, context: Context) {
        let line = self.document.source.line(number);
        let Some((marker, _)) = self.split(line.trim_start()) else { return };
        let indentation = &line[..line.len() - line.trim_start().len()];
        let indent: usize = indentation.chars().map(|c| if c == '\t' { 4 } else { 1 }).sum();
        let follows_example = self.last_miss.is_some_and(|(last, _)| last + 1 == number)
            || self.lines.binary_search_by_key(&(number - 1), |line| line.number).is_ok();
        let in_list = context == Context::List;
        // Quotes, bullets and wrapped sentences start with markers too.
        let is_suspect = match marker {
            Marker::Input => {
                indent >= 4 || indent > 0 && !in_list || self.is_expectation(number + 1)
            }
            Marker::Value | Marker::Error | Marker::Pattern => follows_example || indent > 0,
            Marker::Trace | Marker::Construction | Marker::Event => {
                follows_example || indent >= 4 && !in_list
            }
            Marker::Output | Marker::Pragma => {
                follows_example && indent > 0 || indent >= 4 && context == Context::Prose
            }
            Marker::JavaScript | Marker::Text => false,
        };
        if !is_suspect {
            return;
        }
        let odd_space = confusable(indentation);
        if indent < 4 || odd_space.is_some() {
            let help = odd_space.unwrap_or("indent it by four spaces, after a blank line".into());
            return self.warn(
                number,
                Rule::Indent,
                "this line is not indented as an example",
                help,
            );
        }
        let (container, help) = match context {
            Context::List => ("a list", "end the list with a paragraph, or use a fenced block"),
            Context::Html => ("an HTML block", "put a blank line before it, outside any comment"),
            _ => ("a paragraph", "put a blank line before it"),
        };
        let message = format!("this line is part of {container}, so it is not read as an example");
        self.warn(number, Rule::Swallowed, &message, help.into());
    }

    fn is_expectation(&self, number: usize) -> bool {
        let source = self.document.source;
        let line = (number <= source.line_count()).then(|| source.line(number));
        let marker = line.and_then(|line| Marker::split(line.trim_start()));
        matches!(marker, Some((Marker::Value | Marker::Error | Marker::Pattern | Marker::Trace, _)))
    }

    fn warn(&mut self, number: usize, rule: Rule, message: &str, help: String) {
        if self.last_miss.replace((number, rule)) != Some((number - 1, rule)) {
            let warning = Diagnostic::warning(message).rule(rule, help);
            self.warnings.push((number, warning));
        }
    }
}

/// Explains an odd space at the start of `line`.
fn confusable(line: &str) -> Option<String> {
    line.chars().take_while(|c| c.is_whitespace()).find_map(explain_confusable)
}
