//! `if` and the loops.

use std::cmp::Ordering;
use std::mem::take;
use std::rc::Rc;

use cindyscript_native::{Op, Operation, Source, Test};
use cindyscript_syntax::{Call, Expr, ExprId, Operator};

use super::steps::{Lowering, Position};
use crate::compile::Use;
use crate::hot::task::Task;
use crate::limits::{self, MAX_LIST_LENGTH};
use crate::ops::folds;
use crate::value::{List, Value};
use crate::vm::Vm;

/// What a loop makes of its rounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gathers {
    Last,
    /// The list of all results.
    Results,
    /// The list of the items whose result is true.
    Chosen,
    Sum,
    Product,
}

impl Lowering<'_> {
    pub(super) fn conditional(
        &mut self,
        id: ExprId,
        call: &Call,
        position: Position,
    ) -> Option<()> {
        let site = self.script.site(id);
        let refuse = Task::open(move |vm, condition| {
            if !condition[0].is_undefined() {
                vm.warn(&site, "Condition for if is not boolean");
            }
            Value::UNDEFINED
        });
        self.expression(call.args[0], Position::VALUE)?;
        let neither = self.emit(Op::Unless { test: Test::Boolean, end: 0 }, refuse)?;
        let otherwise = self.op(Op::Branch { otherwise: 0 })?;
        self.branch(Some(call.args[1]), position)?;
        let done = self.op(Op::Jump(0))?;
        self.height -= 1;
        self.land(otherwise);
        self.branch(call.args.get(2).copied(), position)?;
        [neither, done].into_iter().for_each(|step| self.land(step));
        Some(())
    }

    pub(super) fn while_loop(&mut self, call: &Call, usage: Use) -> Option<()> {
        self.push(Value::UNDEFINED)?;
        self.rounds_while(call, usage)
    }

    /// `repeat`, `forall` and their kin.
    pub(super) fn traversal(
        &mut self,
        id: ExprId,
        call: &Call,
        usage: Use,
        gathers: Gathers,
    ) -> Option<()> {
        let (source, position) = (self.source(call), Position::inner(usage));
        let other = match (source, &self.script.tree[call.args[0]]) {
            (Source::Range, &Expr::Binary(_, from, to)) => {
                self.values(&[from, to]).map(|()| None)?
            }
            (Source::Count, _) => {
                Some(self.starting_with(call.args[0], Test::Real, id, position)?)
            }
            _ => Some(self.starting_with(call.args[0], Test::List, id, position)?),
        };
        let begin = self.op(Op::Begin { source, end: 0 })?;
        self.rounds(call, source, usage, gathers)?;
        other.into_iter().chain([begin]).for_each(|step| self.land(step));
        Some(())
    }

    /// A loop that closures have begun.
    pub(super) fn root_loop(&mut self, id: ExprId, usage: Use, gathers: Gathers) -> Option<()> {
        let script = Rc::clone(&self.script);
        let Expr::Call(call) = &script.tree[id] else { return None };
        if &*call.name == "while" {
            self.grow(1);
            return self.rounds_while(call, usage);
        }
        self.grow(4);
        self.rounds(call, self.source(call), usage, gathers)
    }

    /// `max(a, b)` and `min(a, b)`, which are loops if `a` is a list.
    pub(super) fn extreme(&mut self, id: ExprId, call: &Call, wanted: Ordering) -> Option<()> {
        let other = self.starting_with(call.args[0], Test::Number, id, Position::VALUE)?;
        self.body(call.args[1], Position::VALUE)?;
        let task = Task::closed(move |vm, operands| {
            let (first, second) = (take(&mut operands[0]), vm.plain(take(&mut operands[1])));
            if folds::stays(&vm.watch, &first, &second, wanted) { first } else { second }
        });
        self.apply(if wanted.is_gt() { Operation::Max } else { Operation::Min }, 2, task)?;
        self.land(other);
        Some(())
    }

    pub(super) fn source(&self, call: &Call) -> Source {
        match self.script.tree[call.args[0]] {
            _ if &*call.name == "repeat" => Source::Count,
            Expr::Binary(Operator::Range, ..) => Source::Range,
            _ => Source::List,
        }
    }

    /// A value that nothing looks at is `___`, so that all paths agree on it.
    fn branch(&mut self, id: Option<ExprId>, position: Position) -> Option<()> {
        if let Some(id) = id {
            self.body(id, position)?;
            if position.usage == Use::Value {
                return Some(());
            }
            self.op(Op::Pop)?;
        }
        self.push(Value::UNDEFINED)
    }

    /// With the last result on top.
    fn rounds_while(&mut self, call: &Call, usage: Use) -> Option<()> {
        let header = self.op(Op::Header { end: 0 })?;
        self.expression(call.args[0], Position::VALUE)?;
        self.apply(
            Operation::GoesOn,
            1,
            Task::closed(|_, test| folds::goes_on(take(&mut test[0])).into()),
        )?;
        let test = self.op(Op::Branch { otherwise: 0 })?;
        self.op(Op::Pop)?;
        self.branch(Some(call.args[1]), Position::inner(usage))?;
        self.op(Op::Jump(header))?;
        [header, test].into_iter().for_each(|step| self.land(step));
        Some(())
    }

    /// With the four values of the loop on top, which the result replaces.
    fn rounds(&mut self, call: &Call, source: Source, usage: Use, gathers: Gathers) -> Option<()> {
        let (base, body) = (self.height - 4, *call.args.last()?);
        let (count, round) = (Op::Copy(base + 2), Op::Copy(base + 3));
        let named =
            call.args.get(1).filter(|_| call.args.len() == 3).and_then(|&name| self.variable(name));
        let variable = named.unwrap_or_else(|| self.vm.variable("#"));
        match gathers {
            Gathers::Results => self
                .op(count)
                .and_then(|_| self.apply(Operation::Other, 1, Task::closed(list_with_room)))?,
            Gathers::Chosen => self.apply(Operation::Other, 0, Task::closed(list_with_room))?,
            _ => self.push(Value::UNDEFINED)?,
        }
        let header = self.op(Op::Header { end: 0 })?;
        let next = self.op(Op::Next { base, end: 0 })?;
        if gathers == Gathers::Last {
            self.op(Op::Pop)?;
        }
        self.op(Op::Item { source, base })?;
        self.bind(self.height - 1, &variable)?;
        self.branch(
            Some(body),
            Position::inner(if gathers == Gathers::Last { usage } else { Use::Value }),
        )?;
        self.bindings.pop();
        self.slide(1)?;
        match gathers {
            Gathers::Last => {}
            Gathers::Results => self.apply(Operation::Collect, 2, Task::closed(collect))?,
            Gathers::Chosen => {
                self.apply(
                    Operation::IsTrue,
                    1,
                    Task::closed(|_, verdict| (verdict[0].as_bool() == Some(true)).into()),
                )?;
                let rejected = self.op(Op::Branch { otherwise: 0 })?;
                self.op(Op::Item { source, base })?;
                self.apply(Operation::Collect, 2, Task::closed(collect))?;
                self.land(rejected);
            }
            Gathers::Sum | Gathers::Product => {
                let adds = gathers == Gathers::Sum;
                self.op(round).and(self.op(count))?;
                self.apply(
                    if adds { Operation::Sum } else { Operation::Product },
                    4,
                    Task::closed(move |vm, operands| {
                        let (total, term) = (take(&mut operands[0]), take(&mut operands[1]));
                        match (operands[2].as_real() == Some(1.0), adds) {
                            (true, _) => term,
                            (_, true) => folds::plus(vm, total, term),
                            (_, false) => folds::times(vm, total, term),
                        }
                    }),
                )?;
            }
        }
        self.op(Op::Jump(header))?;
        [header, next].into_iter().for_each(|step| self.land(step));
        if let Gathers::Sum | Gathers::Product = gathers {
            let neutral = if gathers == Gathers::Sum { 0.0 } else { 1.0 };
            self.op(count)?;
            self.apply(
                Operation::Total(neutral),
                2,
                Task::closed(move |_, operands| {
                    if operands[1].as_real() == Some(0.0) {
                        neutral.into()
                    } else {
                        take(&mut operands[0])
                    }
                }),
            )?;
        }
        self.slide(4)
    }
}

fn list_with_room(_: &mut Vm, count: &mut [Value]) -> Value {
    let count = limits::list_length(count.first().and_then(Value::as_real).unwrap_or_default());
    Value::new_list(count, |_| {})
}

fn collect(_: &mut Vm, operands: &mut [Value]) -> Value {
    let (mut list, item) = (take(&mut operands[0]), take(&mut operands[1]));
    if let Some(List { items, .. }) = list.list_mut() {
        limits::check_list_length(items.len() + 1);
        if items.len() == items.capacity() {
            items.grow((2 * items.len()).clamp(16, MAX_LIST_LENGTH));
        }
        items.push(item);
    }
    list
}
