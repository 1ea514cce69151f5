//! What the sessions of all interpreters have in common.

use std::borrow::Cow;

use crate::diagnostic::Finding;
use crate::document::{Block, CodeLine, Document, Kind};
use crate::engine::Mode;
use crate::example::{Example, Input, Refusal, Stated};
use crate::format::contract::{indented, margin};
use crate::source::Edits;

pub(super) const BLANK_LINE: &str = "<BLANKLINE>";

/// How the sessions of one interpreter are read.
pub(super) trait Rules {
    /// Whether a prompt counts outside the blocks of a Markdown page too.
    fn reads_prose(&self) -> bool {
        false
    }

    fn expands_tabs(&self) -> bool {
        false
    }

    /// Reads the prompt on the first row with all that belongs to it, if there is one.
    fn read(&self, rows: &[Row], is_plain: bool) -> Option<Transcript>;

    /// `None` for a prompt that is no example.
    fn example(
        &self,
        transcript: Transcript,
        block: usize,
        findings: &mut Vec<Finding>,
    ) -> Option<Example>;
}

/// A line of a block.
pub(super) struct Row<'a> {
    pub number: usize,
    pub text: Cow<'a, str>,
    pub is_in_prose: bool,
    /// The line in the page, up to where the block's code starts, and from there on.
    raw: (&'a str, &'a str),
}

/// A prompt with its input, and the lines that follow.
pub(super) struct Transcript {
    /// Without their prompts.
    pub inputs: Vec<(usize, String)>,
    shown: Vec<String>,
    /// As written, but for the prompt's indentation.
    pub results: Vec<(usize, String)>,
    /// What stands before each result in the page.
    margin: String,
    /// Whether nothing but the next prompt ends the results, so that prose may be among them.
    is_unbounded: bool,
}

impl<'a> Row<'a> {
    pub(super) fn all(document: &Document<'a>, block: &Block, expands_tabs: bool) -> Vec<Self> {
        let row = |line: &CodeLine| {
            let (whole, code) = (document.source.line(line.number), document.code(line));
            let before = &whole[..whole.len() - code.len()];
            let text = match expands_tabs && code.contains('\t') {
                true => expand_tabs(whole)[expand_tabs(before).len()..].to_owned().into(),
                false => code.into(),
            };
            Self {
                number: line.number,
                text,
                is_in_prose: block.kind == Kind::Loose,
                raw: (before, code),
            }
        };
        block.lines.iter().map(row).collect()
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// The blanks that it starts with.
    pub(super) fn indent(&self) -> &str {
        blanks(&self.text)
    }

    /// What follows `prompt` and its space, if the row starts so.
    pub(super) fn after(&self, prompt: &str) -> Option<&str> {
        let rest = self.text[self.indent().len()..].strip_prefix(prompt)?;
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix(' ') }
    }

    /// The same, where the prompt stands right under that of `first`.
    pub(super) fn after_aligned(&self, prompt: &str, first: &Self) -> Option<&str> {
        self.after(prompt).filter(|_| self.indent() == first.indent())
    }
}

fn blanks(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches([' ', '\t']).len()]
}

/// To stops of eight columns.
fn expand_tabs(line: &str) -> String {
    let mut column = 0;
    let mut expanded = String::new();
    for character in line.chars() {
        let (shown, count) = if character == '\t' { (' ', 8 - column % 8) } else { (character, 1) };
        expanded.extend(std::iter::repeat_n(shown, count));
        column += count;
    }
    expanded
}

impl Transcript {
    /// The first `rows` hold the `inputs`, one each, and so many `results` follow.
    pub(super) fn new(rows: &[Row], inputs: Vec<String>, results: usize) -> Self {
        let (first, indent) = (&rows[0], rows[0].indent());
        let (typed, results) = (&rows[..inputs.len()], &rows[inputs.len()..][..results]);
        let is_indented = results.iter().all(|row| row.is_blank() || row.text.starts_with(indent));
        let result = |row: &Row| match row.text.strip_prefix(indent) {
            Some(text) if is_indented => (row.number, text.into()),
            _ if row.is_blank() => (row.number, String::new()),
            _ => (row.number, row.text.to_string()),
        };
        let shown = |row: &Row| row.text.strip_prefix(indent).unwrap_or(&row.text).to_owned();
        let own_margin = if is_indented { blanks(first.raw.1) } else { "" };
        Self {
            inputs: typed.iter().map(|row| row.number).zip(inputs).collect(),
            shown: typed.iter().map(shown).collect(),
            results: results.iter().map(result).collect(),
            margin: margin(first.raw.0) + own_margin,
            is_unbounded: false,
        }
    }

