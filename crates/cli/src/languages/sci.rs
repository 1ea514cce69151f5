//! SCI on the shared front.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use refcheck_sci::{Error, ErrorKind, Interpreter};

use crate::front::{Console, Diagnostic, Language, NoOptions, Source};

pub(super) struct Sci(Interpreter, Console);

impl Language for Sci {
    const NAME: &str = "sci";
    const ABOUT: &str = "Runs programs written in Sierra's SCI script language";
    type Options = NoOptions;

    fn start(
        _: NoOptions,
        _: Option<&Path>,
        console: Console,
        stop: Arc<AtomicBool>,
    ) -> anyhow::Result<Self> {
        Ok(Self(Interpreter::new(stop), console))
    }

    fn run(&mut self, source: &Source, show: bool) -> Result<Option<String>, Diagnostic> {
        let Self(interpreter, console) = self;
        let word =
            interpreter.run(&source.text, source.id, &mut |line| console.print_line(line))?;
        Ok(word.filter(|_| show).map(|word| word.to_string()))
    }

    fn check(sources: &[Source], _: &Console) -> Vec<Diagnostic> {
        let check = |source: &Source| refcheck_sci::check(&source.text, source.id).err();
        sources.iter().filter_map(check).map(Into::into).collect()
    }

    fn is_unfinished(text: &str) -> bool {
        refcheck_sci::check_syntax(text, 0).is_err_and(|error| error.kind == ErrorKind::Unfinished)
    }

    fn names(&self) -> Vec<String> {
        refcheck_sci::builtin_names().map(String::from).chain(self.0.defined_names()).collect()
    }
}

impl From<Error> for Diagnostic {
    fn from(Error { message, span, help, .. }: Error) -> Self {
        Self::error(message).at(span.source, span.start..span.end).with_help(help)
    }
}
