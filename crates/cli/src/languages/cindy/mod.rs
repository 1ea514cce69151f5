//! CindyScript on the shared front.

mod construction;
mod drawing;
mod host;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cindyscript::Interpreter;

use self::drawing::DrawingOptions;
use self::host::Terminal;
use crate::front::{Console, Diagnostic, Language, NoOptions, Source};

pub(super) struct Cindy(Interpreter<Terminal>);

#[derive(clap::Args)]
pub(super) struct Options {
    /// Load a construction first: a JSON5 list of elements, as in CindyJS's `geometry` option
    #[arg(long, value_name = "FILE")]
    geometry: Option<PathBuf>,
    /// Where a `regional` variable ends: with its function, or with the body of its loop or `if`
    #[arg(long, value_name = "SCOPE", value_parser = ["function", "block"], default_value = "function")]
    regional: String,
    #[command(flatten)]
    drawing: DrawingOptions,
}

impl Language for Cindy {
    const NAME: &str = "cindy";
    const ABOUT: &str = "Runs CindyScript, the language of Cinderella and CindyJS";
    type Options = Options;
    type CheckOptions = NoOptions;

    fn start(
        options: Options,
        script: Option<&Path>,
        console: Console,
        stop: Arc<AtomicBool>,
    ) -> anyhow::Result<Self> {
        let directory = script.and_then(Path::parent).unwrap_or(Path::new(""));
        let mut host = Terminal::new(console.clone(), directory);
        host.drawing = options.drawing.start()?;
        let mut interpreter = Interpreter::new(host);
        interpreter.set_stop_flag(stop);
        interpreter.set_block_scope(options.regional == "block");
        options.drawing.prepare(&mut interpreter)?;
        if let Some(path) = &options.geometry {
            construction::load(&mut interpreter, path, &console)?;
        }
        Ok(Self(interpreter))
    }

    fn run(&mut self, source: &Source, show: bool) -> Result<Option<String>, Diagnostic> {
        let Self(interpreter) = self;
        interpreter.host_mut().sources.push(source.clone());
        let result = interpreter.run(&source.name, &source.text);
        let shown = result.and_then(|value| show.then(|| interpreter.show(&value)).transpose());
        let host = interpreter.host_mut();
        host.flush_trace();
        shown.map_err(|error| match error.diagnostic() {
            Some(place) => host.located(Diagnostic::error(place.message()), place),
            None => Diagnostic::error(error.to_string()),
        })
    }

    /// A program that failed leaves the old pictures in place.
    fn finish(self, succeeded: bool) -> anyhow::Result<()> {
        let Self(mut interpreter) = self;
        interpreter.host_mut().drawing.end_trace();
        if succeeded && interpreter.host_mut().drawing.canvas().is_some() {
            interpreter.draw_construction()?;
            interpreter.host().drawing.save()?;
        }
        Ok(())
    }

    /// A function that one of the scripts defines counts for all, as in an applet.
    fn check(_: NoOptions, sources: &[Source], console: &Console) -> Vec<Diagnostic> {
        let mut host = Terminal::new(console.clone(), Path::new(""));
        let scripts: Vec<_> = sources.iter().map(|source| (&*source.name, &*source.text)).collect();
        let findings = cindyscript::check(&scripts, &mut host);
        findings
            .iter()
            .map(|finding| host.located(Diagnostic::error(finding.message()), finding))
            .collect()
    }

    fn is_unfinished(text: &str) -> bool {
        cindyscript::check_syntax("", text).is_err_and(|error| error.is_incomplete())
    }

    fn names(&self) -> Vec<String> {
        let builtins = cindyscript::builtin_names().into_iter().map(|(name, _)| name.to_owned());
        builtins.chain(self.0.defined_names()).collect()
    }
}
