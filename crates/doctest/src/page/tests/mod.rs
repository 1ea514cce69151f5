//! A page goes in, and a line for each example and diagnostic comes out.

mod any_text;
mod formats;
mod markers;

use super::{Page, Reader};
use crate::document::Syntax;
use crate::example::Example;
use crate::format::{self, Dialect};
use crate::source::Source;

/// `readers` has a format and a prompt for each engine. The first claims the fence `lang`.
fn parse_as(text: &str, syntax: Syntax, readers: &[(&str, &str)]) -> Page {
    let reader = |(engine, &(format, prompt)): (usize, &(&str, &str))| {
        let fence = if engine == 0 { "lang" } else { "other" };
        let prompts = Some((prompt.into(), "...".into()));
        let dialect = Dialect { fences: vec![fence.into()], prompts, ..Dialect::default() };
        let format = format::named(format).unwrap()[0];
        Reader { engine, names: vec![fence.into()], format, dialect }
    };
    let readers: Vec<_> = readers.iter().enumerate().map(reader).collect();
    Page::read(&syntax.read(&Source::new(text)), &readers).unwrap()
}

fn parse(text: &str) -> Page {
    parse_as(text, Syntax::Markdown, &[MARKERS])
}

const MARKERS: (&str, &str) = ("markers", "");
const PYTHON: (&str, &str) = ("session", ">>>");
const SHELL: (&str, &str) = ("session", "$");
const REPL: (&str, &str) = ("session", ">");
const COMMENTS: (&str, &str) = ("comments", "");
const PAIRS: (&str, &str) = ("pairs", "");

fn describe(example: &Example) -> String {
    let lines = example.input.shown.iter().chain(&example.stated.shown).cloned();
    let skip = example.pragmas.skip.as_ref().map(|skip| format!("skip({})", skip.text));
    let tolerance = example.pragmas.tolerance.map(|tolerance| format!("±{tolerance}"));
    let picture = example.pragmas.picture.as_ref().map(|picture| picture.text.clone());
    let role = (!example.counts()).then(|| "uncounted".into());
    let engine = (example.engine > 0).then(|| "other".into());
    let parts = lines.chain([skip, tolerance, picture, role, engine].into_iter().flatten());
    format!("{}: {}", example.line, parts.collect::<Vec<_>>().join(" | "))
}

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    check_page(&parse(text), expected);
}

#[track_caller]
fn check_as(reader: (&str, &str), text: &str, expected: &[&str]) {
    check_page(&parse_as(text, Syntax::Markdown, &[reader]), expected);
}

#[track_caller]
fn check_page(page: &Page, expected: &[&str]) {
    let diagnostics = page.diagnostics.iter().map(|found| {
        format!("{}: {:?} {:?}", found.line.unwrap(), found.severity, found.rule.unwrap())
    });
    let found: Vec<_> = page.examples.iter().map(describe).chain(diagnostics).collect();
    assert_eq!(found, expected);
}
