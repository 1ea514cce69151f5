//! The rows of the table of builtins. [`Run`] explains their kinds.

use std::ops::RangeInclusive;

use crate::machine::{Builtin, OnForms, OnOperands, OnValues, Run};

pub(super) const MANY: usize = usize::MAX;

type Arity = RangeInclusive<usize>;

pub(super) const fn values(name: &'static str, arity: Arity, run: OnValues) -> Builtin {
    Builtin { name, arity, run: Run::Values(run) }
}

pub(super) const fn forms(name: &'static str, arity: Arity, run: OnForms) -> Builtin {
    Builtin { name, arity, run: Run::Forms(run) }
}

pub(super) const fn pure(name: &'static str, arity: Arity, run: OnOperands) -> Builtin {
    Builtin { name, arity, run: Run::Pure(run) }
}

pub(super) const fn each(name: &'static str, arity: Arity, run: OnOperands) -> Builtin {
    Builtin { name, arity, run: Run::Each(run) }
}

pub(super) const fn higher(
    name: &'static str,
    arity: Arity,
    place: usize,
    run: OnOperands,
) -> Builtin {
    Builtin { name, arity, run: Run::Higher(place, run) }
}
