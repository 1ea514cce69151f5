//! `--geometry`.

use std::path::Path;

use anyhow::{Context, ensure};
use cindyscript::{Host, Interpreter};

/// Loads all that can be kept, and returns a message for each faulty element.
pub(super) fn load(
    interpreter: &mut Interpreter<impl Host>,
    path: &Path,
) -> anyhow::Result<Vec<String>> {
    let read = || {
        let json = refcheck_doctest::parse_json5(refcheck_text::read(path)?.text());
        let json = json.map_err(anyhow::Error::msg)?;
        ensure!(json.is_array(), "it must be a list of elements");
        Ok(json)
    };
    let json =
        read().with_context(|| format!("cannot load the construction {}", path.display()))?;
    let faults = interpreter.salvage_construction(&json);
    Ok(faults.iter().map(|fault| format!("{}: {fault}", path.display())).collect())
}
