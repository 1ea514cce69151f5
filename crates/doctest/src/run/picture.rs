//! Draws traces, for the `picture` pragma and for reports.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use refcheck_text::ReadError;

use super::Plan;
use super::engines::catching;
use crate::engine::Fault;
use crate::files;
use crate::judge::{self, Tolerance};
use crate::page::{Example, Marker};
use crate::project::{Entry, Loaded};
use crate::report::{Mismatch, Part, Pictures};

/// Engines whose numbers differ in the sixth place can round a coordinate differently.
const PIXEL_TOLERANCE: Tolerance = Tolerance::Picture(0.0101);

/// The largest picture that a report holds, in bytes.
const MAX_KEPT: usize = 1 << 20;

/// Turns canvas traces into pictures.
pub trait Painter: Sync {
    /// Draws `trace` as an SVG document, with at least two decimals in its coordinates.
    /// `inherited` holds the `name = value` lines that earlier examples left in force.
    fn svg(&self, inherited: &[&str], trace: &[&str]) -> Result<String, String>;
}

/// What a picture file should hold.
pub(crate) struct PictureFile {
    pub path: PathBuf,
    pub svg: String,
}

/// What one example drew.
pub(crate) struct Drawing<'a> {
    plan: &'a Plan<'a>,
    inherited: &'a [String],
    trace: &'a [String],
}

impl<'a> Drawing<'a> {
    pub(super) fn new(plan: &'a Plan, inherited: &'a [String], trace: &'a [String]) -> Self {
        Self { plan, inherited, trace }
    }

    /// The pictures of the example's `D` lines and of this drawing.
    pub(super) fn beside_trace(&self, example: &Example) -> Option<Pictures> {
        if !self.plan.keep_pictures {
            return None;
        }
        let expected = self.paint(&example.texts(Marker::Trace)).ok()?;
        self.keep(&expected, &self.paint(&borrow(self.trace)).ok()?)
    }

    /// How the file at `path` differs from this drawing, if it does.
    pub(super) fn against_file(
        &self,
        path: PathBuf,
    ) -> Result<Option<(Mismatch, PictureFile)>, Fault> {
        let svg = self.paint(&borrow(self.trace))?;
        let stored = match refcheck_text::read(&path) {
            Ok(file) => Some(file.into_text()),
            Err(ReadError::Io(_, error)) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(Fault::Refused(error.to_string())),
        };
        let missing = format!("{} does not exist; --bless writes it", files::name(&path));
        let expected: Vec<_> = stored.as_ref().unwrap_or(&missing).lines().collect();
        let actual: Vec<_> = svg.lines().filter(|_| stored.is_some()).collect();
        let Some(mismatch) = judge::mismatch(Part::Picture, &expected, &actual, PIXEL_TOLERANCE)
        else {
            return Ok(None);
        };
        let pictures = stored.and_then(|stored| self.keep(&stored, &svg));
        Ok(Some((Mismatch { pictures, ..mismatch }, PictureFile { path, svg })))
    }

    fn paint(&self, trace: &[&str]) -> Result<String, Fault> {
        let refuse = |cause: String| Fault::Refused(format!("cannot draw the picture: {cause}"));
        let painter =
            self.plan.painter.ok_or_else(|| refuse("this build has no painter".into()))?;
        catching(|| painter.svg(&borrow(self.inherited), trace).map_err(refuse))
    }

    fn keep(&self, expected: &str, actual: &str) -> Option<Pictures> {
        (self.plan.keep_pictures && expected.len().max(actual.len()) <= MAX_KEPT)
            .then(|| Pictures { expected: expected.into(), actual: actual.into() })
    }
}

/// The file that a `picture` pragma names. A page from a stranger must not make us read or write
/// outside the folder being checked: the searched folder, or else that of the page's
/// `refcheck.toml`, or else the page's own.
pub(super) fn locate(entry: &Entry, loaded: &Loaded, picture: &str) -> Result<PathBuf, String> {
    let folder = files::folder_of(&entry.path);
    let configured = Some(&*loaded.config.folder).filter(|path| !path.as_os_str().is_empty());
    let root = entry.root.as_deref().or(configured).unwrap_or(folder);
    let path = folder.join(picture);
    match (fs::canonicalize(root), resolve(&path)) {
        (Ok(root), Some(real)) if real.starts_with(&root) && Path::new(picture).is_relative() => {
            Ok(path)
        }
        _ => Err("this picture lies outside the folder being checked".into()),
    }
}

/// Where `path` really leads, though its end may not exist yet. `None` for a dead link, and for
/// `..` after a missing folder.
fn resolve(path: &Path) -> Option<PathBuf> {
    let existing = path.ancestors().find(|ancestor| fs::symlink_metadata(ancestor).is_ok())?;
    let rest = path.strip_prefix(existing).ok()?;
    let is_plain = rest.iter().all(|part| part != "..");
    fs::canonicalize(existing).ok().filter(|_| is_plain).map(|real| real.join(rest))
}

fn borrow(lines: &[String]) -> Vec<&str> {
    lines.iter().map(String::as_str).collect()
}
