//! The option flags of Python's `doctest`, and the comparison that they steer. The rules are those
//! that the documentation of that module gives, so that the verdicts are its verdicts.

use std::fmt::Write;

use crate::compare;
use crate::format::session::transcript::BLANK_LINE;

/// Flags that only shape `doctest`'s own report.
const IDLE: [&str; 5] =
    ["REPORT_UDIFF", "REPORT_CDIFF", "REPORT_NDIFF", "REPORT_ONLY_FIRST_FAILURE", "FAIL_FAST"];

pub(super) const NAMES: &str = "SKIP, ELLIPSIS, NORMALIZE_WHITESPACE, IGNORE_EXCEPTION_DETAIL, \
    DONT_ACCEPT_BLANKLINE and DONT_ACCEPT_TRUE_FOR_1";

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub skip: bool,
    pub ellipsis: bool,
    pub normalizes_whitespace: bool,
    pub ignores_exception_detail: bool,
    rejects_blank_line: bool,
    rejects_true_for_1: bool,
}

impl Flags {
    /// Returns whether there is such a flag.
    pub(super) fn set(&mut self, name: &str, is_on: bool) -> bool {
        *match name {
            "SKIP" => &mut self.skip,
            "ELLIPSIS" => &mut self.ellipsis,
            "NORMALIZE_WHITESPACE" => &mut self.normalizes_whitespace,
            "IGNORE_EXCEPTION_DETAIL" => &mut self.ignores_exception_detail,
            "DONT_ACCEPT_BLANKLINE" => &mut self.rejects_blank_line,
            "DONT_ACCEPT_TRUE_FOR_1" => &mut self.rejects_true_for_1,
            _ => return IDLE.contains(&name),
        } = is_on;
        true
    }

    /// Follows a `# doctest:` comment on `line`, and returns the words in it that are no flags.
    pub(super) fn read<'a>(&mut self, line: &'a str) -> Vec<&'a str> {
        // With a quote after it, it is likely inside a string.
        let unquoted = line.rsplit(['\'', '"']).next().unwrap_or_default();
        let mut comments =
            unquoted.match_indices('#').map(|(at, _)| unquoted[at + 1..].trim_start());
        let directive = comments.find_map(|comment| comment.strip_prefix("doctest:"));
        let words = directive.unwrap_or_default().split([',', ' ']).filter(|word| !word.is_empty());
        let mut is_flag = |word: &str| match word.split_at_checked(1) {
            Some((sign @ ("+" | "-"), name)) => self.set(name, sign == "+"),
            _ => false,
        };
        words.filter(|word| !is_flag(word)).collect()
    }

    /// Whether the lines that the page has, as they are written, stand for the `actual` ones.
    pub(super) fn accept(self, expected: &[&str], actual: &[&str]) -> bool {
        if expected == actual
            || !self.rejects_true_for_1
                && matches!((expected, actual), (["1"], ["True"]) | (["0"], ["False"]))
        {
            return true;
        }
        let blanks = !self.rejects_blank_line;
        let expected = escaped(expected, |line| blanks && line.trim_end() == BLANK_LINE);
        let actual = escaped(actual, |line| blanks && line.chars().all(is_space));
        let [expected, actual] = [expected, actual].map(|text| match self.normalizes_whitespace {
            true => {
                text.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
            }
            false => text,
        });
        expected == actual || self.ellipsis && compare::matches_with_wildcards(&expected, &actual)
    }
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r' | '\x1c'..='\x1f')
}

/// The lines as one text in ASCII, so that `é` and `\xe9` are the same.
fn escaped(lines: &[&str], is_blank: impl Fn(&str) -> bool) -> String {
    let mut text = String::new();
    for line in lines {
        let line = if is_blank(line) { "" } else { line };
        for character in line.chars() {
            let _ = match u32::from(character) {
                0..0x80 => text.write_char(character),
                code @ 0x80..0x100 => write!(text, "\\x{code:02x}"),
                code @ 0x100..0x1_0000 => write!(text, "\\u{code:04x}"),
                code => write!(text, "\\U{code:08x}"),
            };
        }
        text.push('\n');
    }
    text
}
