//! Conditions, loops and evaluation.

use std::cell::Cell;
use std::rc::Rc;

use cindyscript_math::real;
use rustc_hash::FxHashMap;

use crate::compile::{
    Builtin, Call, Compiler, Eval, Form, Operand, Use, for_each_condition, function, specialize,
};
use crate::diagnostic::{Error, Script};
use crate::hot::{Gathers, Loop};
use crate::ops::folds::goes_on;
use crate::value::{Object, Text, Value};
use crate::vm::{Code, Vm};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::form("if", 2, conditional),
    Builtin::form("if", 3, conditional),
    Builtin::form("trigger", 2, trigger),
    Builtin::form("while", 2, while_loop),
    Builtin::form("repeat", 2, repeat),
    Builtin::form("repeat", 3, repeat),
    Builtin::form("eval", 1, eval),
    function!("parse", parse(vm, source)),
];

/// The latest texts that `parse` compiled. Applets parse one formula at thousands of places.
#[derive(Default)]
struct Parsed(FxHashMap<Box<[u16]>, Rc<Code>>);

fn conditional(form: Form) -> Code {
    let condition = form.compiler.condition(form.syntax.args[0]);
    for_each_condition!(condition => branch_on(condition, form))
}

fn branch_on(condition: impl Eval, mut form: Form) -> Code {
    let then = form.branch(1);
    let otherwise = (form.arity() == 3).then(|| form.branch(2));
    form.finish(move |call| {
        let condition = condition.eval(call.vm);
        match (condition.as_bool(), &otherwise) {
            (Some(true), _) => then.eval(call.vm),
            (Some(false), Some(otherwise)) => otherwise.eval(call.vm),
            (Some(false), None) => Value::UNDEFINED,
            (None, _) if condition.is_undefined() => Value::UNDEFINED,
            (None, _) => call.refuse("Condition for if is not boolean"),
        }
    })
}

fn trigger(mut form: Form) -> Code {
    let [condition, action] = form.args();
    let previous = Cell::new(None);
    form.finish(move |call| {
        let current = condition.eval(call.vm).as_bool();
        let fires = previous.replace(current) == Some(false) && current == Some(true);
        fires.then(|| action.eval(call.vm)).into()
    })
}

fn while_loop(form: Form) -> Code {
    let condition = form.compiler.condition(form.syntax.args[0]);
    for_each_condition!(condition => loop_on(condition, form))
}

fn loop_on(condition: impl Eval, form: Form) -> Code {
    let body: Code = form.compiler.body(form.syntax.args[1], form.usage).into();
    let hot = Loop::new(&form, Gathers::Last);
    form.finish(move |Call { vm, .. }| {
        let mut result = Value::UNDEFINED;
        while goes_on(condition.eval(vm)) {
            vm.watch.check();
            // The last result would keep a list shared, and the body from changing it in place.
            drop(result);
            result = body(vm);
            if hot.warm(vm, 1)
                && let Some(result) = hot.go_on(vm, &mut result)
            {
                return result;
            }
        }
        result
    })
}

fn repeat(mut form: Form) -> Code {
    let count = form.arg(0);
    let variable = form.run_variable((form.arity() == 3).then_some(1));
    let body: Code = form.compiler.body(form.syntax.args[form.arity() - 1], form.usage).into();
    let hot = Loop::new(&form, Gathers::Last);
    form.finish(move |call| {
        let Some(Steps { start, step, count }) = Steps::new(call, &count) else {
            return Value::UNDEFINED;
        };
        if hot.warm(call.vm, count as u32)
            && let Some(result) = hot.run(call.vm, start.into(), step, count)
        {
            return result;
        }
        call.vm.with_run_variable(&variable, |vm| {
            let (mut result, mut done) = (Value::UNDEFINED, 0.0);
            while done < count {
                vm.watch.check();
                variable.set(Value::real(done * step + start));
                drop(result);
                result = body(vm);
                done += 1.0;
            }
            result
        })
    })
}

struct Steps {
    start: f64,
    step: f64,
    count: f64,
}

impl Steps {
    fn new(call: &mut Call, count: &Operand) -> Option<Self> {
        let count = count.eval(call.vm);
        let count = real::round(call.vm.plain(count).as_number()?.re);
        let [start, step, stop] = ["start", "step", "stop"].map(|name| call.modifier::<f64>(name));
        Some(match (start, step, stop) {
            (Some(start), Some(step), Some(stop)) => {
                let span = stop + step - start;
                let reaches = (span >= 0.0 && step > 0.0) || (span <= 0.0 && step < 0.0);
                Self { start, step, count: if reaches { real::floor(span / step) } else { count } }
            }
            (Some(start), None, Some(stop)) => {
                Self { start, step: (stop - start) / (count - 1.0).max(1.0), count }
            }
            (None, step, Some(stop)) => {
                let step = step.unwrap_or(1.0);
                Self { start: stop - step * (count - 1.0), step, count }
            }
            (start, step, None) => {
                Self { start: start.unwrap_or(1.0), step: step.unwrap_or(1.0), count }
            }
        })
    }
}

fn eval(mut form: Form) -> Code {
    let (body, bindings) = (form.branch(0), form.take_bindings());
    form.finish(move |call| {
        call.vm.in_frame(|vm| {
            for (variable, value) in &bindings {
                let value = value.eval(vm);
                vm.shadow(variable, value);
            }
            body.eval(vm)
        })
    })
}

fn parse(vm: &mut Vm, source: &Text) -> Value {
    let code = match vm.extensions.get_mut::<Parsed>().0.get(&source[..]) {
        Some(known) => Rc::clone(known),
        None => match compile(vm, "<parse>", &source.to_string()) {
            Ok(code) => Rc::new(code),
            Err(error) => return Object::SyntaxError(error).into(),
        },
    };
    let cache = &mut vm.extensions.get_mut::<Parsed>().0;
    if source.len() < 10_000 && !cache.contains_key(&source[..]) {
        if cache.len() >= 100 {
            cache.clear();
        }
        cache.insert(source[..].into(), Rc::clone(&code));
    }
    vm.descend(|vm| code(vm))
}

pub(super) fn compile(vm: &mut Vm, name: &str, source: &str) -> Result<Code, Error> {
    let script = Script::parse(name, source)?;
    Ok(Compiler::new(vm, &script).code(script.tree.root(), Use::Value))
}
