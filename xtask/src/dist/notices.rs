//! The licences of what the binaries hold, which must travel with them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;
use walkdir::WalkDir;

use crate::tools;

/// Each crate with its terms, then each licence text once, under the crates that carry it.
pub fn collect(no_default_features: bool) -> Result<String> {
    let mut tree = tools::cargo("tree");
    tree.args(["--locked", "--edges", "normal,no-proc-macro", "--prefix", "none"]);
    let tree = tools::output(tree.args(no_default_features.then_some("--no-default-features")))?;
    let linked: BTreeSet<_> = tree.lines().filter_map(|line| line.split(" (").next()).collect();
    let mut metadata = tools::cargo("metadata");
    metadata.args(["--locked", "--format-version", "1", "--filter-platform", "host-tuple"]);
    let metadata: Value = serde_json::from_str(&tools::output(&mut metadata)?)?;

    let mut notices =
        String::from("These programs hold the following crates, and their fonts.\n\n");
    let mut texts = BTreeMap::<String, BTreeSet<&str>>::new();
    for package in metadata["packages"].as_array().context("cargo names no packages")? {
        let field = |key: &str| package[key].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if !linked.contains(&*name) {
            continue;
        }
        notices += format!("{name}  {}  {}", field("license"), field("repository")).trim_end();
        notices += "\n";
        let folder =
            Path::new(field("manifest_path")).parent().context("a manifest has a folder")?;
        if field("name") != "refcheck" {
            for text in licences(folder)? {
                texts.entry(text).or_default().insert(field("name"));
            }
        }
    }
    for (text, names) in texts {
        notices += &format!("\n==== {}\n\n{text}\n", Vec::from_iter(names).join(", "));
    }
    Ok(notices)
}

fn licences(folder: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in WalkDir::new(folder).max_depth(2) {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_uppercase();
        let is_licence =
            ["LICEN", "COPYING", "NOTICE", "OFL"].iter().any(|word| name.contains(word));
        if is_licence && entry.file_type().is_file() && !name.ends_with(".RS") {
            texts.push(String::from_utf8_lossy(&fs::read(entry.path())?).trim().into());
        }
    }
    Ok(texts)
}
