//! Comparisons and logic. `None` stands for "cannot be decided", and the call then stays as it is.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::numeric::{constant, is_mathematical, real};
use super::{Builtin, MANY, forms, values};
use crate::expr::{Call, Expr};
use crate::machine::{Flow, Machine, Signal};
use crate::scope::Scope;

pub(super) const BUILTINS: &[Builtin] = &[
    values("Equal", 2..=MANY, |machine, args| chain(machine, "Equal", args, equal)),
    values("NotEqual", 2..=MANY, |machine, args| {
        chain(
            machine,
            "NotEqual",
            args,
            |machine, a, b| Ok(equal(machine, a, b)?.map(|same| !same)),
        )
    }),
    values("Less", 2..=MANY, |machine, args| ordered(machine, "Less", args, Ordering::is_lt)),
    values("LessEqual", 2..=MANY, |machine, args| {
        ordered(machine, "LessEqual", args, Ordering::is_le)
    }),
    values("Greater", 2..=MANY, |machine, args| ordered(machine, "Greater", args, Ordering::is_gt)),
    values("GreaterEqual", 2..=MANY, |machine, args| {
        ordered(machine, "GreaterEqual", args, Ordering::is_ge)
    }),
    forms("And", 0..=MANY, |machine, args, scope| connect(machine, "And", args, scope, false)),
    forms("Or", 0..=MANY, |machine, args, scope| connect(machine, "Or", args, scope, true)),
    values("Not", 1..=1, |_, args| {
        Ok(truth(&args[0])?.map_or_else(|| Expr::call("Not", args), |holds| Expr::Bool(!holds)))
    }),
];

pub(super) fn equal(machine: &mut Machine, left: &Expr, right: &Expr) -> Flow<Option<bool>> {
    let mut verdict = Some(true);
    let mut walk = Walk::default();
    let mut next = Some((left, right));
    while let Some((a, b)) = next {
        machine.check_stop()?;
        match (a, b) {
            (Expr::Call(x), Expr::Call(y)) if !a.is_symbolic() && !b.is_symbolic() => {
                if !walk.descend(x, y) {
                    return Ok(Some(false));
                }
            }
            _ => match equal_elements(machine, a, b)? {
                Some(true) => {}
                Some(false) => return Ok(Some(false)),
                None => verdict = None,
            },
        }
        next = walk.pending.pop();
    }
    Ok(verdict)
}

/// Compares two values of which at most one is a list.
fn equal_elements(machine: &mut Machine, a: &Expr, b: &Expr) -> Flow<Option<bool>> {
    if !a.is_symbolic() && !b.is_symbolic() {
        return Ok(Some(same_leaf(a, b)));
    }
    if same_form(machine, a, b)? {
        return Ok(Some(true));
    }
    let mut settle = |value: &Expr| -> Flow<Option<Expr>> {
        Ok(match value {
            _ if !value.is_symbolic() => Some(value.clone()),
            Expr::Call(call) if is_mathematical(&call.head) => {
                real(machine, value)?.map(Expr::from)
            }
            _ if constant(value).is_some() => real(machine, value)?.map(Expr::from),
            _ => None,
        })
    };
    Ok(settle(a)?.zip(settle(b)?).map(|(a, b)| same_leaf(&a, &b)))
}

fn same_form(machine: &Machine, left: &Expr, right: &Expr) -> Flow<bool> {
    let mut walk = Walk::default();
    walk.pending.push((left, right));
    while let Some(pair) = walk.pending.pop() {
        machine.check_stop()?;
        let same = match pair {
            (Expr::Call(x), Expr::Call(y)) => walk.descend(x, y),
            (a, b) => same_leaf(a, b),
        };
        if !same {
            return Ok(false);
        }
    }
    Ok(true)
}

fn same_leaf(a: &Expr, b: &Expr) -> bool {
    match (a, b) {
        (Expr::Number(x), Expr::Number(y)) => x.compare_loosely(y) == Some(Ordering::Equal),
        (Expr::Bool(x), Expr::Bool(y)) => x == y,
        (Expr::Nothing, Expr::Nothing) => true,
        (Expr::String(x), Expr::String(y)) | (Expr::Symbol(x), Expr::Symbol(y)) => x == y,
        (Expr::Closure(x), Expr::Closure(y)) => Rc::ptr_eq(x, y),
        _ => false,
    }
}

/// Goes through two values side by side, without recursion, and through shared parts only once.
#[derive(Default)]
struct Walk<'a> {
    pending: Vec<(&'a Expr, &'a Expr)>,
    seen: FxHashSet<(*const Call, *const Call)>,
}

impl<'a> Walk<'a> {
    /// False if the calls differ in length.
    fn descend(&mut self, x: &'a Rc<Call>, y: &'a Rc<Call>) -> bool {
        if x.args.len() != y.args.len() {
            return false;
        }
        let is_shared = Rc::strong_count(x) > 1 || Rc::strong_count(y) > 1;
        if !Rc::ptr_eq(x, y) && (!is_shared || self.seen.insert((Rc::as_ptr(x), Rc::as_ptr(y)))) {
            self.pending.extend(x.args.iter().zip(&y.args).rev());
            self.pending.push((&x.head, &y.head));
        }
        true
    }
}

fn ordered(
    machine: &mut Machine,
    head: &str,
    args: Vec<Expr>,
    holds: fn(Ordering) -> bool,
) -> Flow {
    chain(machine, head, args, |machine, a, b| {
        Ok(match (a, b) {
            (Expr::String(x), Expr::String(y)) => Some(holds(x.cmp(y))),
            _ => (real(machine, a)?.zip(real(machine, b)?))
                .map(|(x, y)| x.compare_loosely(&y).is_some_and(holds)),
        })
    })
}

fn chain(
    machine: &mut Machine,
    head: &str,
    args: Vec<Expr>,
    relation: impl Fn(&mut Machine, &Expr, &Expr) -> Flow<Option<bool>>,
) -> Flow {
    let mut decided = true;
    for pair in args.windows(2) {
        match relation(machine, &pair[0], &pair[1])? {
            Some(false) => return Ok(Expr::Bool(false)),
            verdict => decided &= verdict.is_some(),
        }
    }
    Ok(if decided { Expr::Bool(true) } else { Expr::call(head, args) })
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
        let value = machine.eval(arg, scope)?;
        match truth(&value)? {
            Some(holds) if holds == decisive => return Ok(value),
            Some(_) => {}
            None => undecided.push(value),
        }
    }
    Ok(match undecided.len() {
        0 => Expr::Bool(!decisive),
        1 => undecided.remove(0),
        _ => Expr::call(head, undecided),
    })
}

fn truth(value: &Expr) -> Flow<Option<bool>> {
    match value {
        Expr::Bool(holds) => Ok(Some(*holds)),
        _ if value.is_symbolic() => Ok(None),
        _ => Err(Signal::wrong_type("boolean", value)),
    }
}
