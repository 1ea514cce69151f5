//! Local variables, and clearing variables.

use std::rc::Rc;

use crate::compile::{Builtin, Eval, Form, function};
use crate::value::Value;
use crate::vm::{Code, Variable, Vm};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::variadic("regional", regional),
    Builtin::variadic("local", local),
    Builtin::variadic("release", release),
    Builtin::form("createvar", 1, local),
    Builtin::form("removevar", 1, release),
    Builtin::form("clear", 1, clear),
    function!("clear", clear_all(vm)),
];

/// The arguments that are names. Others are ignored.
fn named(form: &mut Form) -> Box<[Rc<Variable>]> {
    (0..form.arity()).filter_map(|index| form.variable(index)).collect()
}

fn regional(mut form: Form) -> Code {
    let variables = named(&mut form);
    form.finish_effect(move |call| {
        variables.iter().for_each(|variable| call.vm.shadow(variable, Value::UNDEFINED));
    })
}

fn local(mut form: Form) -> Code {
    let variables = named(&mut form);
    form.finish_effect(move |_| variables.iter().for_each(|variable| variable.push()))
}

/// Its value is that of its last argument, just before the release.
fn release(mut form: Form) -> Code {
    let variables = named(&mut form);
    let last = form.arity().checked_sub(1).map(|index| form.arg(index));
    form.finish(move |call| {
        let result = last.as_ref().map(|last| last.eval(call.vm));
        variables.iter().for_each(|variable| variable.pop());
        result.into()
    })
}

fn clear(mut form: Form) -> Code {
    let variable = form.variable(0);
    form.finish(move |_| variable.as_deref().map(Variable::clear).into())
}

fn clear_all(vm: &mut Vm) {
    vm.variables().for_each(|variable| variable.clear());
}
