//! The file of known failures: one sorted line for each.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::files;
use crate::report::{Record, Report, Run, Verdict};
use crate::show::{self, say};

const HEADER: &str = "# refcheck baseline, version ";
const VERSION: &str = "1";

pub(crate) struct Baseline {
    path: PathBuf,
    /// Pages are named from here, so that the current folder does not matter.
    folder: PathBuf,
    /// The start of each failing example's input, for readers.
    entries: BTreeMap<Key, String>,
    /// Whether this run is to rewrite the file, so that every failure is about to be known.
    updating: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    page: String,
    engine: String,
    id: String,
}

impl Baseline {
    pub(crate) fn read(path: &Path, updating: bool) -> Result<Self, Box<Diagnostic>> {
        let folder = files::absolute(files::folder_of(path));
        let mut baseline = Self { path: path.into(), folder, entries: BTreeMap::new(), updating };
        if updating && !path.exists() {
            return Ok(baseline);
        }
        let create = |error| Diagnostic::from(error).help("--update-baseline creates the file");
        let file = refcheck_text::read(path).map_err(create)?;
        for (index, line) in file.text().lines().enumerate() {
            let error = |message| {
                Diagnostic::error(message).in_file(&files::name(path)).at(index + 1, line)
            };
            match line.splitn(4, '\t').collect::<Vec<_>>()[..] {
                _ if line.strip_prefix(HEADER).is_some_and(|version| version.trim() != VERSION) => {
                    return Err(error("this baseline needs a newer refcheck").into());
                }
                [page, engine, id, ref input @ ..] => {
                    let key = Key { page: page.into(), engine: engine.into(), id: id.into() };
                    baseline.entries.insert(key, input.concat());
                }
                _ if line.trim().is_empty() || line.starts_with('#') => {}
                _ => {
                    return Err(error(
                        "a baseline's line has page, engine and id, with tabs between",
                    )
                    .into());
                }
            }
        }
        Ok(baseline)
    }

    /// Notes in each record of `run` whether it is listed.
    pub(crate) fn mark(&self, page: &str, run: &mut Run) {
        let listed = self.listed(&self.locate(page), run).into_iter();
        let listed: HashSet<_> = listed.filter_map(|(_, index)| index).collect();
        for (index, record) in run.examples.iter_mut().enumerate() {
            record.known = match record.verdict {
                Verdict::Skipped | Verdict::NotRun => false,
                _ if record.fails.is_some() => true,
                verdict if self.updating => verdict == Verdict::Failed,
                _ => listed.contains(&index),
            };
        }
    }

    /// Rewrites the file if that was asked for, and returns a line about it, if there is one to say.
    pub(crate) fn conclude(&self, report: &Report) -> Result<Option<String>, Box<Diagnostic>> {
        let name = files::name(&self.path);
        let gone = self.gone(report);
        if !self.updating {
            let count = show::counted(gone.len(), "example");
            let note =
                format!("{name} lists {count} that no page has; --update-baseline drops them");
            return Ok((!gone.is_empty()).then_some(note));
        }
        let mut entries = self.entries.clone();
        gone.iter().for_each(|key| _ = entries.remove(key));
        for page in &report.pages {
            let path = self.locate(&page.path);
            for run in &page.runs {
                for (key, index) in self.listed(&path, run) {
                    if index.is_some_and(|index| has_run(&run.examples[index])) {
                        entries.remove(key);
                    }
                }
                let failed = run.examples.iter().filter(|record| record.verdict == Verdict::Failed);
                let failed = failed.filter(|record| record.fails.is_none());
                entries.extend(failed.map(|r| (key(&path, &run.engine, &r.id), r.title())));
            }
        }
        let mut text = format!("{HEADER}{VERSION}\n");
        for (Key { page, engine, id }, input) in &entries {
            say!(text, "{}", format!("{page}\t{engine}\t{id}\t{input}").trim_end());
        }
        let failed = |error| Diagnostic::error(format!("cannot write: {error}")).in_file(&name);
        files::replace(&self.path, text.as_bytes()).map_err(failed)?;
        Ok(Some(format!("{name} now lists {}", show::counted(entries.len(), "known failure"))))
    }

    /// The entries for `run`, each with the index of its example if that is there.
    ///
    /// An example whose expectations were edited is found again by its input. That takes the whole
    /// page, or the entry might belong to an example that was left out.
    fn listed(&self, page: &str, run: &Run) -> Vec<(&Key, Option<usize>)> {
        let first = key(page, &run.engine, "");
        let keys = self.entries.range(&first..).map(|(key, _)| key);
        let keys = keys.take_while(|key| key.page == first.page && key.engine == first.engine);
        let mut unclaimed: HashMap<_, _> =
            run.examples.iter().enumerate().map(|(index, record)| (&*record.id, index)).collect();
        let mut listed: Vec<_> = keys.map(|key| (key, unclaimed.remove(&*key.id))).collect();
        if run.complete {
            let mut spare: Vec<_> = unclaimed.into_values().collect();
            // Among equal inputs, one that fails is the likeliest heir.
            spare.sort_by_key(|&index| (run.examples[index].verdict == Verdict::Failed, index));
            let mut heirs = HashMap::<_, Vec<_>>::new();
            for index in spare {
                heirs.entry(input_of(&run.examples[index].id)).or_default().push(index);
            }
            for (key, index) in listed.iter_mut().filter(|(_, index)| index.is_none()) {
                *index = heirs.get_mut(input_of(&key.id)).and_then(Vec::pop);
            }
        }
        listed
    }

    /// The entries whose example is certainly gone: its page was run whole without it, or the page
    /// has left a folder that was run whole.
    fn gone(&self, report: &Report) -> Vec<Key> {
        let mut gone = Vec::new();
        let mut pages = HashSet::new();
        for page in &report.pages {
            let path = self.locate(&page.path);
            for run in page.runs.iter().filter(|run| run.complete && !report.partial) {
                let orphans = self.listed(&path, run).into_iter().filter(|(_, at)| at.is_none());
                gone.extend(orphans.map(|(key, _)| key.clone()));
            }
            pages.insert(path);
        }
        if !report.partial && report.shard.is_none() {
            let folders: Vec<_> =
                report.folders.iter().map(|f| files::absolute(&Path::new(".").join(f))).collect();
            let has_left = |key: &&Key| {
                let path = files::absolute(&self.folder.join(&key.page));
                !pages.contains(&key.page)
                    && folders.iter().any(|f| path.starts_with(f))
                    && !path.exists()
            };
            gone.extend(self.entries.keys().filter(has_left).cloned());
        }
        gone
    }

    fn locate(&self, page: &str) -> String {
        let page = files::absolute(Path::new(page));
        show::visible(&files::name(&pathdiff::diff_paths(&page, &self.folder).unwrap_or(page)))
    }
}

fn key(page: &str, engine: &str, id: &str) -> Key {
    Key { page: page.into(), engine: show::visible(engine), id: id.into() }
}

fn input_of(id: &str) -> &str {
    id.split_once('-').map_or(id, |(input, _)| input)
}

fn has_run(record: &Record) -> bool {
    matches!(record.verdict, Verdict::Passed | Verdict::Failed)
}
