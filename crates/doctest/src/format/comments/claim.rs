//! What a result comment says: a value, what was printed, or that there is an error.

use super::scan::{Comment, depth_of, unquoted};
use crate::compare::{self, Comparison, Mismatch, Part};
use crate::document::{Block, Document};
use crate::engine::{Fault, Outcome};
use crate::example::{Case, Expectation, Judge, Refusal, Stated};
use crate::format::contract::{margin, value_to_show};
use crate::source::Edits;

const THROWS: &str = "throws";

pub(super) struct Claim {
    /// All that the comment says, on one line.
    text: String,
    /// The same without remarks.
    result: String,
    /// Those remarks, each with a space before it.
    remarks: String,
    /// Each line of the comment as the page has it, with its number.
    lines: Vec<(usize, String)>,
    /// The first line up to the result, what each further one starts with, and what ends the last.
    frame: [String; 3],
    void: Option<&'static str>,
}

impl Claim {
    pub(super) fn new(
        document: &Document,
        block: &Block,
        comment: &Comment,
        void: Option<&'static str>,
    ) -> Self {
        let source = document.source;
        let lines = block.lines[comment.first..=comment.last].iter();
        let lines: Vec<_> =
            lines.map(|line| (line.number, source.line(line.number).to_owned())).collect();
        let (first, code) = (&lines[0].1, document.code(&block.lines[comment.first]));
        let before = first.len() - code.len();
        let indent = &code[..code.len() - code.trim_start().len()];
        let opener = if comment.closer.is_empty() { comment.opener } else { "" };
        let space = if comment.closer.is_empty() { "" } else { " " };
        let frame = [
            format!("{} ", &first[..before + comment.arrow_end]),
            format!("{}{indent}{opener} ", margin(&first[..before])),
            format!("{space}{}", comment.closer),
        ];
        let (mut results, mut remarks) = (Vec::new(), String::new());
        for text in &comment.texts {
            let (result, remark) = text.split_at(comment_in(text).unwrap_or(text.len()));
            results.push(result.trim_end());
            remarks.extend([if remark.is_empty() { "" } else { " " }, remark]);
        }
        let mut result = one_line(results);
        if let Some(start) = parenthesis_in(&result) {
            remarks.insert_str(0, &result.split_off(start));
        }
        let text = one_line(comment.texts.iter().copied());
        Self { text, result: result.trim_end().into(), remarks, lines, frame, void }
    }

    pub(super) fn stated(&self, shown: Vec<String>) -> Stated {
        let (value, error) = match self.thrown() {
            Some(_) => (None, Some(self.text.clone())),
            None => (Some(self.result.clone()), None),
        };
        Stated { shown, is_checked: true, value, error, ..Stated::default() }
    }

    /// What follows `throws`, if the text starts so.
    fn thrown(&self) -> Option<&str> {
        let (word, rest) = self.text.split_at_checked(THROWS.len())?;
        let is_word = word.eq_ignore_ascii_case(THROWS) && !rest.starts_with(char::is_alphanumeric);
        is_word.then_some(rest)
    }

    fn is_met(&self, outcome: &Outcome, comparison: Comparison) -> bool {
        let value = match (&outcome.result, self.thrown()) {
            (Err(error), Some(rest)) => return class_in(rest).is_none_or(|c| error.contains(c)),
            (Err(_), None) => return false,
            (Ok(value), _) => value,
        };
        let printed = |text: &str, lines: Vec<&str>| {
            !lines.is_empty() && comparison.same(&spaced(text), &spaced(&lines.join(" ")))
        };
        let says = |text: &&String| {
            !text.is_empty()
                && (comparison.same(&squeezed(text), &squeezed(value))
                    || is_the_string(text, outcome, comparison)
                    || outcome.readings().any(|lines| printed(text, lines)))
        };
        outcome.is_as_expected == Some(true) || [&self.text, &self.result].iter().any(says)
    }

    /// What the comment should say, line by line.
    fn truth<'a>(&self, outcome: &'a Outcome) -> Vec<&'a str> {
        let printed = outcome.output_lines();
        match (value_to_show(outcome, self.void), &outcome.result) {
            (_, Err(error)) => error.lines().collect(),
            (None, _) if printed.iter().any(|line| !line.trim().is_empty()) => printed,
            (_, Ok(value)) => value.lines().collect(),
        }
    }
}

impl Expectation for Claim {
    fn judge(&self, outcome: &Outcome, judge: &Judge) -> Result<Vec<Mismatch>, Fault> {
        if self.is_met(outcome, judge.comparison) {
            return Ok(Vec::new());
        }
        let truth = one_line(self.truth(outcome));
        let actual = if outcome.result.is_ok() { truth } else { format!("{THROWS} {truth}") };
        let [expected, actual] = [&self.text, &actual]
            .map(|text| Vec::from_iter(Some(text.as_str()).filter(|text| !text.is_empty())));
        Ok(vec![compare::rejection(Part::Shown, &expected, &actual)])
    }

