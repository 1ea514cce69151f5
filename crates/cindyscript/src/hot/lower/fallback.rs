//! Steps that leave an expression to closures.

use std::cell::OnceCell;
use std::rc::Rc;

use cindyscript_native::{Op, Operation, Place, Test};
use cindyscript_syntax::{Expr, ExprId};

use super::steps::{Lowering, Position};
use crate::compile::Compiler;
use crate::hot::task::Task;
use crate::value::{Slot, Value};
use crate::vm::Vm;

impl Lowering<'_> {
    /// Has closures evaluate all of it.
    pub(super) fn leave_to_closures(&mut self, id: ExprId, position: Position) -> Option<()> {
        self.admit(id)?;
        self.apply(Operation::Other, 0, self.closures(&[id], position, None))
    }

    /// Lowers these statements by `work`, for as long as no function is redefined.
    pub(super) fn assuming(
        &mut self,
        ids: &[ExprId],
        position: Position,
        work: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let assumption = self.emit(Op::Assume { end: 0 }, self.closures(ids, position, None))?;
        work(self)?;
        self.land(assumption);
        Some(())
    }

    /// Evaluates `first`, with which `whole` starts. Unless that passes the test, closures do the rest.
    /// Returns the step to land after the rest.
    pub(super) fn starting_with(
        &mut self,
        first: ExprId,
        test: Test,
        whole: ExprId,
        position: Position,
    ) -> Option<usize> {
        self.expression(first, Position::VALUE)?;
        self.emit(Op::Unless { test, end: 0 }, self.closures(&[whole], position, Some(first)))
    }

    /// Whether a copy of the expression can run in a frame that lasts only as long as it does.
    pub(super) fn admit(&mut self, id: ExprId) -> Option<()> {
        let script = Rc::clone(&self.script);
        for id in script.tree.descendants(id) {
            let Expr::Call(call) = &script.tree[id] else { continue };
            match &*call.name {
                // The first two may declare anything, and the third has a memory of its own.
                "parse" | "import" | "trigger" => return None,
                // The frame of a loop that is compiled on its own is a real one.
                "regional" if self.calls.is_empty() && self.functions.is_empty() => {
                    for &name in &call.args {
                        if self
                            .variable(name)
                            .is_some_and(|name| matches!(self.place(&name), Place::Local(_)))
                        {
                            return None;
                        }
                    }
                }
                "regional" => return None,
                _ => {}
            }
        }
        Some(())
    }

    /// The closures are made when first needed. The step's operand is the value of `given`.
    fn closures(&self, ids: &[ExprId], position: Position, given: Option<ExprId>) -> Task {
        let (script, ids, code) =
            (Rc::clone(&self.script), Box::<[ExprId]>::from(ids), OnceCell::new());
        let given = given.map(|id| (id, Rc::new(Slot::new(Value::UNDEFINED))));
        let compile = move |vm: &mut Vm, given| {
            let mut compiler = Compiler::new(vm, &script);
            compiler.given = given;
            compiler.sequence(&ids, position.usage)
        };
        Task::open(move |vm, operands| {
            let code = code.get_or_init(|| compile(vm, given.clone()));
            if let (Some((_, cell)), [value]) = (&given, operands) {
                cell.replace(std::mem::take(value));
            }
            if position.is_last { vm.as_last_of_frame(|vm| code(vm)) } else { code(vm) }
        })
    }
}
