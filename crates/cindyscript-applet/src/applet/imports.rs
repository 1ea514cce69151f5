//! The option `import`: libraries that run before or after a script.

use std::path::Path;

use serde_json::Value;

use super::Code;
use crate::page::Text;
use crate::{Folder, Notice};

/// The libraries before the script of a slot, and those after it.
pub(super) fn of(
    option: &Value,
    slot: &str,
    page: &Text,
    folder: Option<&Folder>,
    notices: &mut Vec<Notice>,
) -> [Vec<Code>; 2] {
    let mut read = |url: &str| {
        let text = Folder::fetch(folder, url).and_then(|bytes| crate::folder::decoded(&bytes));
        let notice = |error| Notice::fault(format!("cannot import `{url}`: {error}"), None);
        text.map_err(|error| notices.push(notice(error))).ok()
    };
    let mut libraries = Vec::new();
    for package in option["packages"].as_array().into_iter().flatten().filter_map(Value::as_str) {
        let manifest = read(&format!("{package}/config.json"));
        let manifest: Value =
            manifest.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
        libraries.extend(
            entries(&manifest[slot]).map(|(name, place)| (format!("{package}/{name}"), place)),
        );
    }
    libraries.extend(entries(&option[slot]).map(|(name, place)| (name.to_owned(), place)));
    libraries.sort_by(|a, b| a.1.total_cmp(&b.1));

    let mut sides = [Vec::new(), Vec::new()];
    for (name, place) in libraries {
        let file = if name.ends_with(".cjs") { name } else { name + ".cjs" };
        let name = Path::new(&page.name).with_file_name(&file).display().to_string();
        sides[usize::from(place > 0.0)].extend(read(&file).map(|source| Code { name, source }));
    }
    sides
}

/// Each library with its place in the order, in which the script itself has the place 0.
fn entries(list: &Value) -> impl Iterator<Item = (&str, f64)> {
    list.as_array().into_iter().flatten().filter_map(|entry| match entry {
        Value::String(name) => Some((name.as_str(), f64::NEG_INFINITY)),
        Value::Array(_) => entry[0].as_str().zip(entry[1].as_f64()),
        _ => entry["name"].as_str().zip(entry["place"].as_f64()),
    })
}
