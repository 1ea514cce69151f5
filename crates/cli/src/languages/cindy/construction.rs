//! `--geometry`.

use std::path::Path;

use anyhow::{Context, ensure};
use cindyscript::{Host, Interpreter};

use crate::front::{Console, Diagnostic};

/// A faulty element gets a warning, and the rest is loaded.
pub(super) fn load(
    interpreter: &mut Interpreter<impl Host>,
    path: &Path,
    console: &Console,
) -> anyhow::Result<()> {
    let read = || {
        let json = refcheck_doctest::parse_json5(refcheck_text::read(path)?.text());
        let json = json.map_err(anyhow::Error::msg)?;
        ensure!(json.is_array(), "it must be a list of elements");
        Ok(json)
    };
    let json =
        read().with_context(|| format!("cannot load the construction {}", path.display()))?;
    for fault in interpreter.salvage_construction(&json) {
        console.report(&Diagnostic::warning(format!("{}: {fault}", path.display())));
    }
    Ok(())
}
