//! What an editor offers on the examples of a page: to run one, and to bless one or all.

use std::collections::HashMap;

use refcheck_doctest::editor::{FileEdit, Spot};
use serde_json::{Map, Value, json};

use crate::state::Open;
use crate::text::Text;
use crate::uri;

/// Its arguments are the document and the example's line, counted from 1.
pub(crate) const RUN: &str = "refcheck.run";

pub(crate) fn lenses(uri: &str, open: &Open) -> Value {
    let mut spots: Vec<_> = open.spots.iter().filter(|spot| spot.is_live).collect();
    spots.dedup_by_key(|spot| spot.line);
    let lens = |spot: &Spot| {
        let command =
            json!({"title": "Run example", "command": RUN, "arguments": [uri, spot.line]});
        json!({"range": open.text.range(&open.text.line(spot.line)), "command": command})
    };
    spots.into_iter().map(lens).collect()
}

pub(crate) fn blessings(uri: &str, range: &Value, all: &HashMap<String, Open>) -> Option<Value> {
    let open = all.get(uri)?;
    let [first, last] =
        ["start", "end"].map(|key| usize::try_from(range[key]["line"].as_u64()?).ok());
    let (first, last) = (first?.saturating_add(1), last?.saturating_add(1));
    let action = |title: String, files: &[FileEdit]| {
        let changes =
            files.iter().map(|file| changes(uri, file, all)).collect::<Option<Map<_, _>>>()?;
        (!changes.is_empty())
            .then(|| json!({"title": title, "kind": "quickfix", "edit": {"changes": changes}}))
    };
    let here = open.spots.iter().filter(|spot| spot.lines.start <= last && first < spot.lines.end);
    let each = here.filter_map(|spot| {
        let (_, files) = open.results.blessings.iter().find(|(id, _)| *id == spot.id)?;
        action(format!("Bless the example on line {}", spot.line), files)
    });
    // After a run of one example, the others' results are not at hand.
    let page =
        open.asked.is_none().then(|| action("Bless the whole page".into(), &open.results.all));
    Some(each.chain(page.flatten()).collect())
}

/// `None` for an included file that has changed in the editor since it was read.
fn changes(page: &str, file: &FileEdit, all: &HashMap<String, Open>) -> Option<(String, Value)> {
    let edits = |text: &Text| file.edits.iter().map(|(bytes, new)| text.edit(bytes, new)).collect();
    let Some((path, read)) = &file.included else {
        return Some((page.into(), edits(&all.get(page)?.text)));
    };
    match all.iter().find(|(_, open)| open.path == *path) {
        Some((uri, open)) => (open.text.as_str() == read).then(|| (uri.clone(), edits(&open.text))),
        None => {
            let saved = std::fs::read_to_string(path).map(|text| Text::new(&text)).ok();
            let saved = saved.filter(|text| text.as_str() == read)?;
            Some((uri::from_path(path), edits(&saved)))
        }
    }
}
