//! Finds the faults of a page's applets without running their scripts.

use std::io;
use std::path::Path;

use cindyscript::{Diagnostic, Host, Interpreter};

use crate::applet::{Code, Slot};
use crate::{Applet, Folder, Notice, Page};

/// What is wrong with a page.
#[derive(Default)]
#[non_exhaustive]
pub struct Findings {
    /// Syntax errors, and calls of functions that do not exist.
    pub diagnostics: Vec<Diagnostic>,
    /// Faulty elements, missing scripts, and what we cannot run.
    pub notices: Vec<Notice>,
    /// Whether it had any applet or any CindyScript to check.
    pub is_checked: bool,
}

/// Checks each applet of a page on its own. If its JavaScript starts none, all its CindyScript counts as one.
pub fn check(page: Page, folder: Option<&Folder>) -> Findings {
    let mut findings = Findings { notices: page.notices, ..Findings::default() };
    let mut files = Files { folder: folder.cloned(), page: page.text.name.clone() };
    if page.calls.is_empty() {
        let scripts = crate::scripts(&page.text.html).into_iter();
        let codes: Vec<_> = scripts.map(|script| Code::at(&page.text, script.range)).collect();
        findings.add(&codes, &Applet::new(&page.text, Default::default(), 0), &mut files);
        findings.is_checked = !codes.is_empty();
    }
    for (index, call) in page.calls.into_iter().enumerate() {
        let (applet, mut notices) = (Applet::new(&page.text, call, index), Vec::new());
        let slots =
            Slot::ALL.iter().flat_map(|(_, slot)| applet.script(slot, folder, &mut notices));
        let codes: Vec<_> = slots.chain(applet.button_scripts()).collect();
        let faults = Interpreter::new(()).stage().load(applet.construction());
        for notice in notices.into_iter().chain(faults.into_iter().map(|fault| applet.fault(fault)))
        {
            if !findings.notices.contains(&notice) {
                findings.notices.push(notice);
            }
        }
        findings.add(&codes, &applet, &mut files);
        findings.is_checked = true;
    }
    findings.diagnostics.sort_by(|a, b| place(a).cmp(&place(b)));
    findings.diagnostics.dedup_by(|a, b| place(a) == place(b));
    findings
}

impl Findings {
    fn add(&mut self, codes: &[Code], applet: &Applet, files: &mut Files) {
        let scripts: Vec<_> = codes.iter().map(|code| (&*code.name, &*code.source)).collect();
        let functions = applet.plugins().lacking;
        let calls_plugin = |diagnostic: &Diagnostic| {
            let call = diagnostic
                .source_text()
                .get(diagnostic.range())
                .and_then(|call| call.split_once('('));
            call.is_some_and(|(called, _)| {
                functions.iter().any(|(name, _)| called.trim().eq_ignore_ascii_case(name))
            })
        };
        let found = cindyscript::check(&scripts, files);
        self.diagnostics.extend(found.into_iter().filter(|diagnostic| !calls_plugin(diagnostic)));
    }
}

fn place(diagnostic: &Diagnostic) -> (&str, usize) {
    (diagnostic.source_name(), diagnostic.range().start)
}

/// Gives the check the libraries in the page's folder.
struct Files {
    folder: Option<Folder>,
    page: String,
}

impl Host for Files {
    fn read_file(&mut self, path: &Path) -> io::Result<String> {
        let beside_page =
            Path::new(&self.page).parent().and_then(|folder| path.strip_prefix(folder).ok());
        self.folder.as_ref().ok_or(io::ErrorKind::NotFound)?.read_text(beside_page.unwrap_or(path))
    }
}
