//! The tables in the README of a folder of outside pages, which say what each must give.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// The cells of each row of the table whose first column is `title`, without their backticks.
pub fn rows(folder: &Path, title: &str) -> Result<Vec<Vec<String>>> {
    let path = folder.join("README.md");
    let text =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let table = text.lines().skip_while(|line| !line.starts_with(&format!("| {title} |"))).skip(2);
    let cells = |line: &str| {
        let inner = line.strip_prefix('|')?.strip_suffix('|')?;
        Some(inner.split('|').map(|cell| cell.trim().replace('`', "")).collect())
    };
    let rows: Vec<_> = table.map_while(cells).collect();
    ensure!(!rows.is_empty(), "{} has no table that starts with `{title}`", path.display());
    Ok(rows)
}
