//! What a language server needs of the runner, for a page that is not saved. Internal.
//!
//! Lines count from 1, and a text has `\n` line ends.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::bless::Blessing;
use crate::diagnostic::Diagnostic;
use crate::engine::Registration;
use crate::example::{Example, Step};
use crate::lint::Linter;
use crate::project::{Config, EngineSpec, Entry, Loaded, Overrides, Project};
use crate::report::{Record, Verdict, console};
use crate::run::{self, Engines, Painter, Permits, Plan};
use crate::source::{File, Source};
use crate::{document, files, show};

pub struct OpenPage {
    entry: Entry,
    loaded: Result<Loaded, Box<Diagnostic>>,
}

/// An example, or code that only runs.
pub struct Spot {
    pub id: String,
    pub line: usize,
    pub lines: Range<usize>,
    /// Whether it is an example that is not skipped.
    pub is_live: bool,
    pub is_sandboxed: bool,
    pub language: String,
    /// Whether it may be faulty on purpose: it is skipped, or it expects an error or a warning.
    pub is_excused: bool,
    /// The bytes of the page that hold its code.
    pub code: Vec<Range<usize>>,
}

#[derive(Serialize, Deserialize)]
pub struct Finding {
    pub line: usize,
    pub is_error: bool,
    pub rule: Option<String>,
    pub message: String,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Results {
    /// Why an engine could not run.
    pub errors: Vec<Finding>,
    /// The id of each example that ran, and how it failed if it did.
    pub verdicts: Vec<(String, Option<String>)>,
    /// The id of each example that can be blessed, and the edits that do it.
    pub blessings: Vec<(String, Vec<FileEdit>)>,
    /// The edits that bless them all.
    pub all: Vec<FileEdit>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct FileEdit {
    /// `None` for the page. Else an included file, and the text that it had.
    pub included: Option<(PathBuf, String)>,
    /// Bytes, and what replaces them.
    pub edits: Vec<(Range<usize>, String)>,
}

impl OpenPage {
    /// `None` for a text that is not Markdown, and that no configuration is for.
    pub fn new(engines: &[Registration], path: &Path, text: &str) -> Option<Self> {
        if !document::is_markdown(path) {
            Config::nearest(path)?;
        }
        let entry = Entry::named(path);
        let read =
            || refcheck_text::decode(text.as_bytes()).map_err(|e| Diagnostic::error(e).into());
        Some(Self {
            loaded: Project::new(engines, Overrides::default()).load_with(&entry, read),
            entry,
        })
    }

    pub fn spots(&self) -> Vec<Spot> {
        let Ok(Loaded { readings, source, .. }) = &self.loaded else { return Vec::new() };
        let page = Source::new(source.files[0].contents.text());
        let spot = |example: &Example| {
            let (Example { pragmas, stated, span, .. }, spec) =
                (example, &readings[0].lineup.engines[example.engine]);
            let own = example
                .input
                .lines_of(Step::Code)
                .filter(|line| source.origin(line.number).file == 0);
            let code = own.filter_map(|line| {
                let number = source.page_line(line.number);
                let start = page.range(number).start + page.line(number).rfind(&line.text)?;
                Some(start..start + line.text.len())
            });
            Spot {
                id: example.id.clone(),
                line: source.page_line(example.line),
                lines: source.page_line(*span.start())..source.page_line(*span.end()) + 1,
                is_live: example.counts() && pragmas.skip.is_none(),
                is_sandboxed: spec.is_sandboxed(),
                language: spec.language.clone(),
                is_excused: pragmas.skip.is_some()
                    || stated.error.is_some()
                    || stated.output.iter().any(|line| line.contains("undefined")),
                code: code.collect(),
            }
        };
        readings[0].page.examples.iter().map(spot).collect()
    }

    /// Only sandboxed engines are started, unless the user `trusts` the page.
    pub fn lint(&self, trusts: bool) -> Vec<Finding> {
        let may_start = |spec: &EngineSpec| trusts || spec.is_sandboxed();
        let diagnostics = match &self.loaded {
            Ok(loaded) => Linter::default().without_running(&Engines::default(), loaded, may_start),
            Err(error) => vec![*error.clone()],
        };
        diagnostics.iter().map(|diagnostic| finding(diagnostic, &self.entry)).collect()
    }

    /// Runs the example on `line`, or else all, under the same rule.
    pub fn run(self, painter: Option<&dyn Painter>, trusts: bool, line: Option<usize>) -> Results {
        let (Ok(loaded), entry) =
            (self.loaded, Entry { lines: line.into_iter().collect(), ..self.entry })
        else {
            return Results::default();
        };
        let permits = Permits::new(std::thread::available_parallelism().map_or(1, usize::from));
        let plan =
            Plan { bless: true, painter, permits, is_sandboxed_only: !trusts, ..Plan::default() };
        let (report, changes) = run::check_loaded(&plan, &Engines::default(), &entry, &loaded);
        let errors = report.diagnostics.iter().filter(|error| error.rule.is_none());
        let records = report.records().map(|(_, record)| record);
        let ran =
            records.filter(|record| matches!(record.verdict, Verdict::Passed | Verdict::Failed));
        let blessing = Blessing::new(loaded, changes);
        let edits = |changes| {
            let edit = |(file, edits): (&File, Vec<refcheck_text::Edit>)| FileEdit {
                included: (file.path != entry.path)
                    .then(|| (files::absolute(&file.path), file.contents.text().into())),
                edits: edits.into_iter().map(|edit| (edit.range, edit.text)).collect(),
            };
            blessing.edits(changes).map(edit).collect()
        };
        Results {
            errors: errors.map(|error| finding(error, &entry)).collect(),
            verdicts: ran.map(|record| (record.id.clone(), failure(record))).collect(),
            blessings: blessing
                .changes
                .chunks(1)
                .map(|one| (one[0].id.clone(), edits(one)))
                .collect(),
            all: edits(&blessing.changes),
        }
    }
}

fn failure(record: &Record) -> Option<String> {
    let text = match &record.failure {
        Some(_) => show::plain(&console::differences(record)),
        None => record.summary(),
    };
    let lines: Vec<_> = text.lines().map(|line| line.strip_prefix("  ").unwrap_or(line)).collect();
    record.fails_the_run().then(|| lines.join("\n"))
}

/// One about another file goes to the top of the page.
fn finding(diagnostic: &Diagnostic, entry: &Entry) -> Finding {
    let Diagnostic { path, line, message, help, .. } = diagnostic;
    let elsewhere = path.as_ref().filter(|&path| *path != entry.name);
    let place = elsewhere.map(|path| format!("{path}:{}: ", line.unwrap_or(1))).unwrap_or_default();
    let help = help.as_ref().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    Finding {
        line: line.filter(|_| elsewhere.is_none()).unwrap_or(1),
        is_error: diagnostic.is_error(),
        rule: diagnostic.rule.map(|rule| rule.name()),
        message: format!("{place}{message}{help}"),
    }
}
