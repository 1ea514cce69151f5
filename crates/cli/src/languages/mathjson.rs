//! MathJSON on the shared front.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use refcheck_mathjson::{Error, ErrorKind, Interpreter, Span};

use crate::front::{Console, Diagnostic, Language, NoOptions, Source};

pub(super) struct MathJson {
    interpreter: Interpreter,
    console: Console,
}

impl Language for MathJson {
    const NAME: &str = "mathjson";
    const ABOUT: &str = "Runs programs written in MathJSON";
    type Options = NoOptions;
    type CheckOptions = NoOptions;

    fn start(
        _: NoOptions,
        _: Option<&Path>,
        console: Console,
        stop: Arc<AtomicBool>,
    ) -> anyhow::Result<Self> {
        Ok(Self { interpreter: Interpreter::new(stop), console })
    }

    fn run(&mut self, source: &Source, show: bool) -> Result<Option<String>, Diagnostic> {
        let mut print = |line: &str| self.console.print_line(line);
        let value = self.interpreter.run(&source.text, source.id, &mut print)?;
        let Some(raised_at) = value.error_span() else {
            return Ok(show.then(|| self.interpreter.show(&value)).transpose()?);
        };
        // An `Error` is a value like any other, but a shell must still learn of it.
        let text = self.interpreter.show(&value)?;
        if show {
            self.console.print_value(&text);
        }
        Err(located(format!("the result is {text}"), Some(raised_at)))
    }

    fn check(_: NoOptions, sources: &[Source], console: &Console) -> Vec<Diagnostic> {
        let check = |source: &Source| {
            for (name, span) in refcheck_mathjson::unevaluated_operators(&source.text, source.id)? {
                let message =
                    format!("`{name}` is not built in or defined, so it stays unevaluated");
                console.report(&Diagnostic::warning(message).at(span.source, span.start..span.end));
            }
            Ok::<_, Error>(())
        };
        sources.iter().filter_map(|source| check(source).err()).map(Into::into).collect()
    }

    fn is_unfinished(text: &str) -> bool {
        refcheck_mathjson::check(text, 0).is_err_and(|error| error.kind == ErrorKind::Unfinished)
    }

    fn names(&self) -> Vec<String> {
        let builtins = refcheck_mathjson::builtin_names().map(String::from);
        builtins.chain(self.interpreter.defined_names()).collect()
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        located(error.message, error.span)
    }
}

fn located(message: String, span: Option<Span>) -> Diagnostic {
    match span {
        Some(span) => Diagnostic::error(message).at(span.source, span.start..span.end),
        None => Diagnostic::error(message),
    }
}