    /// The results go on to the next `prompt` or the end of the block, without the blank lines there.
    pub(super) fn up_to(prompt: &str, rows: &[Row], inputs: Vec<String>, is_plain: bool) -> Self {
        let indent = rows[0].indent().len();
        // A prompt that is indented further is one that the command printed.
        let goes_on = |row: &&Row| match row.indent().len() {
            _ if row.is_blank() => true,
            own if own < indent && is_plain => false,
            own => own > indent || row.after(prompt).is_none(),
        };
        let rest = &rows[inputs.len()..];
        let rest = &rest[..rest.iter().take_while(goes_on).count()];
        let count = rest.iter().rposition(|row| !row.is_blank()).map_or(0, |last| last + 1);
        Self { is_unbounded: is_plain && indent == 0, ..Self::new(rows, inputs, count) }
    }

    /// How many rows it has.
    pub(super) fn length(&self) -> usize {
        self.inputs.len() + self.results.len()
    }

    pub(super) fn written(&self) -> Vec<&str> {
        self.results.iter().map(|(_, text)| text.as_str()).collect()
    }

    /// The results with the blank lines that they stand for, but for those at the end.
    pub(super) fn meant(&self) -> Vec<&str> {
        trimmed(self.written().into_iter().map(unmarked).collect())
    }

    pub(super) fn is_only_a_comment(&self, openers: &[&str]) -> bool {
        let is_idle = |line: &str| line.is_empty() || openers.iter().any(|o| line.starts_with(o));
        self.inputs.iter().all(|(_, line)| is_idle(line.trim()))
    }

    /// The example, which has yet to get its expectation, and what that states.
    pub(super) fn example(&self, block: usize) -> (Example, Stated) {
        let (first, last) = (self.inputs[0].0, self.inputs[0].0 + self.length() - 1);
        let input = Input::of(self.inputs.iter().cloned(), Mode::Prompt);
        let input = Input { shown: self.shown.clone(), ..input };
        let owned = |lines: Vec<&str>| lines.into_iter().map(str::to_owned).collect();
        let (shown, output) = (owned(self.written()), owned(self.meant()));
        let stated = Stated { shown, output, is_checked: true, ..Stated::default() };
        (Example::new(first, first..=last, block, input), stated)
    }

    /// Makes the results say `wanted`, with `blank` for each new line that is empty.
    pub(super) fn rewrite(&self, wanted: &[String], blank: &str) -> Result<Edits, Refusal> {
        let mut after_blank = self.written().into_iter().skip_while(|line| !line.trim().is_empty());
        if self.is_unbounded && after_blank.any(|line| !wanted.iter().any(|kept| kept == line)) {
            let reason = "the session is not indented, so prose may be among its lines: indent it";
            return Err(Refusal::Unsafe(reason.into()));
        }
        let old: Vec<_> = self.results.iter().map(|(line, text)| (*line, unmarked(text))).collect();
        // Where a blank line is no result, those at the end say nothing, and stay.
        let old = &old[..if blank.is_empty() { self.meant().len() } else { old.len() }];
        let mut edits = Edits::default();
        edits.rewrite(self.inputs[self.inputs.len() - 1].0, old, wanted, |text, _| {
            indented(&self.margin, if text.is_empty() { blank } else { text })
        });
        Ok(edits)
    }
}

pub(super) fn unmarked(line: &str) -> &str {
    if line.trim_end() == BLANK_LINE { "" } else { line }
}

/// Without the blank lines at the end, which no page can show.
pub(super) fn trimmed(mut lines: Vec<&str>) -> Vec<&str> {
    while lines.pop_if(|line| line.trim().is_empty()).is_some() {}
    lines
}
