//! Finds what a page promises and nobody checks.

mod links;

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Rule};
use crate::engine::Fault;
use crate::judge::Pattern;
use crate::page::{self, Example, Line, Marker, Page, Source};
use crate::project::{Entry, Loaded, Project};
use crate::report::Verdict;
use crate::run::{self, Engines, Painter, Plan, Session};

pub(crate) use links::Anchors;

/// A diagnostic that still needs its line's text and its page.
type Finding = (usize, Diagnostic);

pub(crate) struct Linter<'a> {
    pub project: &'a Project<'a>,
    pub painter: Option<&'a dyn Painter>,
    pub anchors: Anchors,
}

impl Linter<'_> {
    /// The findings on one page, by line. One without a rule is a reason why linting fell short.
    pub(crate) fn lint(&self, engines: &mut Engines, entry: &Entry) -> Vec<Diagnostic> {
        let loaded = match self.project.load(entry) {
            Ok(loaded) => loaded,
            Err(error) => return vec![*error],
        };
        let is_on = |rule| !loaded.config.lint.off.contains(&rule);
        let mut findings = self.anchors.check_links(&entry.path, &loaded.page.outline);
        findings.extend(never_run(&loaded.page));
        findings.extend(skips_without_reason(&loaded.page));
        findings.extend(loaded.page.examples.iter().filter_map(bad_sample));
        let mut diagnostics = loaded.page.diagnostics.clone();
        diagnostics.extend(run::stray_pictures(entry, &loaded));
        if is_on(Rule::Syntax) {
            match syntax_errors(engines, &loaded) {
                Ok(found) => findings.extend(found),
                Err(fault) => diagnostics.push(run::engine_error(&loaded.engines[0], &fault)),
            }
        }
        if is_on(Rule::StaleSkip) {
            findings.extend(self.stale_skips(engines, entry, &loaded, &mut diagnostics));
        }
        let source = Source::new(loaded.file.text());
        let place = |(line, finding)| source.place(line, finding).in_file(&entry.name);
        diagnostics.extend(findings.into_iter().map(place));
        diagnostics.retain(|diagnostic| diagnostic.rule.is_none_or(is_on));
        diagnostics.sort_by_key(|diagnostic| diagnostic.line);
        diagnostics
    }

    /// Runs the skipped examples too. A pragma is stale when all under it pass on every engine.
    fn stale_skips(
        &self,
        engines: &mut Engines,
        entry: &Entry,
        loaded: &Loaded,
        errors: &mut Vec<Diagnostic>,
    ) -> Vec<Finding> {
        let mut pragmas = BTreeMap::<_, Vec<_>>::new();
        for example in &loaded.page.examples {
            if let Some(skip) = &example.pragmas.skip {
                pragmas.entry(skip.line).or_default().push(example);
            }
        }
        pragmas.retain(|_, examples| examples.iter().any(|example| example.is_checked()));
        if pragmas.is_empty() {
            return Vec::new();
        }
        let lines = pragmas.values().flatten().map(|example| example.line()).collect();
        let plan =
            Plan { run_skipped: true, is_lenient: true, painter: self.painter, ..Plan::default() };
        let (report, _) = plan.check_loaded(engines, &Entry { lines, ..entry.clone() }, loaded);
        errors.extend(report.diagnostics.iter().filter(|error| error.rule.is_none()).cloned());
        let mut passes = BTreeMap::new();
        for (_, record) in report.records() {
            *passes.entry(record.line).or_insert(true) &= record.verdict == Verdict::Passed;
        }
        pragmas.retain(|_, examples| examples.iter().all(|e| passes.get(&e.line()) == Some(&true)));
        let finding = Diagnostic::warning("this skip is stale: the example meets its expectations")
            .rule(Rule::StaleSkip, "delete the pragma");
        pragmas.into_keys().map(|line| (line, finding.clone())).collect()
    }
}

fn never_run(page: &Page) -> Option<Finding> {
    let first = page.examples.iter().find(|example| example.pragmas.skip.is_none())?;
    let finding = Diagnostic::warning(
        "this page has examples but no expectation, so it is never run",
    )
    .rule(Rule::NeverRun, "add an empty `<` line after an input, and run `refcheck --bless`");
    (!page.has_expectations()).then_some((first.line(), finding))
}

fn skips_without_reason(page: &Page) -> Vec<Finding> {
    let skips = page.examples.iter().filter_map(|example| example.pragmas.skip.as_ref());
    let mut lines: Vec<_> =
        skips.filter(|skip| skip.reason.is_empty()).map(|skip| skip.line).collect();
    lines.dedup();
    let finding = Diagnostic::warning("this skip gives no reason")
        .rule(Rule::SkipReason, "write `skip test: REASON`");
    lines.into_iter().map(|line| (line, finding.clone())).collect()
}

fn bad_sample(example: &Example) -> Option<Finding> {
    let pattern = example.marked(Marker::Pattern).next()?;
    let sample = example.marked(Marker::Value).next()?;
    let finding = match Pattern::new(&pattern.text).ok()?.matches(&sample.text) {
        Ok(true) => return None,
        Ok(false) => Diagnostic::warning(format!(
            "this pattern rejects its sample `{}`",
            sample.text
        ))
        .rule(Rule::BadSample, "make the pattern match the whole sample, or mend the sample"),
        Err(fault) => Diagnostic::warning(fault).rule(Rule::BadPattern, "simplify the pattern"),
    };
    Some((pattern.number, finding))
}

/// Input that expects an error, or that a pragma keeps from running, may be what it likes.
fn syntax_errors(engines: &mut Engines, loaded: &Loaded) -> Result<Vec<Finding>, Fault> {
    let mut findings = Vec::new();
    let mut session = Session::new(engines, &loaded.engines[0]);
    let is_run = loaded.page.has_expectations();
    for example in &loaded.page.examples {
        if example.pragmas.skip.is_some() || example.marked(Marker::Error).next().is_some() {
            continue;
        }
        session.open()?;
        if session.excludes(example).is_some() {
            continue;
        }
        // Where no expectation parts them, a page's blocks only seem to be one input.
        let lines: Vec<_> = example.marked(Marker::Input).collect();
        let is_joined = |a: &&Line, b: &&Line| is_run || a.block == b.block;
        for lines in lines.chunk_by(is_joined) {
            let Some(error) = session.check_syntax(&page::join(lines.iter().copied()))? else {
                continue;
            };
            let line =
                error.line.and_then(|line| lines.get(line.checked_sub(1)?)).unwrap_or(&lines[0]);
            let help = line.text.chars().find_map(refcheck_text::explain_confusable);
            let usual = if lines[0].block == lines[lines.len() - 1].block {
                "mend it, expect the error with `!`, or skip it with a reason"
            } else {
                "input runs on across prose up to the next expectation; end each part with one"
            };
            let finding =
                Diagnostic::warning(format!("this input does not parse: {}", error.message));
            findings.push((line.number, finding.rule(Rule::Syntax, help.unwrap_or(usual.into()))));
        }
    }
    Ok(findings)
}
