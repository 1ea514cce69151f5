//! Which files and folders the search of a folder takes.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use ignore::gitignore::Gitignore;

use super::config::{Config, FILE_NAME};
use super::globs::Globs;
use crate::document::is_markdown;
use crate::files;

pub(super) struct Sieve<'a> {
    root: PathBuf,
    /// From the command line. They start at the current folder, or at the searched one.
    excluded: &'a Globs,
    /// Whether to take all that may be a page, as if there were a generous configuration.
    is_survey: bool,
    known: RefCell<HashMap<PathBuf, Rc<Rules>>>,
}

/// What holds in one folder, the nearest last.
#[derive(Clone, Default)]
struct Rules {
    configs: Vec<Arc<Config>>,
    gitignores: Vec<Rc<Gitignore>>,
}

impl<'a> Sieve<'a> {
    pub(super) fn new(root: &Path, excluded: &'a Globs) -> Self {
        Self { root: files::absolute(root), excluded, is_survey: false, known: RefCell::default() }
    }

    pub(super) fn for_survey(root: &Path, excluded: &'a Globs) -> Self {
        Self { is_survey: true, ..Self::new(root, excluded) }
    }

    pub(super) fn passes(&self, path: &Path, is_folder: bool) -> bool {
        let path = files::absolute(path);
        let rules = self.rules(files::folder_of(&path));
        let any = |globs: fn(&Config) -> &Globs| {
            rules.configs.iter().any(|config| {
                let below = path.strip_prefix(&config.folder);
                below.is_ok_and(|below| globs(config).matches(below, is_folder))
            })
        };
        let is_wanted = is_folder
            || is_markdown(&path)
            || self.is_survey && is_text(&path)
            || any(|config| &config.include);
        let starts = [&*files::nearby(&path), path.strip_prefix(&self.root).unwrap_or(&path)];
        let heeds_git = self.is_survey || rules.configs.iter().any(|config| config.gitignore);
        let verdicts = rules.gitignores.iter().rev().map(|file| file.matched(&path, is_folder));
        let git_ignores =
            || verdicts.into_iter().find(|v| !v.is_none()).is_some_and(|v| v.is_ignore());
        let is_left_out = || {
            is_for_tools(&path, is_folder)
                || any(|config| &config.exclude)
                || starts.iter().any(|path| self.excluded.matches(path, is_folder))
                || heeds_git && git_ignores()
        };
        is_wanted && !is_left_out()
    }

    /// A configuration that cannot be read is reported with the pages that it is for.
    fn rules(&self, folder: &Path) -> Rc<Rules> {
        if let Some(rules) = self.known.borrow().get(folder) {
            return Rc::clone(rules);
        }
        let mut rules =
            folder.parent().map_or_else(Rules::default, |up| Rules::clone(&self.rules(up)));
        let (config, gitignore) = (folder.join(FILE_NAME), folder.join(".gitignore"));
        rules.configs.extend(config.is_file().then(|| Config::read(&config).ok()).flatten());
        if folder.join(".git").exists() {
            rules.gitignores.clear();
        }
        rules.gitignores.extend(gitignore.is_file().then(|| Rc::new(Gitignore::new(gitignore).0)));
        Rc::clone(self.known.borrow_mut().entry(folder.into()).or_insert(Rc::new(rules)))
    }
}

fn is_text(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default();
    ["rst", "txt"].iter().any(|known| ending.eq_ignore_ascii_case(known))
        || path.file_name().is_some_and(|name| name == "README")
}

/// Hidden files, and the folders of package managers and build tools.
pub(crate) fn is_for_tools(path: &Path, is_folder: bool) -> bool {
    let name = path.file_name().unwrap_or_default();
    let has = |marker| is_folder && path.join(marker).exists();
    name.as_encoded_bytes().starts_with(b".")
        || name == "node_modules"
        || has("CACHEDIR.TAG")
        || has("pyvenv.cfg")
}
