//! Rewrites a page's expectations to what the engine did.

mod edits;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use refcheck_text::{Edit, TextFile};

use crate::files;
use crate::run::PictureFile;
use crate::show::{self, BOLD, DIM, GREEN, RED, say};

pub(crate) use edits::Case;

/// The changes that one page needs.
pub(crate) struct Blessing {
    pub file: TextFile,
    pub changes: Vec<Change>,
}

/// The changes that one example needs.
pub(crate) struct Change {
    /// The example's line.
    pub line: usize,
    /// In ascending order. An error says why the outcome cannot be written on a page.
    pub edits: Result<Vec<Edit>, &'static str>,
    pub picture: Option<PictureFile>,
}

impl Blessing {
    /// Takes out the changes that cannot be made, and returns their lines with the reasons.
    pub(crate) fn take_impossible(&mut self) -> Vec<(usize, String)> {
        let mut impossible = Vec::new();
        let mut pictures = HashSet::new();
        self.changes.retain(|change| {
            let is_taken =
                change.picture.as_ref().is_some_and(|p| !pictures.insert(p.path.clone()));
            let reason = match &change.edits {
                Err(reason) => Some(reason.to_string()),
                Ok(_) if is_taken => Some("an earlier example has the same picture file".into()),
                Ok(edits) => {
                    let error = edits.iter().find_map(|edit| self.file.check(&edit.text).err());
                    error.map(|error| error.to_string())
                }
            };
            reason.map(|reason| impossible.push((change.line, reason))).is_none()
        });
        impossible
    }

    /// A unified diff of `changes`, for a terminal.
    pub(crate) fn diff(&self, name: &str, changes: &[Change]) -> String {
        let old = self.file.text();
        let mut new = String::with_capacity(old.len());
        let mut position = 0;
        for edit in edits_of(changes) {
            new.extend([&old[position..edit.range.start], &edit.text]);
            position = edit.range.end;
        }
        new += &old[position..];

        let mut out = String::new();
        let name = show::visible(name);
        let patience = std::time::Duration::from_secs(2);
        let diff = similar::TextDiff::configure().timeout(patience).diff_lines(old, &new);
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
        for picture in changes.iter().filter_map(|change| change.picture.as_ref()) {
            say!(out, "{BOLD}picture {}{BOLD:#}", show::visible(&files::name(&picture.path)));
        }
        out
    }

    /// Writes the page and its pictures.
    pub(crate) fn write(&self, path: &Path) -> Result<(), String> {
        let edits = edits_of(&self.changes);
        let encode = |edits| self.file.encode(edits).map_err(|error| error.to_string());
        let bytes = encode(&edits)?;
        if fs::read(path).ok() != Some(encode(&[])?) {
            return Err("the page has changed since it was read".into());
        }
        for PictureFile { path, svg } in self.changes.iter().filter_map(|c| c.picture.as_ref()) {
            let failed = |error| format!("{}: {error}", files::name(path));
            files::replace(path, svg.as_bytes()).map_err(failed)?;
        }
        if edits.is_empty() {
            return Ok(());
        }
        files::replace(path, &bytes).map_err(|error| error.to_string())
    }
}

fn edits_of(changes: &[Change]) -> Vec<Edit> {
    changes.iter().flat_map(|change| change.edits.iter().flatten()).cloned().collect()
}

/// A word made visible, and the blank after it as it is.
fn keep_blanks(piece: &str) -> String {
    let word = piece.trim_end_matches(['\t', ' ']);
    show::visible(word) + &piece[word.len()..]
}
