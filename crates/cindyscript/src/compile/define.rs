//! `:=`, `::=` and `:= _`.

use std::rc::Rc;

use cindyscript_syntax::{Call, Expr, ExprId, Operator};

use super::place::Assign;
use super::{Compiler, Eval, Operand, Use, code};
use crate::value::{Appearance, Deferred, Object, Value};
use crate::vm::{Code, Function, Variable, Vm};

impl Compiler<'_> {
    /// With `freezes`, the body keeps the values that all variables have when it is defined.
    pub(super) fn definition(&mut self, target: ExprId, body: ExprId, freezes: bool) -> Code {
        match &self.tree()[target] {
            Expr::Call(head) => self.function_definition(head, body, freezes),
            Expr::Variable(_) | Expr::Field(..) | Expr::Binary(Operator::Key, ..) => {
                let is_key = matches!(self.tree()[target], Expr::Binary(..));
                let (place, value) = (self.place(target), self.deferred(body, freezes));
                let value = if is_key { always_deferred(value) } else { value };
                effect(move |vm| {
                    let value = value(vm);
                    place.assign(vm, value);
                })
            }
            _ => code(|_| Value::UNDEFINED),
        }
    }

    pub(super) fn undefinition(&mut self, target: ExprId) -> Code {
        let Expr::Call(head) = &self.tree()[target] else { return code(|_| Value::UNDEFINED) };
        let slot = self.vm.function(&head.name, head.args.len());
        effect(move |_| slot.define(None))
    }

    fn function_definition(&mut self, head: &Call, body: ExprId, freezes: bool) -> Code {
        let slot = self.vm.function(&head.name, head.args.len());
        // The parser has made sure that every parameter is a name.
        let parameters: Box<[_]> = head.args.iter().filter_map(|&arg| self.variable(arg)).collect();
        let source = head.modifiers.is_empty().then(|| self.site(body));
        let mut defaults = self.bindings(head);
        defaults.retain(|(name, _)| !parameters.iter().any(|other| Rc::ptr_eq(name, other)));
        let bound: Vec<_> =
            parameters.iter().chain(defaults.iter().map(|(name, _)| name)).cloned().collect();
        let body = with_defaults(defaults, self.code(body, Use::Value));
        if !freezes {
            let function = Function::new(parameters, body, source);
            return effect(move |_| slot.define(Some(Rc::clone(&function))));
        }
        let body = Rc::new(body);
        effect(move |vm| {
            let body = frozen(vm, &body, &bound);
            slot.define(Some(Function::new(parameters.clone(), body, None)));
        })
    }

    /// Code that gives what `:=` stores: the expression itself, unless it is a mere literal.
    fn deferred(&mut self, body: ExprId, freezes: bool) -> Code {
        let word = match self.tree()[body] {
            Expr::Number(_) | Expr::Text(_) => return self.code(body, Use::Value),
            // `()` is a literal, whereas `[]` is a call.
            Expr::List(ref items)
                if items.is_empty() && self.script.text_of(body).ends_with(')') =>
            {
                return self.code(body, Use::Value);
            }
            Expr::Call(_)
            | Expr::List(_)
            | Expr::Dictionary(_)
            | Expr::Norm(_)
            | Expr::Distance(..) => "FUNCTION",
            Expr::Empty | Expr::Variable(_) | Expr::Field(..) | Expr::Binary(Operator::Key, ..) => {
                "_?_"
            }
            Expr::Sequence(_) | Expr::Unary(..) | Expr::Binary(..) => "INFIX",
        };
        let appearance = self.variable(body).map_or(Appearance::Word(word), |variable| {
            if !variable.is_watched.replace(true) {
                self.vm.tiering.epoch.advance();
            }
            Appearance::Variable(Rc::new(move || {
                variable.is_set().then(|| variable.value.get()).into()
            }))
        });
        let body = self.code(body, Use::Value);
        if !freezes {
            let value =
                Value::from(Object::Deferred(Deferred { code: Box::new(body), appearance }));
            return code(move |_| value.clone());
        }
        let body = Rc::new(body);
        code(move |vm| {
            let code = Box::new(frozen(vm, &body, &[]));
            Object::Deferred(Deferred { code, appearance: appearance.clone() }).into()
        })
    }
}

/// Code whose value is `___`.
fn effect(run: impl Fn(&mut Vm) + 'static) -> Code {
    code(move |vm| {
        run(vm);
        Value::UNDEFINED
    })
}

/// The user data of a list tells a method from a value, even if the method is a mere literal.
fn always_deferred(value: Code) -> Code {
    code(move |vm| match value(vm) {
        deferred if deferred.is_deferred() => deferred,
        literal => {
            let appearance = Appearance::Literal(literal.clone());
            let code = Box::new(code(move |_| literal.clone()));
            Object::Deferred(Deferred { code, appearance }).into()
        }
    })
}

/// `body`, after each modifier that the call has left out is bound to its default.
fn with_defaults(defaults: Vec<(Rc<Variable>, Operand)>, body: Code) -> Code {
    if defaults.is_empty() {
        return body;
    }
    code(move |vm| {
        for (variable, default) in &defaults {
            if !vm.is_shadowed_here(variable) {
                let value = default.eval(vm);
                vm.shadow(variable, value);
            }
        }
        body(vm)
    })
}

/// `body`, run with the current values of all variables but its parameters and modifiers.
fn frozen(vm: &Vm, body: &Rc<Code>, parameters: &[Rc<Variable>]) -> Code {
    let is_free = |variable: &&Rc<Variable>| {
        !parameters.iter().any(|parameter| Rc::ptr_eq(parameter, variable))
    };
    let assigned = vm.variables().filter(|variable| variable.is_set()).filter(is_free);
    let snapshot: Vec<_> =
        assigned.map(|variable| (Rc::clone(variable), variable.value.get())).collect();
    let frozen = Frozen { snapshot, body: Rc::clone(body) };
    code(move |vm| frozen.run(vm))
}

struct Frozen {
    snapshot: Vec<(Rc<Variable>, Value)>,
    body: Rc<Code>,
}

impl Frozen {
    fn run(&self, vm: &mut Vm) -> Value {
        for (variable, value) in &self.snapshot {
            if !vm.is_shadowed_here(variable) {
                vm.shadow(variable, value.clone());
            }
        }
        (self.body)(vm)
    }
}

/// `x ::= x` in a loop makes a chain of snapshots of any length.
impl Drop for Frozen {
    fn drop(&mut self) {
        crate::limits::with_stack(|| self.snapshot.clear());
    }
}
