//! Draws traces, for the `picture` pragma and for reports.

use std::io::ErrorKind;
use std::path::PathBuf;

use refcheck_text::ReadError;

use super::engines::catching;
use crate::bless::PictureFile;
use crate::compare::{Comparison, Mismatch, Part, Pictures, Tolerance};
use crate::engine::Fault;
use crate::files;
use crate::show::borrowed;

/// Engines whose numbers differ in the sixth place can round a coordinate differently.
const PIXEL_TOLERANCE: Tolerance = Tolerance::Picture(0.0101);

/// The largest picture that a report holds, in bytes.
const MAX_KEPT: usize = 1 << 20;

/// Turns canvas traces into pictures.
pub trait Painter: Sync {
    /// Draws `trace` as an SVG document, with at least two decimals in its coordinates.
    /// `inherited` holds the `name = value` lines that earlier examples left in force.
    fn svg(&self, inherited: &[&str], trace: &[&str]) -> Result<String, String>;

    /// What `trace` asks for and the picture leaves out. Each becomes a warning on the page.
    fn warnings(&self, _inherited: &[&str], _trace: &[&str]) -> Vec<String> {
        Vec::new()
    }
}

/// What one example drew.
pub(super) struct Drawing<'a> {
    pub painter: Option<&'a dyn Painter>,
    /// Whether a report will show the pictures of failures.
    pub keeps: bool,
    pub inherited: &'a [String],
    pub trace: &'a [String],
}

impl Drawing<'_> {
    /// The pictures of the `expected` trace and of this drawing.
    pub(super) fn beside_trace(&self, expected: &[String]) -> Option<Pictures> {
        if !self.keeps {
            return None;
        }
        self.keep(&self.paint(&borrowed(expected)).ok()?, &self.paint(&borrowed(self.trace)).ok()?)
    }

    /// How the file at `path` differs from this drawing, if it does.
    pub(super) fn against_file(
        &self,
        path: PathBuf,
    ) -> Result<Option<(Mismatch, PictureFile)>, Fault> {
        let svg = self.paint(&borrowed(self.trace))?;
        let stored = match refcheck_text::read(&path) {
            Ok(file) => Some(file.into_text()),
            Err(ReadError::Io(_, error)) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(Fault::Refused(error.to_string())),
        };
        let missing = format!("{} does not exist; --bless writes it", files::name(&path));
        let expected: Vec<_> = stored.as_ref().unwrap_or(&missing).lines().collect();
        let actual: Vec<_> = svg.lines().filter(|_| stored.is_some()).collect();
        let comparison = Comparison { tolerance: PIXEL_TOLERANCE, ..Comparison::default() };
        let Some(mismatch) = comparison.mismatch(Part::Picture, &expected, &actual) else {
            return Ok(None);
        };
        let pictures = stored.and_then(|stored| self.keep(&stored, &svg));
        Ok(Some((Mismatch { pictures, ..mismatch }, PictureFile { path, svg })))
    }

    /// What the picture leaves out.
    pub(super) fn warnings(&self) -> Result<Vec<String>, Fault> {
        let ask = |painter: &dyn Painter| {
            painter.warnings(&borrowed(self.inherited), &borrowed(self.trace))
        };
        catching(|| Ok(self.painter.map(ask).unwrap_or_default()))
    }

    fn paint(&self, trace: &[&str]) -> Result<String, Fault> {
        let refuse = |cause: String| Fault::Refused(format!("cannot draw the picture: {cause}"));
        let painter = self.painter.ok_or_else(|| refuse("this build has no painter".into()))?;
        catching(|| painter.svg(&borrowed(self.inherited), trace).map_err(refuse))
    }

    fn keep(&self, expected: &str, actual: &str) -> Option<Pictures> {
        (self.keeps && expected.len().max(actual.len()) <= MAX_KEPT)
            .then(|| Pictures { expected: expected.into(), actual: actual.into() })
    }
}
