//! When lines count as the same, and what of an expectation can stay when they do not.

use similar::DiffTag;

use super::diff::{align, difference};
use super::mismatch::{Mismatch, Part};
use super::tolerance::Tolerance;
use super::wildcard::WILDCARD;

/// Two noncharacters, which enclose each line so that a wildcard can stand for whole ones or none.
const LINE_START: &str = "\u{fdd0}";
const LINE_END: &str = "\u{fdd1}";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Comparison {
    pub tolerance: Tolerance,
    pub wildcard: bool,
    pub ignores_trailing_spaces: bool,
}

impl Comparison {
    /// For text that holds no measurements.
    pub(crate) fn without_tolerance(self) -> Self {
        Self { tolerance: Tolerance::Exact, ..self }
    }

    /// Compares one line with one.
    pub(crate) fn same(self, expected: &str, actual: &str) -> bool {
        let (expected, actual) = (self.trim(expected), self.trim(actual));
        match self.has_wildcard(expected) {
            true => self.tolerance.matches(expected, actual),
            false => self.tolerance.same(expected, actual),
        }
    }

    pub(crate) fn matches(self, expected: &[&str], actual: &[&str]) -> bool {
        let is_line_by_line = expected.len() == actual.len()
            && expected.iter().zip(actual).all(|(expected, actual)| self.same(expected, actual));
        let enclose = |line: &&str| [LINE_START, self.trim(line), LINE_END].concat();
        is_line_by_line
            || expected.iter().any(|line| self.has_wildcard(line)) && {
                let pattern = |line: &&str| match self.trim(line) {
                    WILDCARD => WILDCARD.into(),
                    _ => enclose(line),
                };
                let expected: String = expected.iter().map(pattern).collect();
                self.tolerance.matches(&expected, &actual.iter().map(enclose).collect::<String>())
            }
    }

    /// Describes how the lines differ, if they do.
    pub(crate) fn mismatch(
        self,
        part: Part,
        expected: &[&str],
        actual: &[&str],
    ) -> Option<Mismatch> {
        let same = |expected: &str, actual: &str| self.anchors(expected, actual);
        (!self.matches(expected, actual)).then(|| difference(part, expected, actual, &same))
    }

    /// Lines that match `actual`, and keep as much of `expected` as can stay.
    pub(crate) fn reconcile(self, expected: &[&str], actual: &[&str]) -> Vec<String> {
        if self.matches(expected, actual) {
            return owned(expected);
        }
        let fits = |expected: &[&str], actual: &[&str]| self.matches(expected, actual);
        let lines = self.merge(expected, actual, &fits, &|old, new| self.reconcile_words(old, new));
        let borrowed: Vec<_> = lines.iter().map(String::as_str).collect();
        if self.matches(&borrowed, actual) { lines } else { owned(actual) }
    }

    fn reconcile_words(self, expected: &str, actual: &str) -> String {
        if self.same(expected, actual) {
            return expected.into();
        } else if !self.has_wildcard(expected) {
            return self.trim(actual).into();
        }
        let [old, new] = [expected, actual].map(|line| line.split(' ').collect::<Vec<_>>());
        let fits = |old: &[&str], new: &[&str]| self.same(&old.join(" "), &new.join(" "));
        let line = self.merge(&old, &new, &fits, &|_, new| new.into()).join(" ");
        if self.same(&line, actual) { line } else { actual.into() }
    }

