//! The `-` lines: which examples run, and how they are compared.

use std::cmp::Ordering;

use super::Line;
use crate::diagnostic::{Diagnostic, Rule};
use crate::engine::Identity;
use crate::show;

/// Each example of a block has its own copy of them.
const MAX_CONDITIONS: usize = 20;

/// The pragmas in force for an example.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pragmas {
    pub skip: Option<Skip>,
    conditions: Vec<Condition>,
    pub tolerance: Option<f64>,
    pub picture: Option<Picture>,
}

#[derive(Clone, Debug)]
pub(crate) struct Skip {
    pub line: usize,
    /// Empty if the author gave none.
    pub reason: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    pub line: usize,
    pub path: String,
}

#[derive(Clone, Debug)]
struct Condition {
    test: Test,
    /// The whole pragma, which is the reason to give when the test fails.
    text: String,
}

#[derive(Clone, Debug, PartialEq)]
enum Test {
    Name(String),
    Version(&'static [Ordering], String),
}

impl Pragmas {
    /// Adds the pragma on `line`.
    pub(super) fn read(&mut self, line: &Line) -> Result<(), Box<Diagnostic>> {
        let text = &*show::clip(line.text.trim(), show::WIDTH);
        let (head, argument) = text.split_once(':').unwrap_or((text, ""));
        let (head, argument) = (head.trim(), argument.trim());
        let bad = |message: String, help| Diagnostic::error(message).rule(Rule::BadPragma, help);
        if text.starts_with("skip") {
            let words = head.split_whitespace().skip(1).skip_while(|&word| word == "test");
            let words = words.collect::<Vec<_>>().join(" ");
            let reason = if argument.is_empty() { words } else { argument.into() };
            self.skip = Some(Skip { line: line.number, reason });
        } else if head == "tolerance" {
            let tolerance = parse_tolerance(argument);
            self.tolerance = Some(tolerance.map_err(|why| bad(why, "write `tolerance: 1e-9`"))?);
        } else if head == "picture" {
            if !argument.to_ascii_lowercase().ends_with(".svg") {
                let message = "a picture must be an SVG file".into();
                return Err(bad(message, "write `picture: img/NAME.svg`").into());
            }
            self.picture = Some(Picture { line: line.number, path: argument.into() });
        } else if let Some(test) = Test::parse(head) {
            self.conditions.retain(|condition| condition.test != test);
            if self.conditions.len() == MAX_CONDITIONS {
                let message = format!("this block has over {MAX_CONDITIONS} conditions");
                return Err(bad(message, "end the reach of a pragma with a blank line").into());
            }
            self.conditions.push(Condition { test, text: text.into() });
        } else {
            let help = "the pragmas are `skip test: REASON`, `only NAME`, `LANGUAGE >=VERSION`, \
                        `tolerance: X` and `picture: FILE`";
            let warning = Diagnostic::warning("this pragma is unknown, and has no effect");
            return Err(warning.rule(Rule::UnknownPragma, help).into());
        }
        Ok(())
    }

    /// The `only` and version pragmas.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = &str> {
        self.conditions.iter().map(|condition| condition.text.as_str())
    }

    /// The pragma that keeps the example from running on this engine, if one does.
    pub(crate) fn excludes(&self, engine: &Identity) -> Option<&str> {
        let unmet = self.conditions.iter().find(|condition| !condition.test.holds(engine));
        unmet.map(|condition| condition.text.as_str())
    }
}

pub(crate) fn parse_tolerance(text: &str) -> Result<f64, String> {
    let tolerance = text.parse().ok().filter(|x: &f64| x.is_finite() && *x >= 0.0);
    tolerance.ok_or_else(|| "a tolerance must be a number, and not negative".into())
}

impl Test {
    fn parse(text: &str) -> Option<Self> {
        use Ordering::{Equal, Greater, Less};
        const OPERATORS: [(&str, &[Ordering]); 6] = [
            (">=", &[Greater, Equal]),
            ("<=", &[Less, Equal]),
            ("==", &[Equal]),
            ("=", &[Equal]),
            (">", &[Greater]),
            ("<", &[Less]),
        ];
        let is_word = |word: &str| !word.is_empty() && !word.contains(char::is_whitespace);
        if let Some(name) = text.strip_prefix("only ").map(str::trim) {
            return is_word(name).then(|| Self::Name(name.into()));
        }
        let (language, comparison) = text.split_at(text.find(['<', '=', '>'])?);
        let (orderings, version) = OPERATORS.iter().find_map(|(operator, orderings)| {
            Some((orderings, comparison.strip_prefix(operator)?.trim()))
        })?;
        let is_version = version.split('.').all(|part| part.parse::<u64>().is_ok());
        let is_language = is_word(language.trim()) && language.trim() != "tolerance";
        (is_language && is_version).then(|| Self::Version(orderings, version.into()))
    }

    fn holds(&self, engine: &Identity) -> bool {
        match self {
            Self::Name(name) => engine.names.contains(name),
            Self::Version(orderings, version) => {
                orderings.contains(&numbers(engine, &engine.version).cmp(&numbers(engine, version)))
            }
        }
    }
}

/// The parts of a version, such that `3` equals `3.0`.
fn numbers(engine: &Identity, version: &str) -> Vec<u64> {
    let alias = engine.aliases.iter().find(|(alias, _)| alias == version);
    let version = alias.map_or(version, |(_, version)| version);
    let parts = version.split(|c: char| !c.is_ascii_digit()).map_while(|part| part.parse().ok());
    let mut parts: Vec<_> = parts.collect();
    while parts.pop_if(|part| *part == 0).is_some() {}
    parts
}
