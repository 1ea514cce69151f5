//! Blesses random pages of every format, on an engine that does what its input says.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestCaseResult};
use serde_json::Value;

use super::check::{Checked, check};
use super::engines::Engines;
use super::plan::Plan;
use crate::engine::{Engine, Fault, Identity, Limits, Outcome, Registration, Setup};
use crate::project::{Entry, Overrides, Project};

/// The first letter of each input line says what to do with the rest, in which `/` is a line break.
struct Echo;

impl Engine for Echo {
    fn identity(&self) -> Identity {
        Identity::new(&[], "1")
    }

    fn reset(&mut self, _: &Setup, _: Option<&Value>) -> Result<(), Fault> {
        Ok(())
    }

    fn evaluate(&mut self, input: &str, _: &Limits) -> Result<Outcome, Fault> {
        let mut outcome = Outcome::new(Ok("none".into()), Vec::new(), Vec::new());
        for (action, rest) in input.lines().filter_map(|line| line.split_at_checked(1)) {
            // No page could hold these in its input either.
            let text = rest.replace('/', "\n").replace("FENCE", "```").replace("END", "*/");
            match action {
                "v" => outcome.result = Ok(text),
                "e" => outcome.result = Err(text),
                "p" => outcome.output.push(text),
                _ => outcome.trace.push(rest.into()),
            }
        }
        Ok(outcome)
    }
}

const ECHO: Registration =
    Registration::new("echo", "echo", |_| Ok(Box::new(Echo))).with_void("none");

fn run(engine: Registration, page: &Path) -> Checked {
    let engines = [engine];
    let project = Project::new(&engines, Overrides::default());
    check(
        &Plan { bless: true, ..Plan::default() },
        &project,
        &Engines::default(),
        &Entry::named(page),
    )
}

fn line(starts: &'static [&str], texts: &'static [&str]) -> BoxedStrategy<String> {
    (select(starts), select(texts)).prop_map(|(start, text)| format!("{start}{text}")).boxed()
}

/// Results that a page can always hold, and then some that it would take for its own syntax.
const RESULTS: &[&str] = &["", "1", "1.01", " é\t ", "1/2", "/", "(."];
const HOSTILE: &[&str] = &[
    "1",
    "2",
    "é",
    "1/2",
    "1//2",
    "a b",
    "[/ 1/]",
    "(",
    "[1]",
    "",
    " 1",
    "a\tb",
    "FENCE",
    "a END b",
    "$ pX",
    ">>> pX",
    "> pX",
    "... 1",
    ".",
    "→",
    "<BLANKLINE>",
    "1 ",
    "# 1",
    "-->",
    "{{#include page.md}}",
];

/// The lines of an example. An empty one stands for a break in the block.
fn marked() -> BoxedStrategy<Vec<String>> {
    let pragma =
        line(&["- "], &["tolerance: 0.1", "only echo", "only cindy", "skip test: why", "wildcard"]);
    let input = line(&["> v", "> e", "> p", "> d"], RESULTS);
    let texts = &["", " ", " 1", " 2", " 1.01", " é", " ...", " 1..."];
    let expectations = (
        prop::collection::vec(prop_oneof![4 => line(&["*", "D", "!"], texts), 1 => ""], 0..4),
        prop::option::of(line(&["<"], texts)),
        prop::option::weighted(0.2, line(&["~"], &[" \\d", " .*", " x"])),
    );
    let expectations = expectations
        .prop_map(|(lines, value, pattern)| lines.into_iter().chain(value).chain(pattern).collect())
        .prop_shuffle();
    (prop::option::weighted(0.3, pragma), prop::collection::vec(input, 1..4), expectations)
        .prop_map(|(pragma, input, rest): (_, _, Vec<_>)| {
            pragma.into_iter().chain(input).chain(rest).collect()
        })
        .boxed()
}

/// Each line that a blessing may change has a `§`, or is blank.
fn stated(
    head: String,
    results: &'static [&str],
    tail: &'static str,
) -> BoxedStrategy<Vec<String>> {
    let input = line(&["v", "e", "p"], HOSTILE);
    (input, prop::collection::vec(select(results), 0..3))
        .prop_map(move |(input, results)| {
            let text = head.replace("INPUT", &input) + &results.concat() + tail;
            text.lines().map(str::to_owned).collect()
        })
        .boxed()
}

fn page(
    example: BoxedStrategy<Vec<String>>,
    layouts: &'static [[&str; 3]],
) -> impl Strategy<Value = String> {
    // What opens a block, what starts each line, and what closes the block.
    let block = (select(layouts), prop::collection::vec(example, 1..3));
    let block = block.prop_map(|([open, indent, close], examples)| {
        let lines = examples.concat().into_iter().map(|line| match line.as_str() {
            "" => format!("{close}\nProse between.\n\n{open}"),
            _ => format!("{indent}{line}\n"),
        });
        format!("{open}{}{close}", lines.collect::<String>())
    });
    (prop::collection::vec(block, 1..4), select(&["\n", "\r\n", "\r"][..]), any::<[bool; 2]>())
        .prop_map(|(blocks, line_end, [has_mark, has_last_break])| {
            let text = blocks.join("\nProse.\n\n");
            let text = if has_last_break { &text } else { text.trim_end_matches('\n') };
            format!("{}{}", if has_mark { "\u{feff}" } else { "" }, text.replace('\n', line_end))
        })
}

