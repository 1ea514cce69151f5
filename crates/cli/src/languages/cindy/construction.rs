//! `--geometry`.

use std::path::Path;

use anyhow::Context;
use cindyscript::{Host, Interpreter};

pub(super) fn load(interpreter: &mut Interpreter<impl Host>, path: &Path) -> anyhow::Result<()> {
    let mut load = || -> anyhow::Result<()> {
        let json = refcheck_doctest::parse_json5(refcheck_text::read(path)?.text());
        Ok(interpreter.load_construction(&json.map_err(anyhow::Error::msg)?)?)
    };
    load().with_context(|| format!("cannot load the construction {}", path.display()))
}
