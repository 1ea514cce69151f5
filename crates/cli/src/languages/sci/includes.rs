//! Finds the files that scripts include.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use refcheck_sci::{Error, Host};

use crate::front::{Console, Diagnostic, Source};

#[derive(clap::Args)]
pub(in crate::languages) struct Folders {
    /// Look for included files here too, after the script's own folder
    #[arg(short = 'I', long = "include-dir", value_name = "DIR")]
    folders: Vec<PathBuf>,
}

pub(super) struct Includes {
    folders: Vec<PathBuf>,
    console: Console,
    /// For each source, its own folder and those of the files that led to it.
    homes: HashMap<usize, Vec<PathBuf>>,
    /// By their canonical paths.
    files: HashMap<PathBuf, Source>,
}

impl Includes {
    pub fn new(Folders { folders }: Folders, console: Console) -> Self {
        Self { folders, console, homes: HashMap::new(), files: HashMap::new() }
    }

    pub fn add_script(&mut self, script: &Source) {
        let path = Path::new(&*script.name);
        self.homes.insert(script.id, path.parent().map(Into::into).into_iter().collect());
        self.files.extend(path.canonicalize().map(|path| (path, script.clone())));
    }

    fn read(&mut self, path: &Path) -> Result<Source, String> {
        let name = path.display().to_string();
        let unreadable = |error| format!("cannot read {name}: {error}");
        let canonical = path.canonicalize().map_err(unreadable)?;
        if let Some(source) = self.files.get(&canonical) {
            return Ok(source.clone());
        }
        let file = refcheck_text::decode_dos(&fs::read(path).map_err(unreadable)?);
        let text = file.map_err(|error| format!("{name}:{error}"))?.into_text();
        let source = self.console.add_source(name, text);
        self.files.insert(canonical, source.clone());
        Ok(source)
    }
}

impl Host for Includes {
    fn include(&mut self, name: &str, from: usize) -> Result<Option<(usize, Rc<str>)>, String> {
        let mut homes = self.homes.get(&from).cloned().unwrap_or_else(|| vec![PathBuf::new()]);
        // A path from another machine still names a file that may be here.
        let bare = name.rsplit(['/', '\\', ':']).next().unwrap_or(name);
        let search = |name| homes.iter().chain(&self.folders).find_map(|folder| find(folder, name));
        let Some(path) = search(name).or_else(|| search(bare)) else { return Ok(None) };
        let source = self.read(&path)?;
        homes.splice(..0, path.parent().map(Into::into));
        self.homes.insert(source.id, homes);
        Ok(Some((source.id, source.text)))
    }

    fn warn(&mut self, Error { message, span, .. }: Error) {
        self.console.report(&Diagnostic::warning(message).at(span.source, span.start..span.end));
    }
}

/// As on DOS, case does not count, and a backslash separates folders.
fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for part in Path::new(&name.replace('\\', "/")) {
        if path.join(part).exists() {
            path.push(part);
        } else {
            let names = fs::read_dir(path.join(".")).ok()?.flatten().map(|entry| entry.file_name());
            path.push(names.filter(|name| name.eq_ignore_ascii_case(part)).min()?);
        }
    }
    path.is_file().then_some(path)
}
