//! Errors and warnings, shown with the source line and the place underlined.

use std::ops::Range;
use std::rc::Rc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Bytes of a line that are shown on each side of the place, and of the place itself.
const CONTEXT: usize = 60;
/// Bytes of a line that is shown whole.
const LINE: usize = 120;
const MESSAGE: usize = 500;

/// A text that the console knows.
#[derive(Clone)]
pub(crate) struct Source {
    /// Counts the texts from 0, in the order in which they were added.
    pub id: usize,
    pub name: Rc<str>,
    pub text: Rc<str>,
}

#[derive(Clone)]
pub(crate) struct Diagnostic {
    pub(super) is_warning: bool,
    pub(super) message: String,
    pub(super) place: Option<(usize, Range<usize>)>,
    pub(super) help: Option<String>,
    /// The calls that led to the place, from the innermost.
    pub(super) calls: Vec<Diagnostic>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            is_warning: false,
            message: message.into(),
            place: None,
            help: None,
            calls: Vec::new(),
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { is_warning: true, ..Self::error(message) }
    }

    /// Points at some bytes of the source with the id `source`.
    pub fn at(self, source: usize, bytes: Range<usize>) -> Self {
        Self { place: Some((source, bytes)), ..self }
    }

    /// Without help, a no-break space or a curly quote at the place is explained.
    pub fn with_help(self, help: Option<String>) -> Self {
        Self { help, ..self }
    }

    /// Each of `calls` says what was called, and points at the call.
    pub fn with_calls(self, calls: Vec<Self>) -> Self {
        Self { calls, ..self }
    }

    /// Whether both say the same of the same place, however they got there.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        (&self.place, &self.message) == (&other.place, &other.message)
    }

    fn as_call(&self, sources: &[Source]) -> Option<String> {
        let (id, bytes) = self.place.as_ref()?;
        let source = sources.get(*id)?;
        let Excerpt { line, column, .. } = Excerpt::new(&source.text, bytes);
        Some(format!("{}, called at {}:{line}:{column}", shortened(&self.message), source.name))
    }

    /// The text has colours, which the stream removes where they are not wanted.
    pub(super) fn render(&self, sources: &[Source]) -> String {
        let level = if self.is_warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(shortened(&self.message)));
        let (mut help, mut true_origin) = (self.help.clone(), None);
        if let Some((id, bytes)) = &self.place
            && let Some(source) = sources.get(*id)
        {
            let excerpt = Excerpt::new(&source.text, bytes);
            help = help.or_else(|| {
                let first = excerpt.text[excerpt.bytes.start..].chars().next()?;
                refcheck_text::explain_confusable(first)
            });
            let underline = AnnotationKind::Primary.span(excerpt.bytes);
            let snippet = Snippet::source(excerpt.text).line_start(excerpt.line);
            group = group.element(snippet.path(&*source.name).annotation(underline));
            let origin = |column| format!("{}:{}:{column}\n", source.name, excerpt.line);
            true_origin = Some((origin(excerpt.shown_column), origin(excerpt.column)));
        }
        let calls = self.calls.iter().filter_map(|call| call.as_call(sources));
        let group = group.elements(calls.map(|call| Level::NOTE.message(call)));
        let group = group.elements(help.map(|help| Level::HELP.message(shortened(&help))));
        let text = Renderer::styled().term_width(usize::from(u16::MAX)).render(&[group]);
        match true_origin {
            // The renderer counts columns from the start of the excerpt.
            Some((shown, true_origin)) => text.replacen(&shown, &true_origin, 1),
            None => text,
        }
    }
}

/// The line on which a place starts, or a part of that line.
struct Excerpt {
    text: String,
    bytes: Range<usize>,
    line: usize,
    column: usize,
    shown_column: usize,
}

impl Excerpt {
    fn new(text: &str, bytes: &Range<usize>) -> Self {
        // A place at the very end is shown on the last line that has something on it.
        let last = if bytes.start >= text.len() { text.trim_end().len() } else { text.len() };
        let start = text.floor_char_boundary(bytes.start.min(last));
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find(['\r', '\n']).map_or(text.len(), |at| start + at);
        let mut end = text.ceil_char_boundary(bytes.end.clamp(start, line_end));
        let (mut from, mut to) = (line_start, line_end);
        if line_end - line_start > LINE {
            end = end.min(text.ceil_char_boundary(start + CONTEXT));
            from = from.max(text.floor_char_boundary(start.saturating_sub(CONTEXT)));
            to = to.min(text.ceil_char_boundary(start + CONTEXT).max(end));
        }
        let dots = |is_cut| if is_cut { "..." } else { "" };
        let shift = |at: usize| at - from + dots(from > line_start).len();
        Self {
            text: [dots(from > line_start), &text[from..to], dots(to < line_end)].concat(),
            bytes: shift(start)..shift(end),
            line: text[..line_start].matches('\n').count() + 1,
            column: text[line_start..start].chars().count() + 1,
            shown_column: dots(from > line_start).len() + text[from..start].chars().count() + 1,
        }
    }
}

/// A message may quote a value of any size, and with any control character.
fn shortened(message: &str) -> String {
    let kept = &message[..message.floor_char_boundary(MESSAGE)];
    let mut text = kept.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    if kept.len() < message.len() {
        text.push_str("...");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_range_in_any_text_can_be_shown() {
        let long = "é𝄞\t".repeat(30);
        for text in ["", "\n\n", "a\r\nb\n", "\u{1b}[é\n\n𝄞", &long] {
            let sources = [Source { id: 0, name: "file".into(), text: text.into() }];
            for start in 0..text.len() + 2 {
                for end in [0, start, start + 1, start + 70, usize::MAX] {
                    let shown = Diagnostic::error("wrong").at(0, start..end).render(&sources);
                    assert!(shown.contains("file"), "{shown}");
                }
            }
        }
    }
}
