//! Our SCI interpreter as an engine.

use refcheck_doctest::{
    Builtin, Engine, Fault, Identity, Limits, Outcome, Registration, Setup, SyntaxError,
};
use refcheck_sci::Interpreter;

use super::hosted::{Hosted, syntax_error};

pub(super) const ENGINE: Registration =
    Registration::new("sci", "sci", |_| Ok(Box::new(Sci(Hosted::new(Interpreter::new)))))
        .sandboxed()
        .with_known_names(&["SCI"])
        .with_call_finder(calls);

struct Sci(Hosted<Interpreter>);

impl Engine for Sci {
    fn identity(&self) -> Identity {
        Identity::new(&["sci", "SCI"], "1.0")
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        self.0.evaluate(limits, |interpreter, print| match interpreter.run(input, 0, print) {
            Ok(word) => Ok(word.map(|word| word.to_string()).unwrap_or_default()),
            Err(error) => Err(error.message),
        })
    }

    fn reset(&mut self, _: &Setup, construction: Option<&serde_json::Value>) -> Result<(), Fault> {
        self.0.reset(construction)
    }

    fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        let error = refcheck_sci::check_syntax(input, 0).err();
        Ok(error.map(|error| syntax_error(error.message, input, error.span.start)))
    }

    fn builtins(&self) -> Vec<Builtin> {
        refcheck_sci::builtin_names().map(|name| Builtin::new(name, None)).collect()
    }
}

/// A call is the word right after an opening parenthesis.
fn calls(code: &str) -> Vec<Builtin> {
    let heads = code.split('(').skip(1).filter_map(|after| after.split_whitespace().next());
    heads.map(|head| Builtin::new(head.trim_end_matches(')'), None)).collect()
}
