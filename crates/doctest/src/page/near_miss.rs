//! Tells example lines from the rest, and warns of each line that only just fails to be one.

use refcheck_text::explain_confusable;

use super::markdown::{CodeBlock, Context, Layout};
use super::{Line, Marker, Source};
use crate::diagnostic::{Diagnostic, Rule};

/// Fences in which a manual quotes examples on purpose.
const QUOTING_FENCES: [&str; 6] = ["text", "txt", "markdown", "md", "console", "diff"];

pub(super) fn sort_lines(
    source: &Source,
    layout: &Layout,
    languages: &[&str],
) -> (Vec<Line>, Vec<Diagnostic>) {
    let mut sorter = Sorter { source, lines: Vec::new(), warnings: Vec::new(), last_miss: None };
    for block in &layout.blocks {
        sorter.sort_block(block, languages);
    }
    sorter.last_miss = None;
    for (number, &context) in layout.contexts.iter().enumerate().skip(1) {
        if context != Context::Verbatim {
            sorter.check_prose(number, context);
        }
    }
    (sorter.lines, sorter.warnings)
}

struct Sorter<'a> {
    source: &'a Source<'a>,
    lines: Vec<Line>,
    warnings: Vec<Diagnostic>,
    /// Neighbouring lines with the same fault get one warning.
    last_miss: Option<(usize, Rule)>,
}

impl<'a> Sorter<'a> {
    fn code(&self, &(number, offset): &(usize, usize)) -> &'a str {
        &self.source.text[offset..self.source.range(number).end]
    }

    fn marker(&self, line: &(usize, usize)) -> Option<Marker> {
        Marker::split(self.code(line)).map(|(marker, _)| marker)
    }

    fn sort_block(&mut self, block: &CodeBlock, languages: &[&str]) {
        if let Some(info) = &block.fence {
            let is_ours = languages.iter().any(|language| language.eq_ignore_ascii_case(info));
            let first = block.lines.first().filter(|line| self.code(line).len() > 1);
            let opener = first.and_then(|line| self.marker(line));
            let opens =
                matches!(opener, Some(Marker::Input | Marker::Construction | Marker::Pragma));
            if !(is_ours && opens) {
                return self.check_fence(block, is_ours, languages);
            }
        }
        let paragraphs = block.lines.split(|line| self.code(line).trim().is_empty());
        for paragraph in paragraphs.collect::<Vec<_>>() {
            let has_examples =
                block.fence.is_some() || paragraph.iter().any(|line| self.marker(line).is_some());
            for line @ &(number, marker_offset) in paragraph {
                match Marker::split(self.code(line)) {
                    Some((marker, text)) => self.lines.push(Line {
                        number,
                        block: paragraph[0].0,
                        marker,
                        text: text.into(),
                        range: self.source.range(number),
                        marker_offset,
                    }),
                    None if has_examples || number == paragraph[0].0 => {
                        self.check_code(number, self.code(line), has_examples);
                    }
                    None => {}
                }
            }
        }
    }

    /// A fenced block that is not read.
    fn check_fence(&mut self, block: &CodeBlock, is_ours: bool, languages: &[&str]) {
        let find = |wanted| block.lines.iter().find(|line| self.marker(line) == Some(wanted));
        let input = find(Marker::Input);
        let expectation = [Marker::Value, Marker::Error, Marker::Trace].into_iter().find_map(find);
        let info = block.fence.as_deref().unwrap_or_default();
        let (line, help) = if is_ours {
            let unspaced = block.lines.first().filter(|line| self.code(line).starts_with('>'));
            let help = "start the block with a `> `, `G ` or `- ` line";
            (unspaced.or(input).or(expectation), help.to_owned())
        } else {
            let is_checked = expectation.or(find(Marker::Output)).is_some();
            let language = languages.first().copied().unwrap_or_default();
            let help =
                format!("mark the block as `{language}` to run it, or as `text` to quote it");
            (input.filter(|_| is_checked && !QUOTING_FENCES.contains(&info)), help)
        };
        if let Some(&(number, _)) = line {
            self.warn(number, Rule::UnreadFence, "this fenced block is not run", help);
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
        } else if Marker::split(trimmed).is_some() {
            let help = confusable(code).unwrap_or("indent it by exactly four spaces".into());
            self.warn(number, Rule::Indent, "this line is indented too far to be read", help);
        } else if marker.is_some() && !is_word {
            let help = next.and_then(explain_confusable).unwrap_or("put one space after it".into());
            self.warn(number, Rule::MissingSpace, "no space follows this marker", help);
        } else {
            let help = trimmed.chars().next().and_then(explain_confusable);
            let help =
                help.unwrap_or("start it with one of > < ~ * ! D G - J T and a space".into());
            self.warn(number, Rule::UnknownMarker, "this line has no known marker", help);
        }
    }

    /// A line outside all code blocks.
    fn check_prose(&mut self, number: usize, context: Context) {
        let line = self.source.line(number);
        let Some((marker, _)) = Marker::split(line.trim_start()) else { return };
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
            Marker::Trace | Marker::Construction => follows_example || indent >= 4 && !in_list,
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
        let line = (number <= self.source.starts.len()).then(|| self.source.line(number));
        let marker = line.and_then(|line| Marker::split(line.trim_start()));
        matches!(marker, Some((Marker::Value | Marker::Error | Marker::Pattern | Marker::Trace, _)))
    }

    fn warn(&mut self, number: usize, rule: Rule, message: &str, help: String) {
        if self.last_miss.replace((number, rule)) != Some((number - 1, rule)) {
            let warning = Diagnostic::warning(message).rule(rule, help);
            self.warnings.push(self.source.place(number, warning));
        }
    }
}

/// Explains an odd space at the start of `line`.
fn confusable(line: &str) -> Option<String> {
    line.chars().take_while(|c| c.is_whitespace()).find_map(explain_confusable)
}
