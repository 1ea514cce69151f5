//! The JSON report, and the joining of shards.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::model::Report;
use super::totals::Totals;
use crate::shard::Shard;

const VERSION: u64 = 1;

pub(crate) fn render(report: &Report) -> String {
    #[derive(Serialize)]
    struct Document<'a> {
        version: u64,
        totals: Totals,
        #[serde(flatten)]
        report: &'a Report,
    }
    let document = Document { version: VERSION, totals: report.totals(), report };
    serde_json::to_string_pretty(&document).expect("a report has only text for keys") + "\n"
}

pub(crate) fn parse(text: &str) -> Result<Report, String> {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }
    let invalid = |error| format!("this is no JSON report of refcheck: {error}");
    match serde_json::from_str::<Header>(text).map_err(invalid)?.version {
        VERSION => serde_json::from_str(text).map_err(invalid),
        other => Err(format!("this refcheck reads reports of version {VERSION}, not {other}")),
    }
}

/// Joins the shards of one run, each given with its file's name. A report of a whole run counts as
/// shard 1/1.
pub(crate) fn merge(reports: Vec<(String, Report)>) -> Result<Report, String> {
    let shard_of = |report: &Report| report.shard.unwrap_or(Shard { index: 1, count: 1 });
    let (first_name, first) = reports.first().ok_or("there is no report to merge")?;
    let count = shard_of(first).count;
    let mut seen = BTreeMap::new();
    for (name, report) in &reports {
        let shard = shard_of(report);
        if shard.count != count {
            return Err(format!("{name} is shard {shard}, but {first_name} is one of {count}"));
        }
        if report.selection != first.selection {
            return Err(format!("{name} and {first_name} are from runs with other pages or flags"));
        }
        if let Some(other) = seen.insert(shard.index, name) {
            return Err(format!("shard {shard} is doubled: it is in {other} and in {name}"));
        }
    }
    if let Some(index) = (1..=count).find(|index| !seen.contains_key(index)) {
        return Err(format!("shard {index}/{count} is missing"));
    }
    let mut whole = Report::default();
    for (_, mut report) in reports {
        report.partial |= whole.partial;
        report.pages.append(&mut whole.pages);
        report.diagnostics.retain(|diagnostic| !whole.diagnostics.contains(diagnostic));
        report.diagnostics.append(&mut whole.diagnostics);
        whole = Report { shard: None, ..report };
    }
    whole.pages.sort_by_key(|page| page.position);
    Ok(whole)
}
