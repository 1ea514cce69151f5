//! The table of built-in functions. Each module of the first group has the manual page of its name.

mod arithmetic;
mod collections;
mod control;
mod dictionaries;
mod functions;
mod integers;
mod lists;
mod logic;
mod numeric;
mod searching;
mod sets;
mod statistics;
mod strings;

mod body;
mod condition;
mod define;
mod elements;
mod equality;
mod operands;
mod primes;

use crate::machine::{Builtin, Table};

pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    [
        control::BUILTINS,
        functions::BUILTINS,
        arithmetic::BUILTINS,
        integers::BUILTINS,
        numeric::BUILTINS,
        statistics::BUILTINS,
        logic::BUILTINS,
        collections::BUILTINS,
        lists::BUILTINS,
        searching::BUILTINS,
        sets::BUILTINS,
        dictionaries::BUILTINS,
        strings::BUILTINS,
    ]
    .into_iter()
    .flatten()
}

pub(crate) fn table() -> Table {
    all().map(|builtin| (builtin.name, builtin)).collect()
}
