//! Literals, variables and operators.

use std::mem::take;
use std::rc::Rc;

use cindyscript_native::{Op, Operation};
use cindyscript_syntax::{Expr, ExprId, Operator};

use super::operators::{distance, infix, list, prefix, ready, slice, unary};
use super::steps::{Lowering, Position};
use crate::compile::{Eval, Use};
use crate::hot::task::Task;
use crate::limits;
use crate::ops::{access, arithmetic};
use crate::value::{FieldName, Record, Value};

/// Lowering recurses on the stack that is always left.
const MAX_NESTING: usize = 80;

impl Lowering<'_> {
    pub(super) fn expression(&mut self, id: ExprId, position: Position) -> Option<()> {
        if let Some(constant) = self.compile(|compiler| compiler.constant(id)) {
            return self.push(constant);
        }
        self.nesting += 1;
        (self.nesting < MAX_NESTING).then_some(())?;
        limits::with_stack(|| self.compound(id, position))?;
        self.nesting -= 1;
        Some(())
    }

    pub(super) fn values(&mut self, ids: &[ExprId]) -> Option<()> {
        ids.iter().try_for_each(|&id| self.expression(id, Position::VALUE))
    }

    /// The statements, of which the last gives the value.
    pub(super) fn sequence(&mut self, ids: &[ExprId], position: Position) -> Option<()> {
        for (index, &id) in ids.iter().enumerate() {
            if position.is_last
                && let Some(variables) = self.regional_variables(id)
            {
                return self.assuming(&ids[index..], position, |lowering| {
                    lowering.with_regional(&variables, |lowering| {
                        lowering.sequence(&ids[index + 1..], position)
                    })
                });
            }
            if index + 1 == ids.len() {
                return self.expression(id, position);
            }
            self.expression(id, Position::inner(Use::Effect))?;
            self.op(Op::Pop)?;
        }
        self.push(Value::UNDEFINED)
    }

    fn compound(&mut self, id: ExprId, position: Position) -> Option<()> {
        let script = Rc::clone(&self.script);
        let (operands, (operation, task)) = match script.tree[id] {
            Expr::Variable(_) => return self.load(id),
            Expr::Sequence(ref statements) => return self.sequence(statements, position),
            Expr::Call(ref call) => return self.call(id, call, position),
            Expr::Binary(Operator::Assign, target, value) => {
                return self.assignment(id, target, value, position);
            }
            Expr::Binary(Operator::Add, ..) if let Some(terms) = self.joined_terms(id) => {
                let task = self.terms_to_join(&terms)?;
                return self.apply(Operation::Other, terms.len(), task);
            }
            Expr::Binary(Operator::Take, list, indices)
                if let Expr::Binary(Operator::Range, from, to) = script.tree[indices] =>
            {
                (vec![list, from, to], (Operation::Other, slice(script.site(id))))
            }
            Expr::List(ref items) => (items.clone(), (Operation::List, list(items.len()))),
            Expr::Dictionary(ref entries) if entries.iter().all(Option::is_some) => {
                let values = entries.iter().flatten().map(|entry| entry.1).collect();
                (
                    values,
                    (
                        Operation::Other,
                        self.dictionary(entries.iter().flatten().map(|entry| &*entry.0)),
                    ),
                )
            }
            Expr::Unary(operator, operand) if operator != Operator::Undefine => {
                (vec![operand], prefix(operator))
            }
            Expr::Binary(operator, left, right)
                if let Some(step) = infix(operator, script.site(id)) =>
            {
                (vec![left, right], step)
            }
            Expr::Field(object, ref name) => (vec![object], self.field(name)),
            Expr::Norm(operand) => (vec![operand], (Operation::Norm, unary(arithmetic::Norm))),
            Expr::Distance(from, to) => (vec![from, to], distance()),
            _ => return self.leave_to_closures(id, position),
        };
        self.values(&operands)?;
        self.apply(operation, operands.len(), task)
    }

    pub(super) fn load(&mut self, id: ExprId) -> Option<()> {
        let (variable, reader) =
            (self.variable(id)?, self.compile(|compiler| compiler.operand(id)));
        let op = Op::Load(self.place(&variable));
        self.emit(op, Task { variable: Some(variable), ..Task::open(move |vm, _| reader.eval(vm)) })
            .map(drop)
    }

    /// A name, with the address of its key for machine code.
    pub(super) fn field_name(&mut self, name: &str) -> (Rc<FieldName>, u64) {
        let name = Rc::new(self.compile(|compiler| compiler.field_name(name)));
        let key = Value::from(name.key.clone()).words().payload;
        (name, key)
    }

    fn field(&mut self, name: &str) -> (Operation, Task) {
        let (name, key) = self.field_name(name);
        let (operation, field) =
            (Operation::Field { key, axis: name.axis }, Some(Rc::clone(&name)));
        let same = Rc::clone(&name);
        let task = Task::open(move |vm, object| access::field(vm, take(&mut object[0]), &name));
        let task = task.or_quickly(move |vm, object| match object[0].as_record() {
            Some(record) => ready(record.borrow().field(&same).cloned()),
            None => Some(access::field(vm, take(&mut object[0]), &same)),
        });
        (operation, Task { field, ..task })
    }

    fn dictionary<'n>(&mut self, keys: impl Iterator<Item = &'n str>) -> Task {
        let mut template = Record::default();
        let positions: Vec<_> =
            keys.map(|key| template.insert(self.vm.key(key), Value::UNDEFINED)).collect();
        Task::closed(move |_, values| {
            let mut record = template.clone();
            positions
                .iter()
                .zip(values)
                .for_each(|(&position, value)| *record.at_mut(position) = take(value));
            record.into()
        })
    }
}
