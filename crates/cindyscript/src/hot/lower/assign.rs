//! `=`.

use std::cell::OnceCell;
use std::mem::take;
use std::rc::Rc;

use cindyscript_native::{Op, Operation, Test};
use cindyscript_syntax::{Expr, ExprId, Operator};

use super::operators::infix;
use super::steps::{Lowering, Position};
use crate::compile::{Compiler, Place, Use};
use crate::hot::task::Task;
use crate::ops::store;
use crate::value::Value;

/// `target = head + term + …`, or the same with `:>` or `++`, where `head` is the target again.
struct Growth {
    head: ExprId,
    steps: Vec<(Operator, ExprId)>,
}

impl Lowering<'_> {
    pub(super) fn assignment(
        &mut self,
        id: ExprId,
        target: ExprId,
        value: ExprId,
        position: Position,
    ) -> Option<()> {
        let position = Position::inner(position.usage);
        if !self.is_simple(target) {
            return self.leave_to_closures(id, position);
        }
        let (variable, script) = (self.variable(target), Rc::clone(&self.script));
        let Some(Growth { head, steps }) = self.growth(target, value) else {
            self.expression(value, Position::VALUE)?;
            return self.store_result(target, position.usage);
        };
        let step = |operator| infix(operator, script.site(id));
        match (&steps[..], variable) {
            (&[(operator, term)], Some(variable)) => {
                let update = |lowering: &mut Self| {
                    lowering.values(&[head, term])?;
                    let (operation, task) = step(operator)?;
                    let op = Op::Update(operation, lowering.place(&variable), 2);
                    lowering.emit(op, Task { variable: Some(variable), ..task }).map(drop)
                };
                match &script.tree[value] {
                    Expr::Call(_) => self.assuming(&[value], Position::VALUE, update)?,
                    _ => update(self)?,
                }
                self.store_result(target, position.usage)
            }
            ([(Operator::Add, _), ..], Some(variable)) => {
                self.expression(head, Position::VALUE)?;
                self.op(Op::Copy(self.height - 1))?;
                let test = Task::closed(|_, head| head[0].as_text().is_none().into());
                self.apply(Operation::Is(Test::NoText), 1, test)?;
                let text = self.op(Op::Branch { otherwise: 0 })?;
                self.add_terms(id, &steps)?;
                let done = self.op(Op::Jump(0))?;
                // The terms may read a string, so it grows only at the end.
                self.land(text);
                let task =
                    self.terms_to_join(&steps.iter().map(|step| step.1).collect::<Vec<_>>())?;
                let op = Op::Update(Operation::Other, self.place(&variable), 1 + steps.len());
                self.emit(op, Task { variable: Some(variable), ..task })?;
                self.land(done);
                self.store_result(target, position.usage)
            }
            // Closures know how to grow a string in a field or an item.
            ([(Operator::Add, _), ..], _) => {
                self.admit(id)?;
                let other = self.starting_with(head, Test::NoText, id, position)?;
                self.add_terms(id, &steps)?;
                self.store_result(target, position.usage)?;
                self.land(other);
                Some(())
            }
            _ => self.leave_to_closures(id, position),
        }
    }

    /// Adds each to the top.
    fn add_terms(&mut self, id: ExprId, terms: &[(Operator, ExprId)]) -> Option<()> {
        terms.iter().try_for_each(|&(operator, term)| {
            self.expression(term, Position::VALUE)?;
            let (operation, task) = infix(operator, self.script.site(id))?;
            self.apply(operation, 2, task)
        })
    }

    /// Whether it is a variable, a field, or an item of a variable.
    fn is_simple(&self, target: ExprId) -> bool {
        let tree = &self.script.tree;
        matches!(tree[target], Expr::Field(..))
            || matches!(tree[self.indices(target).0], Expr::Variable(_))
    }

    /// The root of `root_index_…`, and the indices.
    fn indices(&self, mut root: ExprId) -> (ExprId, Vec<ExprId>) {
        let mut indices = Vec::new();
        while let Expr::Binary(Operator::Take, inner, index) = self.script.tree[root] {
            indices.insert(0, index);
            root = inner;
        }
        (root, indices)
    }

    fn growth(&mut self, target: ExprId, value: ExprId) -> Option<Growth> {
        let (head, steps) = self.compile(|compiler| compiler.growth_steps(target, value))?;
        let script = Rc::clone(&self.script);
        if let Expr::Call(call) = &script.tree[value] {
            self.definition(call).is_none().then_some(())?;
        }
        Some(Growth { head, steps })
    }

    /// Assigns the top, and leaves the value of the assignment.
    fn store_result(&mut self, target: ExprId, usage: Use) -> Option<()> {
        if usage == Use::Value {
            self.op(Op::Copy(self.height - 1))?;
        }
        self.store(target)?;
        if usage == Use::Value { Some(()) } else { self.push(Value::UNDEFINED) }
    }

    /// Pops the top into the target.
    fn store(&mut self, target: ExprId) -> Option<()> {
        let script = Rc::clone(&self.script);
        if let Expr::Field(object, name) = &script.tree[target] {
            let (name, key) = self.field_name(name);
            let field = Some(Rc::clone(&name));
            self.expression(*object, Position::VALUE)?;
            let task = Task::closed(move |vm, operands| {
                let value = take(&mut operands[0]);
                store::field(vm, &operands[1], &name, value);
                Value::UNDEFINED
            });
            self.apply(Operation::StoreField { key }, 2, Task { field, ..task })?;
            return self.op(Op::Pop).map(drop);
        }
        let (root, indices) = self.indices(target);
        let variable = self.variable(root)?;
        let (place, variable) = (self.place(&variable), Some(variable));
        if indices.is_empty() {
            return self.emit(Op::Store(place), Task { variable, ..Task::default() }).map(drop);
        }
        self.load(root)?;
        self.values(&indices)?;
        let path = OnceCell::new();
        let task = Task::open(move |vm, operands| {
            if let (Place::Path(path), [value, root, indices @ ..]) =
                (path.get_or_init(|| Compiler::new(vm, &script).place(target)), operands)
            {
                path.assign_evaluated(vm, take(root), indices, take(value));
            }
            Value::UNDEFINED
        });
        let task = task.or_quickly(store::entry);
        self.emit(Op::StoreItem(place, indices.len()), Task { variable, ..task })?;
        self.op(Op::Pop).map(drop)
    }
}
