//! JUnit XML: a suite for each page and engine, and a case for each example.

use std::collections::HashMap;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::console;
use super::model::{PageReport, Report, Run};
use super::record::{Record, Verdict};
use crate::diagnostic::Diagnostic;
use crate::show;

/// As Jenkins's schema has it.
pub(crate) fn render(report: &Report) -> String {
    document(report, false)
}

/// With a `file` on each case, which that schema forbids and by which GitLab links to the page.
pub(crate) fn render_for_gitlab(report: &Report) -> String {
    document(report, true)
}

fn document(report: &Report, names_files: bool) -> String {
    let mut document = quick_junit::Report::new("refcheck");
    for page in &report.pages {
        let runs = page.runs.iter().filter(|run| !run.examples.is_empty());
        document.add_test_suites(runs.map(|run| suite(report, page, run, names_files)));
    }
    let mut errors = TestSuite::new("errors");
    errors.add_test_cases(report.errors().map(error_case));
    if errors.tests > 0 {
        document.add_test_suite(errors);
    }
    let xml = document.to_string().expect("writing to memory cannot fail");
    // The crate counts a suite's skipped cases under a name that the schema lacks.
    let renamed = |line: &str| match line.trim_start().starts_with("<testsuite ") {
        true => line.replacen(" disabled=\"", " skipped=\"", 1),
        false => line.to_owned(),
    };
    xml.split_inclusive('\n').map(renamed).collect()
}

fn suite(report: &Report, page: &PageReport, run: &Run, names_files: bool) -> TestSuite {
    let engine =
        if report.compared.is_empty() { String::new() } else { format!(" [{}]", run.engine) };
    let name = show::code(&format!("{}{engine}", page.path));
    let mut suite = TestSuite::new(&name);
    let mut seen = HashMap::new();
    for record in &run.examples {
        // A CI system keeps a case's history by its name, so that has only what the input says.
        let input = record.id.split('-').next().unwrap_or_default();
        let count = seen.entry(input).and_modify(|count| *count += 1).or_insert(1);
        let repeat = if *count > 1 { format!(".{count}") } else { String::new() };
        let status = status(record, &report.place(page, run, record));
        let mut case = TestCase::new(format!("{} ({input}{repeat})", record.title()), status);
        case.set_classname(&name);
        if names_files {
            case.extra.insert("file".into(), show::code(&page.path).into());
        }
        suite.add_test_case(case);
    }
    suite
}

/// A known failure is skipped, so that it keeps a build green.
fn status(record: &Record, place: &str) -> TestCaseStatus {
    let mut status = match record.verdict {
        _ if record.fails_the_run() => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Verdict::Passed => return TestCaseStatus::success(),
        _ => TestCaseStatus::skipped(),
    };
    let known = if record.known && record.failure.is_some() { "known failure: " } else { "" };
    let (heading, details) = (show::code(&record.heading), show::plain(&console::details(record)));
    status.set_message(format!("{known}{}", record.summary()));
    status.set_description(format!("{}\n{details}", format!("{place} {heading}").trim_end()));
    status
}

fn error_case(error: &Diagnostic) -> TestCase {
    let line = error.line.map(|line| format!(":{line}")).unwrap_or_default();
    let name = show::code(&format!("{}{line}", error.path.as_deref().unwrap_or("refcheck")));
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
    status.set_message(show::code(&error.message)).set_description(show::plain(&error.render()));
    let mut case = TestCase::new(name, status);
    case.set_classname("errors");
    case
}
