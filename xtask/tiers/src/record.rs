//! All that a program lets anyone see.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cindyscript::{Canvas, Diagnostic, Error, ErrorKind, Host, Interpreter, Jit, Value};
use refcheck_canvas::{Call, Property};

use crate::program::{RUN, STATE, Scripts, Setting};

/// So many items of a value are compared. A list that takes itself in doubles in each round.
const ITEMS: usize = 2000;

pub struct Record {
    /// A line for each value, with what was printed, drawn and warned of before it.
    pub text: String,
    /// How many pieces of machine code were made. Each is entered as soon as it is made.
    pub compilations: usize,
}

struct Recorder {
    text: String,
    has_canvas: bool,
}

impl Host for Recorder {
    fn print(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn warn(&mut self, warning: &Diagnostic) {
        describe(&mut self.text, warning);
    }

    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        self.has_canvas.then_some(self)
    }
}

impl Canvas for Recorder {
    fn call(&mut self, call: Call<'_>) {
        _ = writeln!(self.text, "{call:?}");
    }

    fn set(&mut self, property: Property<'_>) {
        _ = writeln!(self.text, "{property:?}");
    }
}

impl Record {
    /// `None` if it was stopped.
    pub fn of(scripts: &Scripts, jit: Jit, stop: Arc<AtomicBool>) -> Option<Self> {
        let Setting { has_block_scope, has_canvas } = scripts.setting;
        let mut interpreter = Interpreter::new(Recorder { text: String::new(), has_canvas });
        interpreter.set_block_scope(has_block_scope);
        interpreter.set_stop_flag(stop);
        let mut evaluate = |script: &str, jit| {
            interpreter.set_jit(jit);
            let value = interpreter.eval(script);
            let result = value.and_then(|it| note_exactly(&mut interpreter, &it, &mut { ITEMS }));
            let record = &mut interpreter.host_mut().text;
            match result {
                Ok(()) => {}
                Err(error) if error.kind() == ErrorKind::Interrupted => return None,
                Err(error) => {
                    assert!(error.kind() == ErrorKind::Limit, "{error} in {script}");
                    error.diagnostic().into_iter().for_each(|place| describe(record, place));
                }
            }
            record.push('\n');
            Some(())
        };
        evaluate(&scripts.definitions, Jit::Off)?;
        for preparation in &scripts.preparations {
            evaluate(preparation, Jit::Off)?;
            evaluate(RUN, jit)?;
            evaluate(STATE, Jit::Off)?;
        }
        let text = std::mem::take(&mut interpreter.host_mut().text);
        Some(Self { text, compilations: interpreter.compilations() })
    }
}

fn describe(record: &mut String, diagnostic: &Diagnostic) {
    _ = write!(record, "<{} at {:?}", diagnostic.message(), diagnostic.range());
    diagnostic.calls().iter().for_each(|call| describe(record, call));
    record.push_str(">\n");
}

/// Numbers show with all their bits and the sign of zero. Only NaNs are all alike.
fn note_exactly(
    interpreter: &mut Interpreter<Recorder>,
    value: &Value,
    items_left: &mut usize,
) -> Result<(), Error> {
    if let Some(items) = value.items() {
        _ = write!(interpreter.host_mut().text, "{}[", items.len());
        let shown = &items[..items.len().min(*items_left / 4)];
        *items_left -= shown.len();
        shown.iter().try_for_each(|item| note_exactly(interpreter, item, items_left))?;
        interpreter.host_mut().text.push(']');
        return Ok(());
    }
    let shown = interpreter.show(value)?;
    let text = &mut interpreter.host_mut().text;
    _ = match value.to_complex() {
        Some(parts) => write!(text, "{parts:?}{}", if shown.ends_with('°') { "°" } else { "" }),
        None => write!(text, "{shown};"),
    };
    Ok(())
}
