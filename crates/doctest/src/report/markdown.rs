//! A job summary, short enough for GitHub to accept.

use super::matrix::{LEGEND, Matrix};
use super::{Report, console};
use crate::show::{self, say};

const MAX_DETAILS: usize = 30;
const MAX_ROWS: usize = 500;

pub(crate) fn render(report: &Report) -> String {
    let totals = report.totals();
    let mut out = format!("## refcheck: {totals}\n");
    for remark in totals.remarks() {
        say!(out, "\n{}", escape(&remark));
    }
    if let Some(matrix) = Matrix::of(report) {
        let row = |cells: &Vec<String>| {
            format!(
                "| {} |\n",
                cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" | ")
            )
        };
        say!(out, "\n{}| --- |{}", row(&matrix.rows[0]), " ---: |".repeat(report.compared.len()));
        out += &at_most(MAX_ROWS, matrix.rows[1..].iter().map(row));
        say!(out, "\n{LEGEND}\n\n{}\n", matrix.verdict());
        out += &at_most(
            MAX_ROWS,
            matrix.disagreements.iter().map(|line| format!("- {}\n", escape(line))),
        );
    }
    out += &at_most(
        MAX_DETAILS,
        report.errors().map(|error| format!("\n{}", fenced(&error.render()))),
    );
    let failures = report.records().filter(|(_, _, record)| record.fails_the_run());
    let failures = failures.map(|(page, run, record)| {
        let title = escape(&format!("{} {}", report.place(page, run, record), record.heading));
        let (summary, details) = (escape(&record.summary()), fenced(&console::details(record)));
        format!("\n### {title}\n\n{summary}\n\n{details}")
    });
    out + &at_most(MAX_DETAILS, failures)
}

fn at_most(count: usize, mut pieces: impl Iterator<Item = String>) -> String {
    let shown: String = pieces.by_ref().take(count).collect();
    match pieces.count() {
        0 => shown,
        more => format!("{shown}\n… and {more} more.\n"),
    }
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
