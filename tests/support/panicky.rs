//! A `refcheck` with one linked engine, which counts its inputs and panics at `panic`.

use std::process::ExitCode;

use refcheck_doctest::{Builtin, Engine, Fault, Identity, Limits, Outcome, Registration, Setup};

struct Counter(u32);

impl Engine for Counter {
    fn identity(&self) -> Identity {
        Identity::new(&["counter"], "1")
    }

    fn builtins(&self) -> Vec<Builtin> {
        Vec::new()
    }

    fn reset(&mut self, _: &Setup, _: Option<&serde_json::Value>) -> Result<(), Fault> {
        self.0 = 0;
        Ok(())
    }

    fn evaluate(&mut self, input: &str, _: &Limits) -> Result<Outcome, Fault> {
        self.0 += 1;
        assert!(input != "panic", "as was asked");
        Ok(Outcome::new(Ok(self.0.to_string()), Vec::new(), Vec::new()))
    }
}

fn main() -> ExitCode {
    refcheck_doctest::main(
        &[Registration::new("counter", "counter", |_| Ok(Box::new(Counter(0))))],
        None,
    )
}
