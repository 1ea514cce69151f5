//! Approximation: `N`, the constants, and the functions whose values are irrational.

use std::f64::consts;
use std::mem;
use std::rc::Rc;

use super::{Builtin, Run, arithmetic, forms, values};
use crate::expr::Expr;
use crate::limits::{check_elements, with_stack};
use crate::machine::{Flow, Machine, Signal};
use crate::number::Number::{self, Float, Small};
use crate::scope::Scope;

pub(super) const BUILTINS: &[Builtin] = &[
    forms("N", 1..=1, n),
    values("Sin", 1..=1, |machine, args| elementary(machine, "Sin", args, libm::sin, (0, 0))),
    values("Cos", 1..=1, |machine, args| elementary(machine, "Cos", args, libm::cos, (0, 1))),
    values("Tan", 1..=1, |machine, args| elementary(machine, "Tan", args, libm::tan, (0, 0))),
    values("Exp", 1..=1, |machine, args| elementary(machine, "Exp", args, libm::exp, (0, 1))),
    values("Ln", 1..=1, |machine, args| elementary(machine, "Ln", args, libm::log, (1, 0))),
];

pub(crate) fn constant(expr: &Expr) -> Option<f64> {
    match expr.name()? {
        "Pi" => Some(consts::PI),
        "ExponentialE" => Some(consts::E),
        _ => None,
    }
}

/// An argument that must be a number. `None` if it is symbolic.
pub(super) fn number(value: &Expr) -> Flow<Option<&Number>> {
    match value {
        Expr::Number(number) => Ok(Some(number)),
        _ if value.is_symbolic() => Ok(None),
        _ => Err(Signal::wrong_type("number", value)),
    }
}

/// Like `number`, but a constant expression such as the root of 2 is approximated.
pub(super) fn real(machine: &mut Machine, value: &Expr) -> Flow<Option<Number>> {
    if let Some(number) = number(value)? {
        return Ok(Some(number.clone()));
    }
    Ok(match numerically(machine, |machine| approximate(machine, value))? {
        Expr::Number(number) => Some(number),
        _ => None,
    })
}

/// Whether a call with this head has a number as its value.
pub(super) fn is_mathematical(head: &Expr) -> bool {
    mathematical(head).is_some()
}

fn mathematical(head: &Expr) -> Option<&'static Builtin> {
    let name = head.name()?;
    arithmetic::BUILTINS.iter().chain(BUILTINS).find(|builtin| builtin.name == name)
}

fn n(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    numerically(machine, |machine| {
        let value = machine.eval(&args[0], scope)?;
        approximate(machine, &value)
    })
}

fn numerically(machine: &mut Machine, compute: impl FnOnce(&mut Machine) -> Flow) -> Flow {
    let outer = mem::replace(&mut machine.numeric, true);
    let result = compute(machine);
    machine.numeric = outer;
    result
}

/// Replaces the exact parts of a value with floats, and computes what then can be computed.
fn approximate(machine: &mut Machine, value: &Expr) -> Flow {
    machine.check_stop()?;
    check_elements(value.weight())?;
    match value {
        Expr::Number(exact @ Number::Exact(_)) => Ok(Float(exact.to_f64()).into()),
        Expr::Call(call) => {
            let each = |arg| with_stack(|| approximate(machine, arg));
            let args = call.args.iter().map(each).collect::<Flow<Vec<_>>>()?;
            match mathematical(&call.head).map(|builtin| builtin.run) {
                Some(Run::Values(run)) => run(machine, args),
                _ => Ok(Expr::apply(call.head.clone(), args, None)),
            }
        }
        _ => Ok(constant(value).map_or_else(|| value.clone(), |x| Float(x).into())),
    }
}

/// `exact` is the one rational argument at which the function has a rational value, and that value.
fn elementary(
    machine: &Machine,
    head: &str,
    args: Vec<Expr>,
    function: fn(f64) -> f64,
    exact: (i64, i64),
) -> Flow {
    let value = match number(&args[0])? {
        Some(Small(n)) if *n == exact.0 => Some(Small(exact.1)),
        Some(x) if machine.numeric || x.is_float() => {
            let y = function(x.to_f64());
            (!y.is_nan() || x.to_f64().is_nan()).then_some(Float(y))
        }
        _ => None,
    };
    Ok(value.map_or_else(|| Expr::call(head, args), Expr::from))
}
