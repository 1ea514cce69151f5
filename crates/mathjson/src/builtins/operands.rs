//! Arguments as the types that builtins need. A symbolic one signals that the call stays as it is.

use std::mem;

use num_bigint::BigInt;

use crate::constants;
use crate::limits::{check_elements, with_stack};
use crate::machine::{Machine, Run};
use crate::number::Number::{self, Float};
use crate::signal::{Flow, Signal};
use crate::value::Expr;

pub(super) fn number(value: &Expr) -> Flow<&Number> {
    match value {
        Expr::Number(number) => Ok(number),
        _ => Err(Signal::unfit("number", value)),
    }
}

/// Like `number`, but a constant expression such as the root of 2 is approximated.
pub(super) fn real(machine: &mut Machine, value: &Expr) -> Flow<Number> {
    if !value.is_symbolic() {
        return number(value).cloned();
    }
    match numerically(machine, |machine| approximate(machine, value))? {
        Expr::Number(number) => Ok(number),
        _ => Err(Signal::Stays),
    }
}

pub(super) fn integer(value: &Expr) -> Flow<BigInt> {
    number(value)?.to_integer().ok_or_else(|| Signal::wrong_type("integer", value))
}

/// An index or a count.
pub(super) fn small(value: &Expr) -> Flow<i64> {
    let whole = integer(value)?;
    Ok(i64::try_from(&whole).unwrap_or(if whole < BigInt::ZERO { -i64::MAX } else { i64::MAX }))
}

pub(super) fn at_least(least: usize, value: &Expr) -> Flow<usize> {
    let wanted = if least == 0 { "non-negative integer" } else { "positive integer" };
    let count = usize::try_from(small(value)?).ok().filter(|&count| count >= least);
    count.ok_or_else(|| Signal::wrong_type(wanted, value))
}

pub(super) fn collection(value: &Expr) -> Flow<&[Expr]> {
    value.items().ok_or_else(|| Signal::unfit("collection", value))
}

/// A collection whose items have an order.
pub(super) fn indexed(value: &Expr) -> Flow<&[Expr]> {
    let items = value.args_of("List").or(value.args_of("Tuple"));
    items.ok_or_else(|| Signal::unfit("indexed_collection", value))
}

/// The arguments, with the items of a collection in place of it.
pub(super) fn spread(args: &[Expr]) -> Flow<Vec<&Expr>> {
    let (mut items, mut pending) = (Vec::new(), Vec::from_iter(args.iter().rev()));
    while let Some(arg) = pending.pop() {
        check_elements(arg.weight())?;
        match arg.items() {
            Some(inner) => pending.extend(inner.iter().rev()),
            None => items.push(arg),
        }
    }
    Ok(items)
}

/// `None` in place of the signal that the call stays.
pub(super) fn known<T>(result: Flow<T>) -> Flow<Option<T>> {
    match result {
        Err(Signal::Stays) => Ok(None),
        result => result.map(Some),
    }
}

pub(super) fn numerically(
    machine: &mut Machine,
    compute: impl FnOnce(&mut Machine) -> Flow,
) -> Flow {
    let outer = mem::replace(&mut machine.numeric, true);
    let result = compute(machine);
    machine.numeric = outer;
    result
}

/// Replaces the exact parts of a value with floats, and computes what then can be computed.
pub(super) fn approximate(machine: &mut Machine, value: &Expr) -> Flow {
    machine.check_stop()?;
    check_elements(value.weight())?;
    match value {
        Expr::Number(exact @ Number::Exact(_)) => Ok(exact.approximated().into()),
        Expr::Call(call) if value.args_of("Hold").is_none() => {
            let each = |arg| with_stack(|| approximate(machine, arg));
            let args = call.args.iter().map(each).collect::<Flow<Vec<_>>>()?;
            match machine.builtin(&call.head).map(|builtin| builtin.run) {
                Some(Run::Each(_) | Run::Pure(_)) => machine.invoke(&call.head, args),
                _ => Ok(Expr::apply(call.head.clone(), args, None)),
            }
        }
        _ => Ok(constants::approximation(value).map_or_else(|| value.clone(), |x| Float(x).into())),
    }
}
