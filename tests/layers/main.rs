//! Modules import downward: in no folder do files or subfolders depend on each other in a ring.

mod graph;

use std::collections::BTreeMap;

use graph::{Crate, Path};

/// Each crate that is held to this, with the folders whose files are the parts of one recursive type.
const CRATES: &[(&str, &[&str])] = &[
    ("crates/canvas", &[]),
    ("crates/cindyscript", &["value"]),
    ("crates/cindyscript-applet", &[]),
    ("crates/cindyscript-geometry", &[]),
    ("crates/cindyscript-math", &[]),
    ("crates/cindyscript-native", &[]),
    ("crates/cindyscript-physics", &[]),
    ("crates/cindyscript-syntax", &[]),
    ("crates/cli", &[]),
    ("crates/doctest", &[]),
    ("crates/drivers", &[]),
    ("crates/process", &[]),
    ("crates/lsp", &[]),
    ("crates/mathjson", &["value"]),
    ("crates/sci", &[]),
    ("crates/text", &[]),
    ("xtask", &[]),
];

/// From the bottom.
const INTERPRETER_LAYERS: &[&str] = &[
    "diagnostic",
    "host",
    "limits",
    "value",
    "elements",
    "vm",
    "ops",
    "compile",
    "hot",
    "drawing",
    "stage",
    "builtins",
    "check",
    "interpreter",
];

/// From the bottom, with blanks between them.
const RUNNER_LAYERS: &str = "hash show files json5 shard diagnostic engine process_engine source \
    document compare matcher example format page project report baseline bless run lint coverage \
    init editor command";

#[test]
fn no_crate_has_a_ring() {
    let mut faults = Vec::new();
    for (name, recursive) in CRATES {
        let rings = rings(&read(name), recursive);
        faults.extend(rings.iter().map(|edge| format!("{name}: {edge}")));
    }
    assert!(faults.is_empty(), "these lie on rings:\n{}", faults.join("\n"));
}

#[test]
fn each_layer_of_the_interpreter_uses_only_those_below_it() {
    check_layers("crates/cindyscript", INTERPRETER_LAYERS);
}

#[test]
fn data_flows_one_way_through_the_runner() {
    check_layers("crates/doctest", &RUNNER_LAYERS.split_whitespace().collect::<Vec<_>>());
}

fn check_layers(name: &str, layers: &[&str]) {
    let height = |module: &str| {
        let position = layers.iter().position(|layer| *layer == module);
        position.unwrap_or_else(|| panic!("`{module}` needs a place among the layers"))
    };
    let mut edges = read(name).edges();
    edges.retain(|(from, _), _| from.len() == 1);
    assert!(edges.len() > layers.len());
    for ((from, to), witness) in edges {
        assert!(height(&to[0]) < height(&from[0]), "{witness}, which is above it");
    }
}

#[test]
fn a_ring_is_found_however_it_is_spelled() {
    let found = |low: &str| {
        let files = [
            ("lib.rs", "mod high; mod low; pub use high::Top;"),
            ("high/mod.rs", "use crate::low::Base; pub struct Top; impl Base { pub fn up() {} }"),
            ("low.rs", low),
        ];
        rings(&Crate::new(files.map(|(name, text)| (name.into(), text.into()))), &[]).len()
    };
    assert_eq!(found("/// Not [`crate::Top`].\npub struct Base;"), 0);
    for upward in [
        "use crate::high::Top;",
        "use super::{low::Base, high::{self}};",
        "use crate::Top;",
        "macro_rules! top { () => { $crate::high::Top } }",
        "fn f(base: Base) { base.up() }",
    ] {
        assert_eq!(found(upward), 2, "{upward}");
    }
}

fn read(name: &str) -> Crate {
    let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
    let files = walkdir::WalkDir::new(&source).into_iter().map(|entry| entry.unwrap().into_path());
    Crate::new(files.filter(|file| file.extension().is_some_and(|end| end == "rs")).map(|file| {
        let name = file.strip_prefix(&source).unwrap().display().to_string();
        (name, std::fs::read_to_string(&file).unwrap())
    }))
}

/// The dependencies that lie on a ring, or between two.
fn rings(modules: &Crate, recursive: &[&str]) -> Vec<String> {
    let mut edges: BTreeMap<(Path, Path), String> = modules.edges();
    edges.retain(|(from, _), _| !recursive.contains(&from[..from.len() - 1].join("/").as_str()));
    loop {
        let (sources, targets): (Vec<_>, Vec<_>) = edges.keys().cloned().unzip();
        edges.retain(|(from, to), _| targets.contains(from) && sources.contains(to));
        if edges.len() == sources.len() {
            return edges.into_values().collect();
        }
    }
}
