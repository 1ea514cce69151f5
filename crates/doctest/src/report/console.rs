//! The report for a terminal. No line of it starts with a page's text.

use anstyle::Style;

use super::matrix::{LEGEND, Matrix};
use super::model::Report;
use super::record::{Record, Verdict};
use super::unread;
use crate::compare::Side;
use crate::show::{self, BOLD, DIM, GREEN, RED, YELLOW, say};

/// One line for the example at `place`, and the details if it is a new failure.
pub(crate) fn example(place: &str, record: &Record) -> String {
    let (label, style, text) = match (record.verdict, record.known) {
        (Verdict::Failed, false) => ("FAIL", RED.bold(), show::code(&record.heading)),
        (Verdict::Failed, true) => ("known", YELLOW, record.summary()),
        (Verdict::Passed, false) => ("pass", GREEN, record.title()),
        (Verdict::Passed, true) => ("FIXED", RED.bold(), record.summary()),
        (Verdict::Skipped | Verdict::NotRun, _) => ("skip", YELLOW, record.summary()),
    };
    let line = format!("{style}{label}{style:#} {BOLD}{place}{BOLD:#}  {text}");
    let mut out = format!("{}\n", line.trim_end());
    if record.verdict == Verdict::Failed && !record.known {
        say!(out, "{}", details(record));
    }
    out
}

/// The input of a failed example, how each part differs, and how to run it again.
pub(crate) fn details(record: &Record) -> String {
    let mut out = String::new();
    for line in &record.input {
        say!(out, "    {}", show::code(line));
    }
    out += &differences(record);
    if let Some(failure) = &record.failure {
        say!(out, "  {DIM}rerun:{DIM:#} {}", show::code(&failure.rerun));
    }
    out
}

/// How a failed example differs from what its page says.
pub(crate) fn differences(record: &Record) -> String {
    let mut out = String::new();
    let Some(failure) = &record.failure else { return out };
    for (index, line) in failure.fault.iter().flat_map(|fault| fault.lines()).enumerate() {
        match index {
            0 => say!(out, "  {RED}fault:{RED:#} {}", show::code(line)),
            _ => say!(out, "    | {}", show::code(line)),
        }
    }
    for mismatch in &failure.mismatches {
        say!(out, "  {} {DIM}(- expected, + actual){DIM:#}", mismatch.headline());
        for line in &mismatch.diff {
            let style = match line.side {
                Side::Both => Style::new(),
                Side::Expected => RED,
                Side::Actual => GREEN,
                Side::Gap => DIM,
            };
            say!(out, "    {style}{}{style:#}", line.signed());
        }
    }
    let included =
        record.included.as_ref().map(|(path, line)| format!("it stands in {path}:{line}"));
    for note in included.iter().chain(&failure.notes) {
        say!(out, "  {YELLOW}note:{YELLOW:#} {}", show::code(note));
    }
    out
}

/// The matrix, the remarks, and last of all the counts, which never have a colour.
pub(crate) fn ending(report: &Report) -> String {
    let mut out = String::new();
    if let Some(matrix) = Matrix::of(report) {
        let width = |column: usize| matrix.rows.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<_> = (0..=report.compared.len()).filter_map(width).collect();
        for row in &matrix.rows {
            let mut cells = row.iter().zip(&widths);
            out.extend(cells.next().map(|(cell, width)| format!("| {cell:<width$} |")));
            out.extend(cells.map(|(cell, width)| format!(" {cell:>width$} |")));
            out.push('\n');
        }
        say!(out, "{DIM}{LEGEND}{DIM:#}\n\n{}", matrix.verdict());
        for disagreement in &matrix.disagreements {
            say!(out, "  - {disagreement}");
        }
        out.push('\n');
    }
    out += &unread::note(report);
    let totals = report.totals();
    for remark in totals.remarks() {
        say!(out, "{remark}");
    }
    say!(out, "{totals}");
    out
}
