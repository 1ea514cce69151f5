//! Pages by engines, and the examples on which the engines disagree.

use std::collections::BTreeMap;

use super::model::{PageReport, Report};
use super::record::{Record, Verdict};
use super::totals::Totals;
use crate::show;

/// Plain text, for each format to lay out.
pub(super) struct Matrix {
    /// The engines, then a row for each page with examples, then the totals.
    pub rows: Vec<Vec<String>>,
    pub disagreements: Vec<String>,
}

pub(super) const LEGEND: &str = "Each cell has the examples that passed, out of those that ran.";

impl Matrix {
    /// `None` unless several engines were compared.
    pub(super) fn of(report: &Report) -> Option<Self> {
        let engines = Some(&report.compared).filter(|engines| !engines.is_empty())?;
        let row = |label: &str, pages: &[PageReport]| {
            let cells = engines.iter().map(|engine| cell(pages, engine));
            std::iter::once(show::visible(label)).chain(cells).collect()
        };
        let names = engines.iter().map(|engine| show::visible(engine));
        let mut rows = vec![std::iter::once("page".into()).chain(names).collect()];
        let pages = report.pages.iter().filter(|page| page.records().next().is_some());
        rows.extend(pages.map(|page| row(&page.path, std::slice::from_ref(page))));
        rows.push(row("total", &report.pages));
        Some(Self { rows, disagreements: report.pages.iter().flat_map(disagreements).collect() })
    }

    pub(super) fn verdict(&self) -> String {
        match self.disagreements.len() {
            0 => "The engines disagree on no example.".into(),
            count => format!("The engines disagree on {}:", show::counted(count, "example")),
        }
    }
}

fn cell(pages: &[PageReport], engine: &str) -> String {
    let records =
        pages.iter().flat_map(PageReport::records).filter(|(run, _)| run.engine == engine);
    let totals: Totals = records.map(|(_, record)| record).collect();
    match totals.passed + totals.failed {
        0 => "-".into(),
        ran => format!("{}/{ran}", totals.passed),
    }
}

fn disagreements(page: &PageReport) -> Vec<String> {
    let mut by_line = BTreeMap::<_, Vec<_>>::new();
    for (run, record) in page.records() {
        if matches!(record.verdict, Verdict::Passed | Verdict::Failed) {
            by_line.entry((record.line, &record.included)).or_default().push((&run.engine, record));
        }
    }
    by_line.retain(|_, results| results.iter().any(|(_, other)| !agree(results[0].1, other)));
    let describe = |((line, _), results): ((usize, _), Vec<(&String, &Record)>)| {
        let each = results.iter().map(|(engine, record)| format!("{engine}: {}", record.summary()));
        let each = each.collect::<Vec<_>>().join(", ");
        show::visible(&format!("{}:{line} {} ({each})", page.path, results[0].1.title()))
    };
    by_line.into_iter().map(describe).collect()
}

/// Two engines that fail in the same way agree.
fn agree(left: &Record, right: &Record) -> bool {
    match (&left.failure, &right.failure) {
        (Some(left), Some(right)) => {
            let [left, right] = [left, right].map(|failure| {
                let parts =
                    failure.mismatches.iter().map(|mismatch| (mismatch.part, &mismatch.actual));
                parts.collect::<Vec<_>>()
            });
            left == right
        }
        _ => left.verdict == right.verdict,
    }
}
