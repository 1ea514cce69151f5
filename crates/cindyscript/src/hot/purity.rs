//! Finds out whether the evaluations of an expression are independent of each other.
//!
//! They are if it uses only builtins without state, and assigns to no variable that it may also read
//! before it has done so.

use std::rc::Rc;

use cindyscript_syntax::{Call, Expr, ExprId, Operator};

use crate::compile::{Compiler, Context};
use crate::diagnostic::{Script, Site};
use crate::vm::{Function, FunctionSlot, Variable, Vm};

/// What a pure expression touches.
#[derive(Default)]
pub(super) struct Footprint {
    pub(super) inputs: Vec<Rc<Variable>>,
    pub(super) outputs: Vec<Rc<Variable>>,
    pub(super) functions: Vec<(Rc<FunctionSlot>, Rc<Function>)>,
}

struct Walk<'a> {
    vm: &'a mut Vm,
    found: Footprint,
    bound: Vec<Rc<Variable>>,
    /// The outputs that have surely been assigned to by now.
    assigned: Vec<Rc<Variable>>,
    callers: Vec<Rc<Function>>,
    depth: usize,
    visits: usize,
}

/// These have no state, although they get the machine or compile their own call.
const STATELESS: &[&str] = &[
    "abs",
    "add",
    "ceil",
    "concat",
    "conjugate",
    "contains",
    "det",
    "dist",
    "div",
    "floor",
    "im",
    "inverse",
    "length",
    "max",
    "min",
    "mod",
    "mult",
    "perp",
    "pow",
    "product",
    "re",
    "round",
    "sort",
    "sqrt",
    "sub",
    "sum",
    "take",
];
const LOOPS: &[&str] =
    &["apply", "forall", "max", "min", "product", "repeat", "select", "sort", "sum"];
const MAX_DEPTH: usize = 100;
const MAX_VISITS: usize = 20_000;

/// `None` unless the expression is pure. The `bound` variables are set before each evaluation.
pub(super) fn footprint(vm: &mut Vm, site: &Site, bound: &[Rc<Variable>]) -> Option<Footprint> {
    let (found, assigned, callers) = Default::default();
    let mut walk =
        Walk { vm, found, bound: bound.to_vec(), assigned, callers, depth: 0, visits: 0 };
    walk.expression(&site.script, site.id)?;
    let found = walk.found;
    (!found.inputs.iter().any(|input| has(&found.outputs, input))).then_some(found)
}

impl Walk<'_> {
    fn expression(&mut self, script: &Rc<Script>, id: ExprId) -> Option<()> {
        (self.depth, self.visits) = (self.depth + 1, self.visits + 1);
        (self.depth < MAX_DEPTH && self.visits < MAX_VISITS).then_some(())?;
        match &script.tree[id] {
            Expr::Variable(name) => {
                let variable = self.vm.variable(name);
                if ![&self.bound, &self.assigned, &self.found.inputs]
                    .iter()
                    .any(|known| has(known, &variable))
                {
                    self.found.inputs.push(variable);
                }
            }
            &Expr::Binary(Operator::Assign, target, value) => {
                self.expression(script, value)?;
                self.assignment(script, target)?;
            }
            Expr::Call(call) => self.call(script, call)?,
            Expr::Dictionary(_)
            | Expr::Unary(Operator::Undefine, _)
            | Expr::Binary(Operator::Define | Operator::Bind | Operator::Key, ..) => return None,
            other => self.all(script, &other.children())?,
        }
        self.depth -= 1;
        Some(())
    }

    fn all(&mut self, script: &Rc<Script>, ids: &[ExprId]) -> Option<()> {
        ids.iter().try_for_each(|&id| self.expression(script, id))
    }

    /// For what may not be evaluated.
    fn perhaps(&mut self, script: &Rc<Script>, id: ExprId) -> Option<()> {
        let count = self.assigned.len();
        self.expression(script, id)?;
        self.assigned.truncate(count);
        Some(())
    }

    fn assignment(&mut self, script: &Rc<Script>, target: ExprId) -> Option<()> {
        let mut root = target;
        while let Expr::Binary(Operator::Take, inner, _) = script.tree[root] {
            root = inner;
        }
        if root != target {
            self.expression(script, target)?;
        }
        let variable = Compiler::new(self.vm, script).variable(root)?;
        if !has(&self.bound, &variable) {
            if !has(&self.found.outputs, &variable) {
                self.found.outputs.push(Rc::clone(&variable));
            }
            self.assigned.push(variable);
        }
        Some(())
    }

    fn call(&mut self, script: &Rc<Script>, call: &Call) -> Option<()> {
        let slot = self.vm.function(&call.name, call.args.len());
        call.modifiers.is_empty().then_some(())?;
        if let Some(function) = slot.definition() {
            self.all(script, &call.args)?;
            return self.function(slot, function);
        }
        let builtin = Compiler::new(self.vm, script).builtin(call)?;
        match (&*call.name, &call.args[..]) {
            ("if" | "while", &[condition, body]) => {
                self.expression(script, condition).and(self.perhaps(script, body))
            }
            ("if", &[condition, then, otherwise]) => {
                // Neither branch runs if the condition is no Boolean.
                self.expression(script, condition)?;
                self.perhaps(script, then).and(self.perhaps(script, otherwise))
            }
            // `#` is bound only if the first is a list.
            ("max" | "min", &[first, second]) => {
                self.expression(script, first).and(self.perhaps(script, second))
            }
            (name, &[source, ref names @ .., body]) if LOOPS.contains(&name) && names.len() < 2 => {
                self.expression(script, source)?;
                let named =
                    names.first().and_then(|&name| Compiler::new(self.vm, script).variable(name));
                let variable = named.unwrap_or_else(|| self.vm.variable("#"));
                self.bound.push(variable);
                self.perhaps(script, body)?;
                self.bound.pop().map(drop)
            }
            (name, arguments) => {
                let is_plain =
                    builtin.apply.is_some_and(|(context, _)| context == Context::Nothing);
                (is_plain || (STATELESS.contains(&name) && arguments.len() < 4)).then_some(())?;
                self.all(script, arguments)
            }
        }
    }

    fn function(&mut self, slot: Rc<FunctionSlot>, function: Rc<Function>) -> Option<()> {
        // A recursive call has all that the first one had.
        if self.callers.iter().any(|caller| Rc::ptr_eq(caller, &function)) {
            return Some(());
        }
        let (Site { script, id }, count) = (function.source.as_ref()?, self.bound.len());
        self.bound.extend(function.parameters.iter().cloned());
        self.callers.push(Rc::clone(&function));
        let statements = if let Expr::Sequence(statements) = &script.tree[*id] {
            statements
        } else {
            std::slice::from_ref(id)
        };
        for &statement in statements {
            match &script.tree[statement] {
                Expr::Call(call)
                    if &*call.name == "regional"
                        && !self.vm.function("regional", call.args.len()).is_defined() =>
                {
                    let mut compiler = Compiler::new(self.vm, script);
                    self.bound.extend(call.args.iter().filter_map(|&name| compiler.variable(name)));
                }
                _ => self.expression(script, statement)?,
            }
        }
        self.callers.pop();
        self.bound.truncate(count);
        if !self.found.functions.iter().any(|(known, _)| Rc::ptr_eq(known, &slot)) {
            self.found.functions.push((slot, function));
        }
        Some(())
    }
}

fn has(variables: &[Rc<Variable>], wanted: &Rc<Variable>) -> bool {
    variables.iter().any(|variable| Rc::ptr_eq(variable, wanted))
}
