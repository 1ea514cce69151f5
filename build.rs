//! Lists the pages of each manual in `ref-docs`, so that a binary can embed them for `:help`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=ref-docs");
    let manuals = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("ref-docs");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for manual in entries(&manuals)?.iter().filter(|path| path.is_dir()) {
        let mut code = String::from("&[\n");
        for page in entries(manual)?.iter().filter(|path| path.extension() == Some("md".as_ref())) {
            writeln!(
                code,
                "({:?}, include_str!({page:?})),",
                page.file_stem().unwrap_or_default()
            )?;
        }
        let name = manual.file_name().unwrap_or_default();
        fs::write(out.join(name).with_extension("rs"), code + "]")?;
    }
    Ok(())
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
