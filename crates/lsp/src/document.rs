//! The kinds of files that the server knows, and where each has its CindyScript.

use std::ops::Range;
use std::path::{Path, PathBuf};

use refcheck_doctest::Registration;
use refcheck_doctest::editor::{OpenPage, Spot};
use serde::{Deserialize, Serialize};

use crate::uri;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Kind {
    Page,
    Script,
    Applet,
}

/// Where a document is, or where it would be if it were saved, and what it is.
pub(crate) fn locate(uri: &str, language: &str) -> (PathBuf, Kind) {
    let ending = if language == "cindyscript" {
        "cindy"
    } else if language == "html" {
        "html"
    } else {
        "md"
    };
    let path = uri::to_path(uri).unwrap_or_else(|| Path::new("untitled").with_extension(ending));
    let kind = match &*path.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
        "html" | "htm" | "xhtml" => Kind::Applet,
        "cindy" | "cjs" if language != "javascript" => Kind::Script,
        _ if language == "cindyscript" => Kind::Script,
        _ => Kind::Page,
    };
    (path, kind)
}

/// The examples of a page. Other kinds have none.
pub(crate) fn spots(engines: &[Registration], path: &Path, kind: Kind, text: &str) -> Vec<Spot> {
    let page = (kind == Kind::Page).then(|| OpenPage::new(engines, path, text));
    page.flatten().map(|page| page.spots()).unwrap_or_default()
}

/// A piece of CindyScript that parses on its own.
pub(crate) struct Unit {
    /// Where in the document it starts.
    pub start: usize,
    /// As long as it is there, with blanks for what a page has between its lines.
    pub code: String,
    pub is_excused: bool,
}

pub(crate) fn units(kind: Kind, text: &str, spots: &[Spot]) -> Vec<Unit> {
    let unit = |pieces: &[Range<usize>], is_excused| {
        let start = pieces.first()?.start;
        let mut code = String::new();
        for piece in pieces {
            let between = text.get(start + code.len()..piece.start)?.bytes();
            code.extend(between.map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            code += text.get(piece.clone())?;
        }
        Some(Unit { start, code, is_excused })
    };
    match kind {
        Kind::Script => vec![Unit { start: 0, code: text.into(), is_excused: false }],
        Kind::Applet => {
            let scripts = cindyscript_applet::scripts(text).into_iter();
            scripts.filter_map(|script| unit(&[script.range], false)).collect()
        }
        Kind::Page => {
            let ours =
                spots.iter().filter(|spot| spot.language.eq_ignore_ascii_case("cindyscript"));
            ours.filter_map(|spot| unit(&spot.code, spot.is_excused)).collect()
        }
    }
}
