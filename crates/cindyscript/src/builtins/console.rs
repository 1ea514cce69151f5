//! Printing.

use crate::compile::{Builtin, Call, Eval, Form, function};
use crate::value::{Printer, Quotes, Text, Value};
use crate::vm::{Code, Vm};

pub(super) const BUILTINS: &[Builtin] = &[
    function!("print", print(call, value)),
    function!("println", println(call, value)),
    function!("println", newline(vm)),
    function!("message", println(call, value)),
    function!("clearconsole", clear_console()),
    Builtin::form("err", 1, labelled),
    Builtin::form("errc", 1, labelled),
    Builtin::form("assert", 2, assert),
    Builtin::form("dump", 1, dump),
];

fn print(call: &mut Call, value: &Value) {
    let text = shown(call, value);
    call.vm.host.print(&text);
}

fn println(call: &mut Call, value: &Value) {
    let text = shown(call, value);
    call.vm.host.println(&text);
}

fn newline(vm: &mut Vm) {
    vm.host.println("");
}

/// What was printed has gone to a stream, and stays.
fn clear_console() {}

/// What the modifier `quote` asks for.
pub(super) fn quotes(call: &mut Call) -> Quotes {
    if call.modifier("quote") == Some(true) { Quotes::Source } else { Quotes::None }
}

pub(super) fn shown(call: &mut Call, value: &Value) -> String {
    let (mut text, patience) = (Text::default(), call.modifier("maxDepth"));
    let quotes = quotes(call);
    let mut printer = Printer::new(&call.vm.watch, &mut text, quotes);
    printer.patience = patience.unwrap_or(printer.patience);
    printer.value(value);
    if printer.incomplete {
        call.warn(
            "Warning: We visited a key-value pair very often or encountered a very deeply nested \
             dictionary. Dictionary is probably cyclic. Output will be probably incomplete.",
        );
    }
    text.to_string()
}

fn labelled(mut form: Form) -> Code {
    let (variable, value) = (form.variable(0), form.arg(0));
    form.finish(move |call| {
        let value = value.eval(call.vm);
        let line = format!(
            "{} ===> {}",
            variable.as_ref().map_or("", |variable| &variable.name),
            shown(call, &value)
        );
        call.vm.host.println(&line);
        Value::UNDEFINED
    })
}

fn assert(mut form: Form) -> Code {
    let [condition, message] = form.args();
    form.finish(move |call| {
        match condition.eval(call.vm).as_bool() {
            Some(true) => {}
            Some(false) => {
                let message = message.eval(call.vm);
                println(call, &message);
            }
            None => call.warn("Condition for assert is not boolean"),
        }
        Value::UNDEFINED
    })
}

/// Prints the outline of its argument's syntax tree, without evaluating it.
fn dump(form: Form) -> Code {
    let argument = form.compiler.site(form.syntax.args[0]);
    form.finish(move |call| {
        for line in argument.script.tree.outline(argument.id) {
            call.vm.watch.check();
            call.vm.host.println(&line);
        }
        Value::UNDEFINED
    })
}
