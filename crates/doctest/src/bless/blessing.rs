//! The changes that one page needs: checked, shown and written.

use std::collections::HashSet;
use std::fs;

use refcheck_text::Edit;

use super::change::{Change, PictureFile};
use super::verify::verify;
use crate::example::Refusal;
use crate::files;
use crate::project::Loaded;
use crate::show::{self, BOLD, DIM, GREEN, RED, say};
use crate::source::{self, File, Source};

pub(crate) struct Blessing {
    source: Source,
    /// Each of these can be made.
    pub changes: Vec<Change>,
    /// The id and the line of each example that is not blessed.
    pub refused: Vec<(String, usize, Refusal)>,
}

impl Blessing {
    pub(crate) fn new(loaded: Loaded, mut changes: Vec<Change>) -> Self {
        let mut pictures = HashSet::new();
        for change in &mut changes {
            let Ok(edits) = &change.edits else { continue };
            let is_taken =
                change.picture.as_ref().is_some_and(|p| !pictures.insert(p.path.clone()));
            let misfit = edits.texts().find_map(|(line, text)| {
                loaded.source.files[loaded.source.origin(line).file].contents.check(text).err()
            });
            let reason = is_taken.then(|| "an earlier example has the same picture file".into());
            if let Some(reason) = reason.or(misfit.map(|error| error.to_string())) {
                change.edits = Err(Refusal::Impossible(reason));
            }
        }
        verify(&loaded, &mut changes);
        let refused = changes.extract_if(.., |change| change.edits.is_err());
        let refused = refused.filter_map(|c| Some((c.id, c.line, c.edits.err()?))).collect();
        Self { source: loaded.source, changes, refused }
    }

    /// Each file that `changes` touch, with its edits in ascending order.
    pub(crate) fn edits(&self, changes: &[Change]) -> impl Iterator<Item = (&File, Vec<Edit>)> {
        let by_file = self.source.in_files(changes.iter().flat_map(|change| &change.edits));
        by_file.into_iter().map(|(file, edits)| (&self.source.files[file], edits))
    }

    /// A unified diff of `changes`, for a terminal.
    pub(crate) fn diff(&self, changes: &[Change]) -> String {
        let mut out = String::new();
        for (File { name, contents, .. }, edits) in self.edits(changes) {
            out += &unified(name, contents.text(), &source::apply(contents.text(), &edits));
        }
        for picture in changes.iter().filter_map(|change| change.picture.as_ref()) {
            say!(out, "{BOLD}picture {}{BOLD:#}", show::visible(&files::name(&picture.path)));
        }
        out
    }

    /// Writes the page, what it includes and its pictures.
    pub(crate) fn write(&self) -> Result<(), String> {
        let mut writes = Vec::new();
        for (File { path, contents, .. }, edits) in self.edits(&self.changes) {
            let encode = |edits| contents.encode(edits).map_err(|error| error.to_string());
            let (bytes, present) = (encode(&edits)?, fs::read(path).ok());
            // Another page that includes the file may have blessed it already.
            if present == Some(encode(&[])?) {
                writes.push((path, bytes));
            } else if present != Some(bytes) {
                return Err("the page has changed since it was read".into());
            }
        }
        for PictureFile { path, svg } in self.changes.iter().filter_map(|c| c.picture.as_ref()) {
            let failed = |error| format!("{}: {error}", files::name(path));
            files::replace(path, svg.as_bytes()).map_err(failed)?;
        }
        let mut writes = writes.into_iter();
        writes.try_for_each(|(path, bytes)| files::replace(path, &bytes).map_err(|e| e.to_string()))
    }
}

fn unified(name: &str, old: &str, new: &str) -> String {
    let mut out = String::new();
    let name = show::visible(name);
    let patience = std::time::Duration::from_secs(2);
    let diff = similar::TextDiff::configure().timeout(patience).diff_lines(old, new);
    for line in diff.unified_diff().header(&name, &name).to_string().lines() {
        let style = match line.as_bytes() {
            [b'-', b'-', b'-', ..] | [b'+', b'+', b'+', ..] => BOLD,
            [b'-', ..] => RED,
            [b'+', ..] => GREEN,
            [b'@', ..] => DIM,
            _ => anstyle::Style::new(),
        };
        // Tabs and trailing spaces stay, so that `patch` can apply this.
        let line: String = line.split_inclusive(['\t', ' ']).map(keep_blanks).collect();
        say!(out, "{style}{line}{style:#}");
    }
    out
}

/// A word made visible, and the blank after it as it is.
fn keep_blanks(piece: &str) -> String {
    let word = piece.trim_end_matches(['\t', ' ']);
    show::visible(word) + &piece[word.len()..]
}
