//! The loop that `forall`, `apply`, `select`, `sum` and their kin share.

use std::rc::Rc;

use cindyscript_syntax::{Expr, Operator};

use crate::compile::{Eval, Form, Operand, Use};
use crate::hot::{Gathers, Loop};
use crate::ops::lists::Range;
use crate::value::{Key, Record, Value};
use crate::vm::{Code, Variable, Vm};

/// The arguments `(source, body)`, `(source, item, body)` or `(source, item, key, body)`.
pub(super) struct Traversal {
    source: Operand,
    /// The end of `from..to`, in which case `source` is its start.
    range_end: Option<Operand>,
    item: Rc<Variable>,
    pub(super) key: Option<Rc<Variable>>,
    pub(super) body: Code,
    hot: Option<Loop>,
}

/// What a traversal runs over.
pub(super) enum Source {
    Range(Range),
    List(Value),
    /// A dictionary, and the keys that it had at the start.
    Entries(Value, Vec<Key>, Yields),
    /// A value that has no items.
    Other(Value),
}

pub(super) enum Yields {
    Values,
    Keys,
    Pairs,
}

impl Traversal {
    pub(super) fn new(form: &mut Form, usage: Use, gathers: Gathers) -> Self {
        let arity = form.arity();
        let (source, range_end) = match form.compiler.tree()[form.syntax.args[0]] {
            Expr::Binary(Operator::Range, from, to) => {
                (form.compiler.operand(from), Some(form.compiler.operand(to)))
            }
            _ => (form.arg(0), None),
        };
        let item = form.run_variable((arity > 2).then_some(1));
        let key = if arity > 3 { form.variable(2) } else { None };
        let body = form.compiler.body(form.syntax.args[arity - 1], usage).into();
        let hot = (arity < 4).then(|| Loop::new(form, gathers));
        Self { source, range_end, item, key, body, hot }
    }

    /// What all rounds gather, if the loop is hot and has run them.
    #[inline(always)]
    pub(super) fn run_hot(&self, vm: &mut Vm, source: &Source) -> Option<Value> {
        let rounds = u32::try_from(source.len()).unwrap_or(u32::MAX);
        let hot = self.hot.as_ref().filter(|hot| hot.warm(vm, rounds))?;
        let first = match source {
            Source::Range(range) => range.at(0),
            Source::List(list) => list.clone(),
            _ => return None,
        };
        hot.run(vm, first, 1.0, source.len() as f64)
    }

    #[inline]
    pub(super) fn source(&self, vm: &mut Vm) -> Source {
        let value = self.source.eval(vm);
        if let Some(end) = &self.range_end {
            return Range::new(&value, &end.eval(vm))
                .map_or(Source::Other(Value::UNDEFINED), Source::Range);
        }
        let value = vm.plain(value);
        match value.as_record().map(|record| record.borrow().keys()) {
            Some(keys) => Source::Entries(value, keys, Yields::Values),
            None if value.as_list().is_some() => Source::List(value),
            None => Source::Other(value),
        }
    }

    /// Evaluates the body for each item, and hands its position and the result to `collect`.
    #[inline(always)]
    pub(super) fn each(
        &self,
        vm: &mut Vm,
        source: &Source,
        mut collect: impl FnMut(&mut Vm, usize, Value),
    ) {
        let mut step = |vm: &mut Vm, index: usize, item: Value| {
            let result = self.evaluate_for(vm, item);
            collect(vm, index, result);
        };
        let mut run = |vm: &mut Vm| match (source, &self.key) {
            (Source::Range(range), None) => {
                (0..range.length).for_each(|index| step(vm, index, range.at(index)));
            }
            (Source::List(list), None) => {
                for (index, item) in list.items().unwrap_or_default().iter().enumerate() {
                    step(vm, index, item.clone());
                }
            }
            _ => {
                for index in 0..source.len() {
                    let Some(item) = source.item(vm, index) else { continue };
                    if let Some(key) = &self.key {
                        key.set(source.key(index));
                    }
                    step(vm, index, item);
                }
            }
        };
        let key = self.key.as_ref().unwrap_or(&self.item);
        vm.with_run_variable(key, |vm| vm.with_run_variable(&self.item, &mut run));
    }

    #[inline(always)]
    fn evaluate_for(&self, vm: &mut Vm, item: Value) -> Value {
        self.item.set(item);
        vm.watch.check();
        self.body.eval(vm)
    }
}

impl Source {
    pub(super) fn if_list(self) -> Option<Self> {
        matches!(self, Self::Range(_) | Self::List(_)).then_some(self)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Range(range) => range.length,
            Self::List(list) => list.items().map_or(0, <[Value]>::len),
            Self::Entries(_, keys, _) => keys.len(),
            Self::Other(_) => 0,
        }
    }

    /// `None` for an entry that the loop itself has removed.
    #[inline(always)]
    pub(super) fn item(&self, vm: &mut Vm, index: usize) -> Option<Value> {
        match self {
            Self::Range(range) => Some(range.at(index)),
            Self::List(list) => list.items()?.get(index).cloned(),
            Self::Entries(record, keys, yields) => entry(vm, record, &keys[index], yields),
            Self::Other(_) => None,
        }
    }

    fn key(&self, index: usize) -> Value {
        match self {
            Self::Entries(_, keys, _) => keys[index].clone().into(),
            _ => (index + 1).into(),
        }
    }
}

fn entry(vm: &mut Vm, record: &Value, key: &Key, yields: &Yields) -> Option<Value> {
    let value = record.as_record()?.borrow().get(key)?.clone();
    Some(match yields {
        Yields::Values => value,
        Yields::Keys => key.clone().into(),
        Yields::Pairs => {
            let mut pair = Record::default();
            pair.insert(vm.key("key"), key.clone().into());
            pair.insert(vm.key("value"), value);
            pair.into()
        }
    })
}
