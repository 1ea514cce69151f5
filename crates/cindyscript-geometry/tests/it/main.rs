//! Tests of constructions. The value of each type is checked in `ref-docs/cindyscript/`.

mod laws;
mod motion;
mod structure;

use cindyscript_geometry::{Construction, Id, Target, Vec3};
use serde_json::{Value, json};

/// Reads lines of the form `name Type input… {attributes}`.
fn load(lines: &str) -> Result<Construction, cindyscript_geometry::Error> {
    let entry = |line: &str| {
        let (head, attributes) = line.split_at(line.find('{').unwrap_or(line.len()));
        let mut entry: Value = serde_json::from_str(attributes).unwrap_or(json!({}));
        let words: Vec<_> = head.split_whitespace().collect();
        (entry["name"], entry["type"], entry["args"]) =
            (json!(words[0]), json!(words[1]), json!(words[2..]));
        entry
    };
    Construction::from_json(&lines.lines().map(entry).collect())
}

fn id(construction: &Construction, name: &str) -> Id {
    construction.find(name).unwrap()
}

fn vector(construction: &Construction, name: &str) -> Vec3 {
    construction[id(construction, name)].shape().coordinates().unwrap()
}

fn names(construction: &Construction, ids: &[Id]) -> String {
    ids.iter().map(|&id| construction[id].name()).collect::<Vec<_>>().join(" ")
}

fn drag(construction: &mut Construction, name: &str, x: f64, y: f64) {
    assert!(construction.move_to(id(construction, name), Target::Position(Vec3::real(x, y, 1.0))));
}
