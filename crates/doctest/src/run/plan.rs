//! How to run pages, and which of their examples.

use super::parallel::Permits;
use super::picture::Painter;
use crate::baseline::Baseline;
use crate::example::Example;
use crate::project::Entry;
use crate::source::Source;

/// The same for all pages.
#[derive(Default)]
pub(crate) struct Plan<'a> {
    pub filter: Option<&'a regress::Regex>,
    pub tolerance: Option<f64>,
    pub run_skipped: bool,
    /// Whether to run what can be read of a malformed page.
    pub is_lenient: bool,
    pub fail_fast: bool,
    pub bless: bool,
    pub baseline: Option<&'a Baseline>,
    pub painter: Option<&'a dyn Painter>,
    /// Whether a report will show the pictures of failures.
    pub keep_pictures: bool,
    /// The command that reruns an example, before its `PATH:LINE`.
    pub rerun: String,
    /// How many examples of stateless engines may run at once, over all pages.
    pub permits: Permits,
    /// Whether to leave out the examples of engines that could reach the machine.
    pub is_sandboxed_only: bool,
}

impl Plan<'_> {
    /// Why no engine runs `example`, if that is so. `is_run` says whether its page runs at all.
    pub(crate) fn reason_to_skip(&self, example: &Example, is_run: bool) -> Option<String> {
        match example.pragmas.skip.as_ref().filter(|_| !self.run_skipped) {
            Some(skip) if skip.text.is_empty() => Some("no reason is given".into()),
            Some(skip) => Some(skip.text.clone()),
            None => (!is_run).then(|| "the page has no expectation".into()),
        }
    }

    pub(crate) fn selects(&self, entry: &Entry, source: &Source, example: &Example) -> bool {
        let is_named = named_lines(entry, source, example).next().is_some();
        example.counts()
            && (is_named || entry.lines.is_empty())
            && self.filter.is_none_or(|filter| {
                let texts = [&*entry.name, &example.heading, &example.input.code()];
                texts.iter().any(|text| filter.find(text).is_some())
            })
    }
}

/// Those of the lines after the page's path that name `example`.
pub(super) fn named_lines<'a>(
    entry: &'a Entry,
    source: &Source,
    example: &Example,
) -> impl Iterator<Item = usize> + use<'a> {
    let [first, last] = [example.span.start(), example.span.end()].map(|&n| source.page_line(n));
    entry.lines.range(first..=last).copied()
}
