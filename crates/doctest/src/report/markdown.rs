//! A job summary, short enough for GitHub to accept.

use super::console;
use super::matrix::{LEGEND, Matrix};
use super::model::Report;
use crate::show;

const MAX_DETAILS: usize = 30;
const MAX_ROWS: usize = 500;

/// GitHub drops a step's whole summary if it has more bytes.
pub(crate) const LIMIT: usize = 1 << 20;

pub(crate) const START: &str = "## refcheck: ";
const CUT: &str = "\nThe rest does not fit into this summary.\n";

pub(crate) fn render(report: &Report) -> String {
    within(report, LIMIT)
}

/// As much of the summary as `room` bytes hold, cut between its parts.
pub(crate) fn within(report: &Report, room: usize) -> String {
    let mut out = String::new();
    for part in parts(report) {
        if out.len() + part.len() + CUT.len() > room {
            return if out.is_empty() { out } else { out + CUT };
        }
        out += &part;
    }
    out
}

fn parts(report: &Report) -> Vec<String> {
    let totals = report.totals();
    let mut out = vec![format!("{START}{totals}\n")];
    for remark in totals.remarks() {
        out.push(format!("\n{}\n", escape(&remark)));
    }
    if let Some(matrix) = Matrix::of(report) {
        let row = |cells: &Vec<String>| {
            format!(
                "| {} |\n",
                cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" | ")
            )
        };
        let alignments = " ---: |".repeat(report.compared.len());
        out.push(format!("\n{}| --- |{alignments}\n", row(&matrix.rows[0])));
        out.extend(at_most(MAX_ROWS, matrix.rows[1..].iter().map(row)));
        out.push(format!("\n{LEGEND}\n\n{}\n\n", matrix.verdict()));
        out.extend(at_most(
            MAX_ROWS,
            matrix.disagreements.iter().map(|line| format!("- {}\n", escape(line))),
        ));
    }
    out.extend(at_most(
        MAX_DETAILS,
        report.errors().map(|error| format!("\n{}", fenced(&error.render()))),
    ));
    let failures = report.records().filter(|(_, _, record)| record.fails_the_run());
    let failures = failures.map(|(page, run, record)| {
        let title = escape(&format!("{} {}", report.place(page, run, record), record.heading));
        let (summary, details) = (escape(&record.summary()), fenced(&console::details(record)));
        format!("\n### {title}\n\n{summary}\n\n{details}")
    });
    out.extend(at_most(MAX_DETAILS, failures));
    out
}

fn at_most(count: usize, mut pieces: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown: Vec<_> = pieces.by_ref().take(count).collect();
    let more = pieces.count();
    shown.extend((more > 0).then(|| format!("\n… and {more} more.\n")));
    shown
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in show::code(text.trim_start()).chars() {
        match character {
            // A backslash would still leave the tag's name after a bracket.
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            _ if "\\`*_[]|#~!$@+-=".contains(character) => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A code block whose fence is longer than any run of backticks in it.
fn fenced(styled: &str) -> String {
    let text = show::plain(styled);
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{text}{fence}\n")
}
