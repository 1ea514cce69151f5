//! Our MathJSON interpreter as an engine.

use refcheck_doctest::{
    Builtin, Engine, Fault, Identity, Limits, Outcome, Registration, Setup, SyntaxError,
};
use refcheck_mathjson::Interpreter;
use serde_json::Value;

use super::hosted::{Hosted, syntax_error};

pub(super) const ENGINE: Registration = Registration::new("mathjson", "mathjson", |_| {
    Ok(Box::new(MathJson(Hosted::new(Interpreter::new))))
})
.with_fences(&["json"])
.sandboxed()
.with_known_names(&["MathJSON", "compute-engine"])
.with_void("\"Nothing\"")
.with_call_finder(calls);

struct MathJson(Hosted<Interpreter>);

impl Engine for MathJson {
    fn identity(&self) -> Identity {
        Identity::new(&["mathjson", "MathJSON"], "1.0")
    }

    fn builtins(&self) -> Vec<Builtin> {
        refcheck_mathjson::builtin_names().map(|name| Builtin::new(name, None)).collect()
    }

    fn reset(&mut self, _: &Setup, construction: Option<&Value>) -> Result<(), Fault> {
        self.0.reset(construction)
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        self.0.evaluate(limits, |interpreter, print| {
            let value = interpreter.run(input, 0, print);
            value.and_then(|value| interpreter.show(&value)).map_err(|error| error.message)
        })
    }

    fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        let error = refcheck_mathjson::check(input, 0).err();
        Ok(error.map(|it| syntax_error(it.message, input, it.span.map_or(0, |span| span.start))))
    }
}

/// A call is a quoted name right after an opening bracket.
fn calls(code: &str) -> Vec<Builtin> {
    let head = |after: &str| {
        let (name, _) = after.trim_start().strip_prefix('"')?.split_once('"')?;
        Some(Builtin::new(name, None))
    };
    code.split('[').skip(1).filter_map(head).collect()
}
