//! `--bless`, with `--dry-run` and `--review`.

use std::collections::HashSet;
use std::io;

use super::args::CheckArgs;
use super::terminal::Terminal;
use crate::bless::Blessing;
use crate::diagnostic::Diagnostic;
use crate::example::Refusal;
use crate::project::Entry;
use crate::report::{PageReport, Verdict};
use crate::show::{self, GREEN};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Blesser {
    Accept,
    Preview,
    Ask,
    /// The user has quit the review.
    Decline,
}

impl Blesser {
    pub(super) fn new(args: &CheckArgs) -> Self {
        match (args.dry_run, args.review) {
            (true, _) => Self::Preview,
            (_, true) => Self::Ask,
            _ => Self::Accept,
        }
    }

    /// Writes the changes that are wanted, and lets their examples pass in `page`. Returns the ids
    /// of the examples whose diff has been shown.
    pub(super) fn apply(
        &mut self,
        terminal: &mut Terminal,
        entry: &Entry,
        mut blessing: Blessing,
        page: &mut PageReport,
    ) -> HashSet<String> {
        let refusal =
            |reason| Diagnostic::error(format!("cannot bless: {reason}")).in_file(&entry.name);
        for (id, line, cause) in std::mem::take(&mut blessing.refused) {
            match cause {
                Refusal::Impossible(reason) => {
                    page.diagnostics.push(Diagnostic { line: Some(line), ..refusal(reason) });
                }
                Refusal::Unsafe(reason) => {
                    let record = page.records_mut().find(|record| record.id == id);
                    match record.and_then(|record| record.failure.as_mut()) {
                        Some(failure) => failure.notes.push(format!("not blessed: {reason}")),
                        None => page
                            .diagnostics
                            .push(Diagnostic { line: Some(line), ..refusal(reason) }),
                    }
                }
            }
        }
        let ids = |blessing: &Blessing| blessing.changes.iter().map(|c| c.id.clone()).collect();
        if *self == Self::Preview {
            terminal.print(&blessing.diff(&blessing.changes));
            return ids(&blessing);
        }
        let mut changes = std::mem::take(&mut blessing.changes);
        changes
            .retain(|change| self.wants(terminal, || blessing.diff(std::slice::from_ref(change))));
        blessing.changes = changes;
        let blessed: HashSet<_> = ids(&blessing);
        if blessed.is_empty() {
            return blessed;
        }
        if let Err(reason) = blessing.write() {
            page.diagnostics.push(refusal(reason));
            return HashSet::new();
        }
        for record in page.records_mut().filter(|record| blessed.contains(&record.id)) {
            (record.verdict, record.failure) = (Verdict::Passed, None);
        }
        let count = show::counted(blessed.len(), "example");
        terminal
            .print(&format!("{GREEN}blessed{GREEN:#} {count} in {}\n", show::visible(&entry.name)));
        HashSet::new()
    }

    fn wants(&mut self, terminal: &mut Terminal, diff: impl FnOnce() -> String) -> bool {
        if *self == Self::Ask {
            terminal.eprint(&diff());
        }
        while *self == Self::Ask {
            terminal.eprint("Bless this? [y]es, [n]o, [a]ll the rest, [q]uit: ");
            let mut answer = String::new();
            let is_over = !matches!(io::stdin().read_line(&mut answer), Ok(1..));
            match answer.trim().to_lowercase().as_str() {
                _ if is_over => *self = Self::Decline,
                "y" | "yes" => return true,
                "n" | "no" => return false,
                "a" | "all" => *self = Self::Accept,
                "q" | "quit" => *self = Self::Decline,
                _ => {}
            }
        }
        *self == Self::Accept
    }
}