    /// Takes the `new` lines or words, but keeps those `old` ones that still fit. `mend` makes one
    /// of an old one and the new one in its place.
    fn merge(
        self,
        old: &[&str],
        new: &[&str],
        fits: &dyn Fn(&[&str], &[&str]) -> bool,
        mend: &dyn Fn(&str, &str) -> String,
    ) -> Vec<String> {
        let pairwise = |old: &[&str], new: &[&str]| -> Vec<String> {
            let pair = |(index, new): (usize, &&str)| mend(old.get(index).unwrap_or(&""), new);
            new.iter().enumerate().map(pair).collect()
        };
        let anchors = |old: &str, new: &str| !self.has_wildcard(old) && self.same(old, new);
        let mut merged = Vec::new();
        for step in align(old, new, &anchors) {
            let (tag, gone, come) = step.as_tag_tuple();
            let (old, new) = (&old[gone], &new[come]);
            if tag == DiffTag::Equal || !old.is_empty() && fits(old, new) {
                merged.extend(owned(old));
                continue;
            }
            // A wildcard stays if it still stands for what lies between as many new neighbours.
            let kept = (0..old.len()).filter(|&at| self.has_wildcard(old[at])).find_map(|at| {
                let end = (new.len() + at + 1).checked_sub(old.len()).filter(|&end| end >= at)?;
                fits(&old[at..=at], &new[at..end]).then_some((at, end))
            });
            match kept {
                Some((at, end)) => {
                    merged.extend(pairwise(&old[..at], &new[..at]));
                    merged.push(old[at].into());
                    merged.extend(pairwise(&old[at + 1..], &new[end..]));
                }
                None => merged.extend(pairwise(old, new)),
            }
        }
        merged
    }

    /// Whether a diff may align the two. A wildcard alone would go with any line.
    fn anchors(self, expected: &str, actual: &str) -> bool {
        (expected == actual || expected.trim() != WILDCARD) && self.same(expected, actual)
    }

    fn has_wildcard(self, text: &str) -> bool {
        self.wildcard && text.contains(WILDCARD)
    }

    fn trim(self, line: &str) -> &str {
        if self.ignores_trailing_spaces { line.trim_end_matches([' ', '\t']) } else { line }
    }
}

fn owned(lines: &[&str]) -> Vec<String> {
    lines.iter().map(|&line| line.into()).collect()
}

#[cfg(test)]
mod tests {
    use super::{Comparison, Tolerance};

    const WILD: Comparison =
        Comparison { tolerance: Tolerance::Exact, wildcard: true, ignores_trailing_spaces: false };

    fn lines(text: &str) -> Vec<&str> {
        text.split('/').collect()
    }

    #[test]
    fn a_wildcard_stands_for_any_text_and_for_nothing_else() {
        let matches = |(expected, actual)| WILD.matches(&lines(expected), &lines(actual));
        let good = [("1/.../5", "1/2/3/5"), ("1/.../5", "1/5"), ("[1...9]", "[1/9]"), ("...", "")];
        assert!(good.into_iter().all(matches));
        let bad = [("1/.../5", "11/5"), ("1/.../5", "1/2/55"), ("ab...bc", "abc"), ("1", "...")];
        assert!(!bad.into_iter().any(matches));
        assert!(!Comparison::default().same("a...", "ab"));
    }

    #[test]
    fn wildcards_and_tolerance_work_together() {
        let both = Comparison { tolerance: Tolerance::Numbers(1e-3), ..WILD };
        assert!(both.same("[1, ..., 3]", "[1.0001, 2, 2.9999]") && both.same("3.1...", "3.19"));
        assert!(!both.same("[1, ..., 3]", "[1.1, 2, 3]"));
        assert!(!both.same("\"... 10001\"", "\"order 10002\""));
    }

    #[test]
    fn reconciling_keeps_the_wildcards_that_still_match() {
        let mend = |expected, actual| WILD.reconcile(&lines(expected), &lines(actual)).join("/");
        assert_eq!(mend("1/.../6", "1/2/3/4/5"), "1/.../5");
        assert_eq!(mend("at 0x.../old", "at 0x12/new"), "at 0x.../new");
        assert_eq!(mend("[2, ..., 9]", "[1, 2, 3, 9]"), "[1, ..., 9]");
        assert_eq!(mend("id ... total 5", "id 7 f total 6"), "id ... total 6");
        assert_eq!(mend("a...z", "other"), "other");
    }
}