const MARKED_LAYOUTS: &[[&str; 3]] = &[
    ["", "    ", ""],
    ["", "\t", ""],
    ["", ">     ", ""],
    ["```echo\n- only echo\n", "", "```\n"],
    ["1. Item\n\n", "       ", ""],
];
const LAYOUTS: &[[&str; 3]] = &[
    ["", "    ", ""],
    ["```echo\n", "", "```\n"],
    ["> ```\n", "> ", "> ```\n"],
    ["1. Item\n\n   ```\n", "     ", "   ```\n"],
    ["<!-- refcheck: wildcard -->\n<Tab>\n```\n", "", "```\n</Tab>\n"],
    ["!!! note\n\n    ```\n", "    ", "    ```\n\n    * A bullet.\n"],
];
const RST_LAYOUTS: &[[&str; 3]] = &[["Code::\n\n", "  ", ""], [".. code:: echo\n\n", "\t", ""]];
const SHOWN: &[&str] = &["§\n", "§ ...\n", "  §\n"];

/// Blesses `text` twice. What `keep` leaves of its lines must not change.
fn bless_twice(
    engine: Registration,
    name: &str,
    text: &str,
    keep: fn(&str) -> &str,
) -> TestCaseResult {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join(name);
    fs::write(&path, text)?;
    let Checked { report: before, blessing } = run(engine, &path);
    prop_assume!(!before.has_errors() && before.records().next().is_some());
    blessing.iter().for_each(|blessing| blessing.write().unwrap());
    let refused = blessing.map(|blessing| blessing.refused).unwrap_or_default();
    let blessed = fs::read_to_string(&path)?;
    let Checked { report: after, blessing } = run(engine, &path);
    prop_assert!(blessing.is_none_or(|again| again.changes.is_empty()), "{blessed:?}");
    let failed = after.records().filter(|(_, record)| record.fails_the_run()).count();
    prop_assert!(failed <= refused.len() && !after.has_errors(), "{blessed:?}");
    prop_assert_eq!(after.records().count(), before.records().count(), "{:?}", blessed);
    // Refusing is no way out: it takes a cause.
    let is_hostile =
        HOSTILE[7..].iter().filter(|result| !result.is_empty()).any(|r| text.contains(r));
    let is_blank =
        text.split(['\r', '\n']).any(|line| line.trim_end().ends_with(['v', 'e', 'p', '>']));
    prop_assert!(refused.is_empty() || is_hostile || is_blank, "{refused:?}");

    let mut lines = blessed.split(['\r', '\n']).map(keep);
    for line in text.split(['\r', '\n']).filter(|line| !line.contains('§') || keep(line) != *line)
    {
        prop_assert!(
            keep(line).is_empty() || lines.any(|new| new == keep(line)),
            "{line:?} in {blessed:?}"
        );
    }
    Ok(())
}

fn unless_marked(line: &str) -> &str {
    let is_expectation =
        line.trim_start_matches(['>', ' ', '\t']).starts_with(['<', '~', '*', '!', 'D']);
    if is_expectation { "" } else { line }
}

fn up_to_the_arrow(line: &str) -> &str {
    line.split_inclusive("=>").next().unwrap_or_default()
}

fn session(prompt: &'static str) -> Registration {
    ECHO.with_format("session").with_prompts(prompt, "... ")
}

fn sessions(layouts: &'static [[&str; 3]]) -> impl Strategy<Value = (&'static str, String)> {
    select(&[">>> ", "$ ", "echo> "][..]).prop_flat_map(move |prompt| {
        (Just(prompt), page(stated(format!("{prompt}INPUT\n"), SHOWN, ""), layouts))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: 100_000,
        ..ProptestConfig::default()
    })]

    #[test]
    fn markers_are_blessed_once_and_for_all(text in page(marked(), MARKED_LAYOUTS)) {
        bless_twice(ECHO, "page.md", &text, unless_marked)?;
    }

    #[test]
    fn sessions_are_blessed_once_and_for_all((prompt, text) in sessions(LAYOUTS)) {
        bless_twice(session(prompt), "page.md", &text, |line| line)?;
    }

    #[test]
    fn sessions_in_plain_text_are_blessed_once_and_for_all((prompt, text) in sessions(RST_LAYOUTS)) {
        bless_twice(session(prompt), "page.rst", &text, |line| line)?;
    }

    #[test]
    fn comments_are_blessed_once_and_for_all(text in page(prop_oneof![
        stated("INPUT\n//=> ".into(), &["§", " (a remark)"], "\n// A comment.\n"),
        stated("INPUT # => ".into(), &["§"], "\n"),
        stated("INPUT\n/* => [\n".into(), &["§,\n"], "§] */\n"),
    ].boxed(), LAYOUTS)) {
        bless_twice(ECHO.with_format("comments"), "page.md", &text, up_to_the_arrow)?;
    }

    #[test]
    fn pairs_are_blessed_once_and_for_all(text in page(
        stated("``` example\nINPUT\n.\n".into(), SHOWN, "```\n"),
        &[["", "", ""], ["", "> ", ""], ["- Item\n\n", "  ", ""]],
    )) {
        bless_twice(ECHO.with_format("pairs"), "spec.txt", &text, |line| line)?;
    }
}
