//! Paths as reports spell them, and writes that cannot lose a file.

use std::fs;
use std::io::{self, Write};
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

/// `path` with forward slashes and no leading `./`.
pub(crate) fn name(path: &Path) -> String {
    let path = path.strip_prefix(".").unwrap_or(path);
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path` from the root and without `..`. It need not exist.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        if component == Component::ParentDir {
            normal.pop();
        } else {
            normal.push(component);
        }
    }
    normal
}

/// Where `path` really leads, if it exists.
pub(crate) fn real(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| absolute(path))
}

pub(crate) fn same(left: &Path, right: &Path) -> bool {
    left == right || real(left) == real(right)
}

/// `path` from the current folder, if it lies inside that.
pub(crate) fn nearby(path: &Path) -> PathBuf {
    let path = absolute(path);
    path.strip_prefix(absolute(Path::new("."))).unwrap_or(&path).into()
}

/// Whether `path` leads to a place in the folder `root`, also through links. Its end need not exist.
pub(crate) fn lies_in(path: &Path, root: &Path) -> bool {
    let Some(existing) = path.ancestors().find(|ancestor| fs::symlink_metadata(ancestor).is_ok())
    else {
        return false;
    };
    // Nobody can tell where a dead link leads, or `..` after a missing folder.
    let is_plain = path.strip_prefix(existing).is_ok_and(|rest| rest.iter().all(|p| p != ".."));
    match (fs::canonicalize(existing), fs::canonicalize(root)) {
        (Ok(real), Ok(root)) => is_plain && real.starts_with(root),
        _ => false,
    }
}

/// Replaces the file at `path`, or behind it if it is a link, so that a reader or a crash finds
/// either the old bytes or the new ones. The file keeps its mode.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = real(path);
    let permissions = fs::metadata(&path).ok().map(|metadata| metadata.permissions());
    let folder = folder_of(&path);
    fs::create_dir_all(folder)?;
    // Opened by us, a new file gets the user's usual mode and not a temporary file's.
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".refcheck-").make_in(folder, create)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
