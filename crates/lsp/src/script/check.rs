//! Syntax errors, and calls of functions that do not exist.

use std::io;
use std::ops::Range;
use std::path::Path;

use cindyscript::{Diagnostic, Host};
use cindyscript_applet::{Folder, Page};
use serde::{Deserialize, Serialize};

use crate::document::{Kind, Unit};

#[derive(Serialize, Deserialize)]
pub(crate) struct Fault {
    pub bytes: Range<usize>,
    pub is_error: bool,
    pub message: String,
}

/// Gives the check the libraries beside a script, and no other file.
struct Libraries(Folder);

impl Host for Libraries {
    fn read_file(&mut self, path: &Path) -> io::Result<String> {
        self.0.read_text(path)
    }
}

pub(crate) fn faults(path: &Path, kind: Kind, text: &str, units: &[Unit]) -> Vec<Fault> {
    if kind == Kind::Applet {
        return in_applets(path, text);
    }
    // Lint tells the syntax errors of a page, with more care for those that are meant.
    let parses =
        |unit: &&Unit| kind == Kind::Script || cindyscript::check_syntax("", &unit.code).is_ok();
    let named: Vec<_> =
        units.iter().filter(parses).map(|unit| (format!("<{}>", unit.start), unit)).collect();
    let scripts: Vec<_> = named.iter().map(|(name, unit)| (&**name, &*unit.code)).collect();
    let found = cindyscript::check(&scripts, &mut Libraries(Folder::of(path)));
    let placed = |diagnostic: &Diagnostic| {
        let (_, unit) = named
            .iter()
            .find(|(name, unit)| name == diagnostic.source_name() && !unit.is_excused)?;
        Some(fault(diagnostic, unit.start))
    };
    found.iter().filter_map(placed).collect()
}

fn in_applets(path: &Path, html: &str) -> Vec<Fault> {
    // Most pages of a site have no applet, and their JavaScript is none of our business.
    if !html.to_ascii_lowercase().contains("cindy") {
        return Vec::new();
    }
    let name = path.to_string_lossy();
    let page = Page::read(&name, html, &Default::default());
    let findings = cindyscript_applet::check(page, Some(&Folder::of(path)));
    let own = findings.diagnostics.iter().filter(|diagnostic| diagnostic.source_name() == name);
    // What only we cannot run is no concern of the author's.
    let notices = findings.notices.iter().filter(|notice| notice.is_fault).map(|notice| Fault {
        bytes: notice.place.clone().unwrap_or_default(),
        is_error: true,
        message: notice.message.clone(),
    });
    own.map(|diagnostic| fault(diagnostic, 0)).chain(notices).collect()
}

fn fault(diagnostic: &Diagnostic, start: usize) -> Fault {
    let help = diagnostic.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    let (bytes, message) = (diagnostic.range(), format!("{}{help}", diagnostic.message()));
    Fault { bytes: start + bytes.start..start + bytes.end, is_error: true, message }
}
