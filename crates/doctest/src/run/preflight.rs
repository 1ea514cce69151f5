//! What is wrong with a page beyond its text, or with what was asked of it.

use std::collections::BTreeSet;

use super::plan::named_lines;
use crate::diagnostic::{Diagnostic, Rule};
use crate::engine::Fault;
use crate::project::{EngineSpec, Entry, Loaded};

pub(crate) fn engine_error(spec: &EngineSpec, fault: &Fault) -> Diagnostic {
    Diagnostic::error(format!("engine `{}`: {fault}", spec.name))
}

/// An error for each `PATH:LINE` that names no example.
pub(crate) fn unmatched_lines(entry: &Entry, loaded: &Loaded) -> Vec<Diagnostic> {
    let (source, readings) = (&loaded.source, &loaded.readings);
    let examples = || readings.iter().flat_map(|reading| reading.page.counted());
    let matched: BTreeSet<_> = examples().flat_map(|e| named_lines(entry, source, e)).collect();
    let error = |&line: &usize| {
        let starts = examples().map(|example| source.page_line(example.line));
        let nearest = starts.min_by_key(|start| start.abs_diff(line));
        let help = nearest.map(|line| format!("the nearest one starts on line {line}"));
        let error = Diagnostic::error("there is no example on this line").in_file(&entry.name);
        Diagnostic { line: Some(line), help, ..error }
    };
    entry.lines.difference(&matched).map(error).collect()
}

/// An error for each picture or applet that lies outside the folder being checked.
pub(crate) fn stray_files(loaded: &Loaded) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for pragmas in loaded.readings[0].page.examples.iter().map(|example| &example.pragmas) {
        for (noun, given) in [("picture", &pragmas.picture), ("applet", &pragmas.applet)] {
            let Some(given) = given else { continue };
            let (message, help) = match loaded.surroundings.locate(&given.text) {
                None => (
                    format!("this {noun} lies outside the folder being checked"),
                    "give a relative path that stays inside it, also through links",
                ),
                Some(path) if noun == "applet" && !path.is_file() => (
                    "this applet does not exist".into(),
                    "mend the path, which starts at this page's folder",
                ),
                Some(_) => continue,
            };
            let error = Diagnostic::error(message).rule(Rule::BadPragma, help);
            errors.push(loaded.source.place(given.line, error));
        }
    }
    errors
}

/// A warning for each `only` pragma that no engine answers to. Those that were started have told
/// their `names`.
pub(crate) fn unknown_engines(loaded: &Loaded, names: &[String]) -> Vec<Diagnostic> {
    let known: BTreeSet<_> = loaded.engine_names.iter().chain(names).map(String::as_str).collect();
    let examples = loaded.readings[0].page.examples.iter();
    let named = examples.flat_map(|example| example.pragmas.engine_names());
    let unknown: BTreeSet<_> = named.filter(|(_, name)| !known.contains(name)).collect();
    let warning = |(line, name)| {
        let message =
            format!("no engine answers to `{name}`, so none runs what this pragma is for");
        let help = format!("the names are {}", Vec::from_iter(known.iter().copied()).join(", "));
        loaded.source.place(line, Diagnostic::warning(message).rule(Rule::UnknownEngine, help))
    };
    unknown.into_iter().map(warning).collect()
}
