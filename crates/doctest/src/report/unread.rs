//! The one note about blocks that look like examples, and that nothing ran.

use indexmap::IndexMap;

use super::model::Report;
use crate::show::{self, YELLOW, say};

const MAX_LINES: usize = 4;

/// For each advice, how many blocks it would run and on which pages. The most come first.
fn by_advice(report: &Report) -> Vec<(&str, (usize, Vec<&str>))> {
    let mut all = IndexMap::<_, (usize, Vec<_>)>::new();
    for page in &report.pages {
        for unread in &page.unread {
            let (blocks, pages) = all.entry(unread.advice.as_str()).or_default();
            *blocks += unread.blocks;
            pages.push(page.path.as_str());
            pages.dedup();
        }
    }
    all.sorted_by(|_, left, _, right| right.0.cmp(&left.0)).collect()
}

pub(super) fn note(report: &Report) -> String {
    let all = by_advice(report);
    let mut out = String::new();
    let count = all.iter().map(|(_, (blocks, _))| blocks).sum();
    if count == 0 || report.partial {
        return out;
    }
    let what =
        if count == 1 { "looks like an example, and was" } else { "look like examples, and were" };
    say!(out, "{YELLOW}note:{YELLOW:#} {} {what} not run", show::counted(count, "block"));
    for (advice, (blocks, pages)) in all.iter().take(MAX_LINES) {
        let more = Some(pages.len() - 1).filter(|&more| more > 0);
        let more = more.map(|more| format!(" and {}", show::counted(more, "more page")));
        let line =
            format!("{blocks} in {}{}: run with {advice}", pages[0], more.unwrap_or_default());
        say!(out, "  - {}", show::visible(&line));
    }
    say!(
        out,
        "  `refcheck init` writes a configuration, where `unread-note = false` ends this note"
    );
    out
}

/// What would run the most of them.
pub(crate) fn advice(report: &Report) -> Option<String> {
    let (advice, (blocks, _)) = by_advice(report).into_iter().next()?;
    Some(format!("{} would run with {advice}", show::counted(blocks, "block")))
}
