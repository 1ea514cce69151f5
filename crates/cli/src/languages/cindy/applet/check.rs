//! `cindy check` for pages.

use std::path::Path;

use cindyscript_applet::{Folder, Page};

use super::projector::{about, warning};
use crate::front::{Console, Diagnostic, Source};
use crate::languages::cindy::host::Terminal;

/// The errors of a page, or `None` if it has nothing to check. What we cannot run is only a warning.
pub(in crate::languages::cindy) fn page(
    source: &Source,
    console: &Console,
) -> Option<Vec<Diagnostic>> {
    // Most pages of a site have no applet, and their JavaScript is none of our business.
    if !source.text.to_ascii_lowercase().contains("cindy") {
        return None;
    }
    let folder = (&*source.name != "<stdin>").then(|| Folder::of(Path::new(&*source.name)));
    let page = Page::read(&source.name, &source.text, &Default::default());
    let findings = cindyscript_applet::check(page, folder.as_ref());
    let mut terminal = Terminal::new(console.clone(), Path::new(""));
    terminal.page = Some(source.clone());
    let (faults, limits): (Vec<_>, Vec<_>) =
        findings.notices.iter().partition(|notice| notice.is_fault);
    limits.iter().for_each(|notice| console.report(&warning(notice, source)));
    let faults = faults.iter().map(|notice| about(Diagnostic::error, notice, source));
    let in_scripts = findings.diagnostics.iter();
    let in_scripts =
        in_scripts.map(|found| terminal.located(Diagnostic::error(found.message()), found));
    let errors: Vec<_> = in_scripts.chain(faults).collect();
    (findings.is_checked || !errors.is_empty()).then_some(errors)
}
