//! Blesses random pages, on an engine that does what its input says.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::engine::{Engine, Fault, Identity, Limits, Outcome, Registration, Setup};
use crate::project::{self, Overrides, Project};
use crate::run::{Checked, Engines, Plan};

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
        for line in input.lines() {
            let text = line[1..].replace('/', "\n");
            match &line[..1] {
                "v" => outcome.result = Ok(text),
                "e" => outcome.result = Err(text),
                "p" => outcome.output.push(text),
                _ => outcome.trace.push(line[1..].into()),
            }
        }
        Ok(outcome)
    }
}

fn run(page: &Path) -> Checked {
    let engines = [Registration::new("echo", "echo", |_| Ok(Box::new(Echo)))];
    let project = Project::new(&engines, Overrides::default());
    let entry = &project::collect(&[page.into()]).entries[0];
    Plan { bless: true, ..Plan::default() }.check(&project, &mut Engines::default(), entry)
}

/// The lines of an example. An empty one stands for a break in the block.
fn example() -> impl Strategy<Value = Vec<String>> {
    let line = |starts: &'static [&str], texts: &'static [&str]| {
        (select(starts), select(texts)).prop_map(|(start, text)| format!("{start}{text}"))
    };
    let pragma = line(&["- "], &["tolerance: 0.1", "only echo", "only other", "skip test: why"]);
    let input = line(&["> v", "> e", "> p", "> d"], &["", "1", "1.01", " é\t ", "1/2", "/", "(."]);
    let texts = &["", " ", " 1", " 2", " 1.01", " é"];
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
}

fn page() -> impl Strategy<Value = String> {
    // What opens a block, what starts each line, and what closes the block.
    let layouts: &[_] = &[
        ("", "    ", ""),
        ("", "\t", ""),
        ("", ">     ", ""),
        ("```echo\n- only echo\n", "", "```\n"),
        ("1. Item\n\n", "       ", ""),
    ];
    let block = (select(layouts), prop::collection::vec(example(), 1..3));
    let block = block.prop_map(|((open, indent, close), examples)| {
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

/// The lines that hold no expectation.
fn fixed_lines(text: &str) -> Vec<&str> {
    let is_expectation = |line: &&str| {
        line.trim_start_matches(['>', ' ', '\t']).starts_with(['<', '~', '*', '!', 'D'])
    };
    text.split(['\r', '\n']).filter(|line| !line.is_empty() && !is_expectation(line)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: 100_000,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_blessed_page_passes_and_needs_no_second_blessing(text in page()) {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("page.md");
        fs::write(&path, &text)?;
        let Checked { report: before, blessing } = run(&path);
        prop_assume!(!before.has_errors());
        if let Some(mut blessing) = blessing {
            prop_assert_eq!(blessing.take_impossible(), []);
            blessing.write(&path).unwrap();
        }
        let blessed = fs::read_to_string(&path)?;
        let Checked { report: after, blessing } = run(&path);
        prop_assert!(after.records().all(|(_, record)| !record.fails_the_run()), "{blessed:?}");
        prop_assert!(blessing.is_none() && !after.has_errors(), "{blessed:?}");
        prop_assert_eq!(after.records().count(), before.records().count(), "{:?}", blessed);
        prop_assert_eq!(fixed_lines(&blessed), fixed_lines(&text));
    }
}
