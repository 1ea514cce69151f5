//! Comparisons and logic. What cannot be decided stays as it is.

use std::cmp::Ordering;
use std::rc::Rc;

use super::define::{MANY, each, forms, pure};
use super::equality::{equal, order};
use super::operands::known;
use crate::machine::{Builtin, Machine, splice};
use crate::signal::{Flow, Signal};
use crate::value::{Expr, Scope};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("Equal", 2..=MANY, |machine, args| chain(machine, args, equal)),
    pure("NotEqual", 2..=MANY, |machine, args| {
        chain(machine, args, |machine, a, b| Ok(equal(machine, a, b)?.map(|same| !same)))
    }),
    each("Less", 2..=MANY, |machine, args| ordered(machine, args, Ordering::is_lt)),
    each("LessEqual", 2..=MANY, |machine, args| ordered(machine, args, Ordering::is_le)),
    each("Greater", 2..=MANY, |machine, args| ordered(machine, args, Ordering::is_gt)),
    each("GreaterEqual", 2..=MANY, |machine, args| ordered(machine, args, Ordering::is_ge)),
    forms("And", 0..=MANY, |machine, args, scope| connect(machine, "And", args, scope, false)),
    forms("Or", 0..=MANY, |machine, args, scope| connect(machine, "Or", args, scope, true)),
    each("Not", 1..=1, |_, args| Ok(Expr::Bool(!truth(&args[0])?))),
    each("Xor", 1..=MANY, |_, args| Ok(Expr::Bool(count_true(args)? % 2 == 1))),
    each("Nand", 1..=MANY, |_, args| Ok(Expr::Bool(count_true(args)? < args.len()))),
    each("Nor", 1..=MANY, |_, args| Ok(Expr::Bool(count_true(args)? == 0))),
    each("Equivalent", 2..=2, |_, args| Ok(Expr::Bool(count_true(args)? != 1))),
    each("Implies", 2..=2, |_, args| match args {
        [Expr::Bool(false), _] | [_, Expr::Bool(true)] => Ok(Expr::Bool(true)),
        _ => count_true(args).map(|_| Expr::Bool(false)),
    }),
    each("Boole", 1..=1, |_, args| count_true(args).map(Expr::from)),
];

fn ordered(machine: &mut Machine, args: &[Expr], holds: fn(Ordering) -> bool) -> Flow {
    chain(machine, args, |machine, a, b| {
        Ok(known(order(machine, a, b))?.map(|order| order.is_some_and(holds)))
    })
}

fn chain(
    machine: &mut Machine,
    args: &[Expr],
    relation: impl Fn(&mut Machine, &Expr, &Expr) -> Flow<Option<bool>>,
) -> Flow {
    let mut decided = true;
    for pair in args.windows(2) {
        match relation(machine, &pair[0], &pair[1])? {
            Some(false) => return Ok(Expr::Bool(false)),
            verdict => decided &= verdict.is_some(),
        }
    }
    if decided { Ok(Expr::Bool(true)) } else { Err(Signal::Stays) }
}

/// `And` and `Or`: the first operand that is `decisive` ends the evaluation.
fn connect(
    machine: &mut Machine,
    head: &str,
    args: &[Expr],
    scope: &Rc<Scope>,
    decisive: bool,
) -> Flow {
    let mut undecided = Vec::new();
    for arg in args {
        let mut values = Vec::new();
        splice(machine.eval(arg, scope)?, &mut values)?;
        for value in values {
            match known(truth(&value))? {
                Some(holds) if holds == decisive => return Ok(value),
                Some(_) => {}
                None => undecided.push(value),
            }
        }
    }
    Ok(match undecided.len() {
        0 => Expr::Bool(!decisive),
        1 => undecided.remove(0),
        _ => Expr::call(head, undecided),
    })
}

fn truth(value: &Expr) -> Flow<bool> {
    match value {
        Expr::Bool(holds) => Ok(*holds),
        _ => Err(Signal::unfit("boolean", value)),
    }
}

fn count_true(args: &[Expr]) -> Flow<usize> {
    args.iter().map(|arg| truth(arg).map(usize::from)).sum()
}
