//! The table of built-in functions. Each module has the manual page of its name.

mod arithmetic;
mod collections;
mod control;
mod functions;
mod logic;
mod numeric;

mod body;
mod elements;

use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::expr::Expr;
use crate::machine::{Flow, Machine, Signal};
use crate::scope::Scope;
pub(crate) use numeric::constant;

pub(crate) type Table = FxHashMap<&'static str, &'static Builtin>;

pub(crate) struct Builtin {
    pub name: &'static str,
    /// The function may rely on getting this many arguments.
    arity: RangeInclusive<usize>,
    pub run: Run,
}

#[derive(Clone, Copy)]
pub(crate) enum Run {
    /// Gets its arguments evaluated.
    Values(OnValues),
    /// Evaluates its arguments itself, if and when it needs them.
    Forms(OnForms),
}

type OnValues = fn(&mut Machine, Vec<Expr>) -> Flow;
type OnForms = fn(&mut Machine, &[Expr], &Rc<Scope>) -> Flow;

const MANY: usize = usize::MAX;

pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    [
        control::BUILTINS,
        functions::BUILTINS,
        arithmetic::BUILTINS,
        numeric::BUILTINS,
        logic::BUILTINS,
        collections::BUILTINS,
    ]
    .into_iter()
    .flatten()
}

pub(crate) fn table() -> Table {
    all().map(|builtin| (builtin.name, builtin)).collect()
}

pub(crate) fn wrong_count(name: &str, too_few: bool) -> Signal {
    let code = if too_few { "missing-argument" } else { "unexpected-argument" };
    Signal::error(code, [Expr::Symbol(name.into())])
}

impl Builtin {
    pub fn check_count(&self, count: usize) -> Flow<()> {
        if self.arity.contains(&count) {
            Ok(())
        } else {
            Err(wrong_count(self.name, count < *self.arity.start()))
        }
    }
}

const fn values(name: &'static str, arity: RangeInclusive<usize>, run: OnValues) -> Builtin {
    Builtin { name, arity, run: Run::Values(run) }
}

const fn forms(name: &'static str, arity: RangeInclusive<usize>, run: OnForms) -> Builtin {
    Builtin { name, arity, run: Run::Forms(run) }
}
