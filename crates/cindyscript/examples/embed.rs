//! Embeds CindyScript: gives it a console and a function of the host, and reads a result.

use cindyscript::{Diagnostic, Error, Host, Interpreter, Value};

struct Console;

impl Host for Console {
    fn print(&mut self, text: &str) {
        print!("{text}");
    }

    fn warn(&mut self, warning: &Diagnostic) {
        eprintln!("{}", warning.message());
    }
}

fn main() -> Result<(), Error> {
    let mut interpreter = Interpreter::new(Console);
    interpreter.define("shout", 1, |args| args[0].to_text().map(|text| text.to_uppercase()).into());
    interpreter.set_variable("names", ["ada", "emmy"].into_iter().collect::<Value>());
    let letters = interpreter.eval("forall(names, println(shout(#))); sum(names, length(#))")?;
    println!("{letters} letters");
    Ok(())
}
