//! The pragmas that keep an example to some engines: `only NAME` and `LANGUAGE >=VERSION`.

use std::cmp::Ordering;

use crate::engine::Identity;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Test {
    Name(String),
    Version(&'static [Ordering], String),
}

impl Test {
    pub(super) fn parse(text: &str) -> Option<Self> {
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

    pub(super) fn holds(&self, engine: &Identity) -> bool {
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
