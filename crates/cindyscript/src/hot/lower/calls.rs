//! Calls of a script's functions, and the frames that are inlined for them.

use std::rc::Rc;

use cindyscript_native::Op;
use cindyscript_syntax::{Call, Expr, ExprId};

use super::steps::{Lowering, Position};
use crate::compile::Use;
use crate::hot::task::Task;
use crate::value::Value;
use crate::vm::{CallId, Function, MAX_INLINED_CALLS, Variable};

/// A longer body gains little from being inlined.
const MAX_INLINED_STEPS: usize = 600;
const MAX_UNROLLED_STEPS: usize = 45;
/// Nothing is inlined into a unit that is this long.
const LONG: usize = 1500;

impl Lowering<'_> {
    pub(super) fn call(&mut self, id: ExprId, call: &Call, position: Position) -> Option<()> {
        if position.is_last && self.regional_variables(id).is_some() {
            return self.sequence(&[id], position);
        }
        match self.definition(call) {
            Some(function) if call.modifiers.is_empty() => {
                self.assuming(&[id], position, |lowering| {
                    lowering.values(&call.args)?;
                    lowering.invoke(id, &function, position.usage)
                })
            }
            Some(_) => self.leave_to_closures(id, position),
            None => self.builtin(id, call, position),
        }
    }

    /// What a script or the host has defined under this name.
    pub(super) fn definition(&mut self, call: &Call) -> Option<Rc<Function>> {
        self.vm.function(&call.name, call.args.len()).rely(&self.vm.tiering.epoch)
    }

    /// The body of a function whose arguments are on top.
    pub(super) fn function_body(&mut self, function: &Rc<Function>, usage: Use) -> Option<()> {
        let (site, bound, count) =
            (function.source.as_ref()?, self.bindings.len(), function.parameters.len());
        let outer = std::mem::replace(&mut self.script, Rc::clone(&site.script));
        (self.height - count..)
            .zip(&function.parameters)
            .try_for_each(|(at, parameter)| self.bind(at, parameter))?;
        self.functions.push(Rc::clone(function));
        self.expression(site.id, Position { usage, is_last: true })?;
        self.functions.pop();
        self.bindings.truncate(bound);
        self.script = outer;
        self.slide(count)
    }

    /// The body of a loop or a branch, which is a frame of its own if blocks are scopes.
    pub(super) fn body(&mut self, id: ExprId, position: Position) -> Option<()> {
        if !self.compile(|compiler| compiler.is_scope(id)) {
            return self.expression(id, position);
        }
        self.inside(CallId::none(), |lowering| {
            lowering.expression(id, Position { is_last: true, ..position })
        })
    }

    /// The variables, if this is a call of the builtin `regional`.
    pub(super) fn regional_variables(&mut self, id: ExprId) -> Option<Vec<Rc<Variable>>> {
        let script = Rc::clone(&self.script);
        let Expr::Call(call) = &script.tree[id] else { return None };
        (&*call.name == "regional" && self.definition(call).is_none())
            .then(|| call.args.iter().filter_map(|&name| self.variable(name)).collect())
    }

    pub(super) fn with_regional(
        &mut self,
        variables: &[Rc<Variable>],
        work: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let bound = self.bindings.len();
        for variable in variables {
            self.push(Value::UNDEFINED)?;
            self.bind(self.height - 1, variable)?;
        }
        work(self)?;
        self.bindings.truncate(bound);
        self.slide(variables.len())
    }

    fn invoke(&mut self, id: ExprId, function: &Rc<Function>, usage: Use) -> Option<()> {
        let (frame, start) = (self.vm.calls.identify(&self.script.site(id)), self.steps.len());
        let around = self.functions.iter().filter(|other| Rc::ptr_eq(other, function)).count();
        let room = match (around, &self.functions[..]) {
            (0, _) if start < LONG => {
                if self.is_recursive(function) {
                    0
                } else {
                    MAX_INLINED_STEPS
                }
            }
            // One level of a short recursion spares half of the calls.
            (1, [_]) if self.calls.is_empty() => MAX_UNROLLED_STEPS,
            _ => 0,
        };
        let inline = |lowering: &mut Self| {
            lowering.inside(frame, |lowering| lowering.function_body(function, usage))?;
            (lowering.steps.len() - start <= room).then_some(())
        };

        if room > 0 && self.tentatively(inline) {
            return Some(());
        }

        self.hidden = self.hidden_by(function);
        let (call, callee, arity) = (self.call, Rc::clone(function), function.parameters.len());
        let op = Op::Call { arity, entry: function.heat.entry.as_ptr().expose_provenance() };
        let task = Task::open(move |vm, arguments| call(vm, &callee, arguments));
        self.inside(frame, |lowering| lowering.emit(op, task).map(drop))?;
        self.hidden.clear();
        Some(())
    }

    fn inside(&mut self, frame: CallId, work: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.calls.push(frame);
        (self.calls.len() <= MAX_INLINED_CALLS as usize).then_some(())?;
        work(self)?;
        self.calls.pop().map(drop)
    }

    /// The variables that a function binds before it does anything else.
    fn hidden_by(&mut self, function: &Function) -> Vec<Rc<Variable>> {
        let mut hidden = function.parameters.to_vec();
        if let Some(site) = &function.source
            && let Expr::Sequence(statements) = &site.script.tree[site.id]
        {
            let outer = std::mem::replace(&mut self.script, Rc::clone(&site.script));
            hidden.extend(statements.iter().map_while(|&id| self.regional_variables(id)).flatten());
            self.script = outer;
        }
        hidden
    }

    /// Whether its own text calls it. Such a function is compiled once, on its own.
    fn is_recursive(&mut self, function: &Rc<Function>) -> bool {
        let Some(site) = &function.source else { return false };
        site.script.tree.descendants(site.id).any(|id| {
            matches!(&site.script.tree[id], Expr::Call(call)
                if self.vm.function(&call.name, call.args.len()).definition().is_some_and(|other| Rc::ptr_eq(&other, function)))
        })
    }
}
