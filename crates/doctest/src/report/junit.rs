//! JUnit XML: a suite for each page and engine, and a case for each example.

use super::{PageReport, Record, Report, Run, Verdict, console};
use crate::diagnostic::Diagnostic;
use crate::show::{self, markup, say};

pub(crate) fn render(report: &Report) -> String {
    let errors: Vec<_> = report.errors().collect();
    let all = counts(report.records().map(|(_, _, record)| record), errors.len());
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    say!(out, "<testsuites name=\"refcheck\" {all}>");
    for page in &report.pages {
        for run in page.runs.iter().filter(|run| !run.examples.is_empty()) {
            let engine = if report.compared.is_empty() {
                String::new()
            } else {
                format!(" [{}]", run.engine)
            };
            let suite = attribute(&format!("{}{engine}", page.path));
            say!(out, "  <testsuite name=\"{suite}\" {}>", counts(&run.examples, 0));
            out.extend(run.examples.iter().map(|record| case(report, page, run, record, &suite)));
            say!(out, "  </testsuite>");
        }
    }
    if !errors.is_empty() {
        say!(out, "  <testsuite name=\"errors\" {}>", counts([], errors.len()));
        out.extend(errors.into_iter().map(error_case));
        say!(out, "  </testsuite>");
    }
    out + "</testsuites>\n"
}

/// The element inside a case. A known failure is skipped, so that it keeps a build green.
fn element(record: &Record) -> Option<&'static str> {
    match record.verdict {
        _ if record.fails_the_run() => Some("failure"),
        Verdict::Passed => None,
        _ => Some("skipped"),
    }
}

fn counts<'a>(records: impl IntoIterator<Item = &'a Record>, errors: usize) -> String {
    let elements: Vec<_> = records.into_iter().map(element).collect();
    let count = |name| elements.iter().filter(|&&element| element == Some(name)).count();
    let (tests, failures, skipped) = (elements.len() + errors, count("failure"), count("skipped"));
    format!("tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\"")
}

fn case(report: &Report, page: &PageReport, run: &Run, record: &Record, suite: &str) -> String {
    let name = attribute(&format!("{} {}", report.place(page, run, record), record.heading));
    let (file, line) = (attribute(&page.path), record.line);
    let open = format!(
        "    <testcase name=\"{name}\" classname=\"{suite}\" file=\"{file}\" line=\"{line}\""
    );
    let Some(element) = element(record) else { return open + "/>\n" };
    let known = if record.known && record.failure.is_some() { "known failure: " } else { "" };
    let (message, details) =
        (attribute(&record.summary()), markup(&show::plain(&console::details(record))));
    format!(
        "{open}>\n      <{element} message=\"{known}{message}\">{details}</{element}>\n    </testcase>\n"
    )
}

fn error_case(error: &Diagnostic) -> String {
    let line = error.line.map(|line| format!(":{line}")).unwrap_or_default();
    let name = attribute(&format!("{}{line}", error.path.as_deref().unwrap_or("refcheck")));
    let (message, details) = (attribute(&error.message), markup(&show::plain(&error.render())));
    format!(
        "    <testcase name=\"{name}\" classname=\"errors\">\n      \
         <error message=\"{message}\">{details}</error>\n    </testcase>\n"
    )
}

fn attribute(text: &str) -> String {
    markup(&show::code(text))
}