    fn rewrite(&self, case: &Case) -> Result<Edits, Refusal> {
        let mut edits = Edits::default();
        if case.mismatches.is_empty() {
            return Ok(edits);
        }
        let is_word = |word: &str| word.chars().all(char::is_alphabetic);
        let is_sentence =
            self.text.contains(' ') && self.text.split(' ').next().is_some_and(is_word);
        if self.lines[0].1.trim_end() == self.frame[0].trim_end() && is_sentence {
            let reason =
                "the line after the arrow may be a comment of yours: put a blank line before it";
            return Err(Refusal::Unsafe(reason.into()));
        }
        let truth = self.truth(case.outcome);
        let mut wanted = match &case.outcome.result {
            // Only the class is compared, so the page gets no message that nobody checks.
            Err(error) => vec![one_line([THROWS, class_in(error).unwrap_or_default()])],
            // Further lines are read only while a bracket is open.
            Ok(_) if self.lines.len() > 1 && is_one_bracket(&truth) => {
                truth.into_iter().map(str::to_owned).collect()
            }
            Ok(_) => case.comparison.reconcile(&[&self.result], &[&unpadded(&one_line(truth))]),
        };
        let [head, continuation, tail] = &self.frame;
        for (index, line) in wanted.iter_mut().enumerate() {
            line.insert_str(0, if index == 0 { head } else { continuation });
        }
        wanted.last_mut().into_iter().for_each(|last| last.extend([&*self.remarks, tail]));
        let old: Vec<_> =
            self.lines.iter().map(|(number, line)| (*number, line.as_str())).collect();
        edits.rewrite(old[0].0, &old, &wanted, |line, _| line.into());
        Ok(edits)
    }
}

/// Whether `text` is the string value with other quotes, or with none.
fn is_the_string(text: &str, outcome: &Outcome, comparison: Comparison) -> bool {
    let printed = outcome.result.as_deref().ok().and_then(inside_quotes);
    let Some(string) = outcome.string.as_deref().or(printed) else { return false };
    let same = |text| comparison.without_tolerance().same(text, &string.replace('\n', " "));
    same(text) || inside_quotes(text).is_some_and(same) && outcome.is_as_expected.is_none()
}

fn inside_quotes(text: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
}

/// The class of an error that `text` starts with, after words such as "a".
fn class_in(text: &str) -> Option<&str> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_class = |word: &&str| {
        ["Error", "Exception"].iter().any(|end| word.len() > end.len() && word.ends_with(end))
    };
    words.take(2).find(is_class)
}

/// Where another comment starts in `text`.
fn comment_in(text: &str) -> Option<usize> {
    let opens = |&(offset, _): &(usize, char)| {
        let is_apart = text[..offset].ends_with(char::is_whitespace);
        is_apart && ["//", "/*", "# ", "-- ", "; "].iter().any(|s| text[offset..].starts_with(s))
    };
    unquoted(text).find(opens).map(|(offset, _)| offset)
}

/// Where the space is before a last part in parentheses.
fn parenthesis_in(text: &str) -> Option<usize> {
    let starts = unquoted(text).filter(|&(at, _)| at > 0 && text[at..].starts_with(" ("));
    let mut starts = starts.map(|(at, _)| at).filter(|_| text.ends_with(')')).take(20);
    starts.find(|&at| depth_of(&text[..at]) == 0)
}

fn is_one_bracket(lines: &[&str]) -> bool {
    let mut depth = 0;
    let closed = lines.iter().position(|line| {
        depth += depth_of(line);
        depth <= 0
    });
    closed.is_some_and(|last| last + 1 == lines.len())
}

fn one_line<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    let filled = lines.into_iter().map(str::trim).filter(|line| !line.is_empty());
    filled.collect::<Vec<_>>().join(" ")
}

/// Without the spaces that aligned a value's columns.
fn unpadded(text: &str) -> String {
    let padding = unquoted(text).filter(|&(at, _)| text[at..].starts_with("  "));
    let mut padding = padding.map(|(at, _)| at).peekable();
    let kept = text.char_indices().filter(|(at, _)| padding.next_if_eq(at).is_none());
    kept.map(|(_, character)| character).collect()
}

fn spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Without the spaces outside strings, but for one between two words.
fn squeezed(text: &str) -> String {
    let mut kept = String::new();
    let mut next = 0;
    for (offset, space) in unquoted(text).filter(|(_, c)| c.is_whitespace()) {
        kept += &text[next..offset];
        next = offset + space.len_utf8();
        let is_sign = |c: char| c.is_whitespace() || "()[]{},:".contains(c);
        if !(kept.is_empty() || kept.ends_with(is_sign) || text[next..].starts_with(is_sign)) {
            kept.push(' ');
        }
    }
    kept + &text[next..]
}
