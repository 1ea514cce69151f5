//! The only files that an applet may read.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use base64::Engine;

/// The folder of a page, with all that lies below it.
#[derive(Clone, Debug)]
pub struct Folder(PathBuf);

impl Folder {
    /// The folder that holds this file.
    pub fn of(page: &Path) -> Self {
        let parent = page.parent().filter(|parent| !parent.as_os_str().is_empty());
        Self(parent.unwrap_or(Path::new(".")).to_owned())
    }

    /// The text of a file. One that lies outside, also by way of a link, is refused.
    pub fn read_text(&self, path: &Path) -> io::Result<String> {
        decoded(&self.read(path)?)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let outside =
            || io::Error::new(io::ErrorKind::PermissionDenied, "it is outside the applet's folder");
        // The path is judged by its looks first, so that nothing tells whether such a file exists.
        let mut depths = path.components().scan(0_i64, |depth, part| {
            *depth += match part {
                Component::Normal(_) => 1,
                Component::CurDir => 0,
                Component::ParentDir => -1,
                _ => i64::from(i32::MIN),
            };
            Some(*depth)
        });
        if depths.any(|depth| depth < 0) {
            return Err(outside());
        }
        let path = self.0.join(path).canonicalize()?;
        if !path.starts_with(self.0.canonicalize()?) {
            return Err(outside());
        }
        // A device or a pipe might never end.
        if !path.is_file() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "it is not a file"));
        }
        fs::read(path)
    }

    /// The contents of a relative URL or a `data:` URL.
    pub(crate) fn fetch(folder: Option<&Self>, url: &str) -> io::Result<Vec<u8>> {
        if let Some((_, data)) =
            url.strip_prefix("data:").and_then(|url| url.split_once(";base64,"))
        {
            let data: String = data.split_ascii_whitespace().collect();
            return base64::engine::general_purpose::STANDARD
                .decode(data)
                .map_err(|_| io::Error::other("it is not base64"));
        }
        if url.starts_with("//") || url.split('/').next().is_some_and(|start| start.contains(':')) {
            return Err(io::Error::other("an applet gets nothing from the network"));
        }
        let path = url.split(['?', '#']).next().unwrap_or_default();
        let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy();
        folder.ok_or_else(|| io::Error::other("the page has no folder"))?.read(Path::new(&*path))
    }
}

pub(crate) fn decoded(bytes: &[u8]) -> io::Result<String> {
    let file = refcheck_text::decode(bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(file.into_text())
}
