//! The files that a page may reach: what it includes, its pictures and its applets.
//!
//! A stranger's page must not make us read or write anywhere else.

use std::path::{Path, PathBuf};

use refcheck_text::{ReadError, TextFile};

use super::collect::Entry;
use super::config::Config;
use crate::files;
use crate::source::{Include, Site};

/// What marks the top folder of a book, a site or a repository.
const MKDOCS: [&str; 2] = ["mkdocs.yml", "mkdocs.yaml"];
const TOPS: [&str; 4] = [MKDOCS[0], MKDOCS[1], "book.toml", ".git"];

#[derive(Clone)]
pub(crate) struct Surroundings {
    folder: PathBuf,
    /// The folder being checked: the searched one, or else that of the page's `refcheck.toml`, or
    /// else the page's own.
    root: PathBuf,
    /// Files to read as if they held this, as they would after blessing.
    pub overlay: Vec<(PathBuf, String)>,
}

impl Surroundings {
    pub(super) fn new(entry: &Entry, config: &Config) -> Self {
        let folder = files::folder_of(&entry.path);
        let configured = Some(&*config.folder).filter(|path| !path.as_os_str().is_empty());
        let root = entry.root.as_deref().or(configured).unwrap_or(folder);
        Self { folder: folder.into(), root: root.into(), overlay: Vec::new() }
    }

    /// The file that a pragma names, if it lies in the folder being checked.
    pub(crate) fn locate(&self, path: &str) -> Option<PathBuf> {
        let found = self.folder.join(path);
        (Path::new(path).is_relative() && files::lies_in(&found, &self.root)).then_some(found)
    }

    /// The folders above the page that have one of `markers`, the nearest first.
    fn tops(&self, markers: &[&str]) -> Vec<PathBuf> {
        let folder = files::absolute(&self.folder);
        let is_top = |folder: &&Path| markers.iter().any(|marker| folder.join(marker).exists());
        let above = folder.ancestors().filter(is_top).map(Path::to_owned);
        // A repository that holds a whole home folder is not the page's project.
        let mut is_inside = true;
        above
            .take_while(|top| std::mem::replace(&mut is_inside, !top.join(".git").exists()))
            .collect()
    }
}

impl Site for Surroundings {
    fn read(&self, path: &str, start: Include) -> Result<(PathBuf, TextFile), String> {
        let starts = match start {
            Include::Beside(file) => vec![files::folder_of(file).into()],
            // MkDocs starts at its `base_path`, which is nearly always one of these.
            Include::FromSite => {
                let sites =
                    self.tops(&MKDOCS).into_iter().flat_map(|top| [top.clone(), top.join("docs")]);
                sites.chain([self.folder.clone(), self.root.clone(), ".".into()]).collect()
            }
        };
        let mut candidates = starts.iter().map(|start| start.join(path));
        let path = candidates.find(|path| path.is_file()).ok_or("there is no such file")?;
        // Books include code from beside their pages, so the whole project is in reach.
        let here = Some(".".into()).filter(|_| files::lies_in(&self.folder, Path::new(".")));
        let mut roots = self.tops(&TOPS).into_iter().chain([self.root.clone()]).chain(here);
        if !roots.any(|root| files::lies_in(&path, &root)) {
            return Err("it lies outside the project".into());
        }
        let contents = match self.overlay.iter().find(|(other, _)| files::same(other, &path)) {
            Some((_, text)) => refcheck_text::decode(text.as_bytes()).map_err(|e| e.to_string()),
            None => refcheck_text::read(&path).map_err(|error| match error {
                ReadError::Io(_, cause) => cause.to_string(),
                other => other.to_string(),
            }),
        };
        Ok((files::nearby(&files::real(&path)), contents?))
    }
}
