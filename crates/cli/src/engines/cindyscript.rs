//! Our CindyScript interpreter as an engine.

use cindyscript::{Canvas, Diagnostic, ErrorKind, Host, Interpreter};
use refcheck_canvas::Trace;
use refcheck_doctest::{
    Builtin, Engine, Fault, Identity, Limits, Outcome, Registration, Setup, SyntaxError,
};

use super::calls;
use super::hosted::syntax_error;
use crate::guard::{Guard, Output};

pub(super) const ENGINE: Registration =
    Registration::new("cindyscript", "cindyscript", |_| Ok(Box::new(CindyScript(None))))
        .with_options(&["point-color", "regional"])
        .with_known_names(&["cindy", "CindyJS", "Cinderella"])
        .with_void("___")
        .with_call_finder(calls::in_cindyscript);

const MAX_TRACE_BYTES: usize = 64 << 20;

struct CindyScript(Option<Page>);

struct Page {
    interpreter: Interpreter<Recorder>,
    guard: Guard,
}

/// Records what a page prints and draws. It gives the page no files.
struct Recorder {
    output: Output,
    trace: Trace,
}

impl Engine for CindyScript {
    fn identity(&self) -> Identity {
        Identity::new(&["cindy", "CindyJS"], "3.0").with_version_alias("2016", "3.0")
    }

    fn builtins(&self) -> Vec<Builtin> {
        cindyscript::builtin_names()
            .into_iter()
            .map(|(name, arity)| Builtin::new(name, arity))
            .collect()
    }

    fn reset(
        &mut self,
        setup: &Setup,
        construction: Option<&serde_json::Value>,
    ) -> Result<(), Fault> {
        // The old page's memory must be gone before the new guard starts to count.
        self.0 = None;
        let Page { interpreter, .. } = self.0.insert(Page::new());
        if let Some(color) = setup.options.get("point-color") {
            let advice = "the option `point-color` must be three numbers, such as [0, 1, 0]";
            let color =
                serde_json::from_value(color.clone()).map_err(|_| Fault::Refused(advice.into()))?;
            interpreter.set_point_color(color);
        }
        if let Some(scope) = setup.options.get("regional") {
            if scope != "function" && scope != "block" {
                let advice = r#"the option `regional` must be "function" or "block""#;
                return Err(Fault::Refused(advice.into()));
            }
            interpreter.set_block_scope(scope == "block");
        }
        // A faulty element is no output of an example. `lint` reports it.
        if let Some(json) = construction {
            interpreter.salvage_construction(json);
        }
        Ok(())
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        let Page { interpreter, guard } = self.0.get_or_insert_with(Page::new);
        let result = guard
            .example(limits, || interpreter.eval(input).and_then(|value| interpreter.show(&value)));
        let recorder = interpreter.host_mut();
        let (output, trace) = (recorder.output.take(), recorder.trace.take());
        match result? {
            Err(error) if error.kind() == ErrorKind::Limit => Err(Fault::Limit(error.to_string())),
            result => {
                let trace = trace.lines().map(str::to_owned).collect();
                Ok(Outcome::new(result.map_err(|error| error.to_string()), output, trace))
            }
        }
    }

    fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        let error = cindyscript::check_syntax("", input).err();
        let offset =
            |error: &cindyscript::Error| error.diagnostic().map_or(0, |place| place.range().start);
        Ok(error.map(|error| syntax_error(error.to_string(), input, offset(&error))))
    }
}

impl Page {
    fn new() -> Self {
        let guard = Guard::new();
        let mut interpreter = Interpreter::new(Recorder {
            output: Output::new(&guard),
            trace: Trace::with_limit(MAX_TRACE_BYTES),
        });
        interpreter.set_stop_flag(guard.stop_flag());
        Self { interpreter, guard }
    }
}

impl Host for Recorder {
    /// In the example format, each call starts a new line.
    fn print(&mut self, text: &str) {
        text.split('\n').for_each(|line| self.output.push(line));
    }

    fn println(&mut self, text: &str) {
        self.print(text);
    }

    fn warn(&mut self, warning: &Diagnostic) {
        self.print(warning.message());
    }

    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        Some(&mut self.trace)
    }
}
