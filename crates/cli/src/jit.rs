//! What of a CindyScript program is turned into machine code.

use cindyscript::{Host, Interpreter, Jit};

/// `off` for nothing, and `always` for everything at its first use.
const VARIABLE: &str = "CINDYSCRIPT_JIT";

pub(crate) fn choose(interpreter: &mut Interpreter<impl Host>, is_refused: bool) {
    match std::env::var(VARIABLE).as_deref() {
        _ if is_refused => interpreter.set_jit(Jit::Off),
        Ok("off") => interpreter.set_jit(Jit::Off),
        Ok("always") => interpreter.set_jit(Jit::Always),
        _ => {}
    }
}
