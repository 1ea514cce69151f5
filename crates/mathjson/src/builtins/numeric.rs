//! Approximation: `N`, and the functions whose values are irrational.

use std::rc::Rc;

use num_bigint::BigInt;

use super::define::{each, forms};
use super::operands::{approximate, at_least, known, number, numerically, real};
use crate::machine::{Builtin, Machine};
use crate::number::Number::{self, Float, Small};
use crate::signal::{Flow, Signal};
use crate::value::{Expr, Scope};

pub(super) const BUILTINS: &[Builtin] = &[
    forms("N", 1..=2, n),
    each("Sin", 1..=1, |machine, args| periodic(machine, &args[0], sin)),
    each("Cos", 1..=1, |machine, args| periodic(machine, &args[0], cos)),
    each("Tan", 1..=1, |machine, args| periodic(machine, &args[0], |x| sin(x) / cos(x))),
    each("Cot", 1..=1, |machine, args| periodic(machine, &args[0], |x| cos(x) / sin(x))),
    each("Sec", 1..=1, |machine, args| periodic(machine, &args[0], |x| 1.0 / cos(x))),
    each("Csc", 1..=1, |machine, args| periodic(machine, &args[0], |x| 1.0 / sin(x))),
    each("Arcsin", 1..=1, |machine, args| angle(machine, args, |x| libm::asin(x[0]))),
    each("Arccos", 1..=1, |machine, args| angle(machine, args, |x| libm::acos(x[0]))),
    each("Arctan", 1..=1, |machine, args| angle(machine, args, |x| libm::atan(x[0]))),
    each("Arctan2", 2..=2, |machine, args| angle(machine, args, |x| libm::atan2(x[0], x[1]))),
    each("Degrees", 1..=1, |machine, args| {
        times_pi(machine, number(&args[0])?.divide(&Small(180))?)
    }),
    each("Sinh", 1..=1, |machine, args| elementary(machine, &args[0], libm::sinh, (0, 0))),
    each("Cosh", 1..=1, |machine, args| elementary(machine, &args[0], libm::cosh, (0, 1))),
    each("Tanh", 1..=1, |machine, args| elementary(machine, &args[0], libm::tanh, (0, 0))),
    each("Arsinh", 1..=1, |machine, args| elementary(machine, &args[0], libm::asinh, (0, 0))),
    each("Arcosh", 1..=1, |machine, args| elementary(machine, &args[0], libm::acosh, (1, 0))),
    each("Artanh", 1..=1, |machine, args| elementary(machine, &args[0], libm::atanh, (0, 0))),
    each("Exp", 1..=1, |machine, args| match &args[0] {
        Expr::Number(Small(1)) => constant(machine, "ExponentialE"),
        x => elementary(machine, x, libm::exp, (0, 1)),
    }),
    each("Ln", 1..=2, |machine, args| match args {
        [x, base] => logarithm(machine, x, base),
        _ if args[0].name() == Some("ExponentialE") => Ok(1.into()),
        _ => logarithm(machine, &args[0], &Expr::Symbol("ExponentialE".into())),
    }),
    each("Log", 1..=2, |machine, args| {
        logarithm(machine, &args[0], args.get(1).unwrap_or(&10.into()))
    }),
    each("Lg", 1..=1, |machine, args| logarithm(machine, &args[0], &10.into())),
    each("Log10", 1..=1, |machine, args| logarithm(machine, &args[0], &10.into())),
    each("Lb", 1..=1, |machine, args| logarithm(machine, &args[0], &2.into())),
    each("Log2", 1..=1, |machine, args| logarithm(machine, &args[0], &2.into())),
    each("Chop", 1..=1, |_, args| {
        let order = number(&args[0])?.compare_loosely(&Small(0));
        Ok(if order.is_some_and(|it| it.is_eq()) { 0.into() } else { args[0].clone() })
    }),
];

/// The digits that every float has.
const DIGITS: usize = 15;

fn n(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let value = numerically(machine, |machine| {
        let value = machine.eval(&args[0], scope)?;
        approximate(machine, &value)
    })?;
    let Some(digits) = args.get(1) else { return Ok(value) };
    let digits = machine.eval(digits, scope)?;
    match (&value, known(at_least(1, &digits))?) {
        (Expr::Number(x), Some(count @ ..=DIGITS)) if !x.is_beyond_floats() => {
            let rounded = format!("{:.*e}", count - 1, x.to_f64());
            Ok(Float(rounded.parse().unwrap_or(f64::NAN)).into())
        }
        _ => Ok(Expr::call("N", vec![args[0].clone(), digits])),
    }
}

fn constant(machine: &mut Machine, name: &str) -> Flow {
    let symbol = Expr::Symbol(name.into());
    if machine.numeric { approximate(machine, &symbol) } else { Ok(symbol) }
}

fn times_pi(machine: &mut Machine, factor: Number) -> Flow {
    if factor.is_zero() {
        return Ok(0.into());
    }
    let pi = constant(machine, "Pi")?;
    machine.compute("Multiply", vec![factor.into(), pi])
}

/// `exact` is the one rational argument at which the function has a rational value, and that value.
fn elementary(machine: &Machine, x: &Expr, function: fn(f64) -> f64, exact: (i64, i64)) -> Flow {
    match number(x)? {
        Small(n) if *n == exact.0 => Ok(Small(exact.1).into()),
        x if (machine.numeric || x.is_float()) && !x.is_beyond_floats() => {
            float(function(x.to_f64()), x)
        }
        _ => Err(Signal::Stays),
    }
}

/// A result that is not real stays as it is.
fn float(y: f64, x: &Number) -> Flow {
    if y.is_nan() && !x.to_f64().is_nan() { Err(Signal::Stays) } else { Ok(Float(y).into()) }
}

/// The float that is nearest to a multiple of π stands for it, so the sine is 0 there.
fn sin(x: f64) -> f64 {
    without_noise(libm::sin(x), x)
}

fn cos(x: f64) -> f64 {
    without_noise(libm::cos(x), x)
}

fn without_noise(y: f64, x: f64) -> f64 {
    if y.abs() <= (x.abs() * f64::EPSILON).min(1e-12) { 0.0 } else { y }
}

/// The rational `q` of an expression `q π`.
fn multiple_of_pi(x: &Expr) -> Option<Number> {
    let (mut factor, mut rest) = (Small(1), x);
    while let Expr::Call(call) = rest {
        (factor, rest) = match (call.head.name()?, &call.args[..]) {
            ("Multiply", [Expr::Number(q), inner]) => (factor.multiply(q).ok()?, inner),
            ("Divide", [inner, Expr::Number(q)]) if !q.is_zero() => (factor.divide(q).ok()?, inner),
            ("Negate", [inner]) => (factor.negate().ok()?, inner),
            _ => return None,
        };
    }
    (rest.name() == Some("Pi")).then_some(factor)
}

fn periodic(machine: &mut Machine, x: &Expr, function: fn(f64) -> f64) -> Flow {
    let turns = match x {
        Expr::Number(Small(0)) => Small(0),
        _ if let Some(factor) = multiple_of_pi(x) => factor.modulo(&Small(2))?,
        _ => return elementary(machine, x, function, (0, 0)),
    };
    let y = function(turns.to_f64() * std::f64::consts::PI);
    if y.is_infinite() {
        return Err(Signal::error("division-by-zero", []));
    }
    if turns.is_float() {
        return Ok(Float(y).into());
    }
    // At multiples of 30° and 45°, each value is a rational multiple of the root of 1, 2 or 3.
    let twelfths = turns.multiply(&Small(12))?.to_i64().filter(|n| n % 2 == 0 || n % 3 == 0);
    twelfths.ok_or(Signal::Stays)?;
    for radicand in 1..=3 {
        let sixths = y * 6.0 / f64::from(radicand).sqrt();
        if (sixths - sixths.round()).abs() < 1e-9 {
            let factor = Small(sixths.round() as i64).divide(&Small(6))?;
            let root = machine.compute("Sqrt", vec![Small(radicand.into()).into()])?;
            return machine.compute("Multiply", vec![factor.into(), root]);
        }
    }
    Err(Signal::Stays)
}

/// An inverse function. For exact arguments it knows the multiples of 15°.
fn angle(machine: &mut Machine, args: &[Expr], function: fn(&[f64]) -> f64) -> Flow {
    let numbers = args.iter().map(|arg| number(arg).cloned()).collect::<Flow<Vec<_>>>()?;
    let floats: Vec<_> = numbers.iter().map(Number::to_f64).collect();
    let y = function(&floats);
    if machine.numeric || numbers.iter().any(Number::is_float) {
        return float(y, &numbers[0]);
    }
    // No other rational arguments give a rational multiple of π.
    let is_special = match &numbers[..] {
        [a, b] => {
            a.is_zero() || b.is_zero() || a.abs()?.compare(&b.abs()?).is_some_and(|it| it.is_eq())
        }
        _ => matches!(numbers[0].multiply(&Small(2))?.to_i64(), Some(-2..=2)),
    };
    let twelfths = y * 12.0 / std::f64::consts::PI;
    if is_special && (twelfths - twelfths.round()).abs() < 1e-9 {
        return times_pi(machine, Small(twelfths.round() as i64).divide(&Small(12))?);
    }
    Err(Signal::Stays)
}

fn logarithm(machine: &mut Machine, x: &Expr, base: &Expr) -> Flow {
    let (x, b) = (number(x)?, real(machine, base)?);
    if x.is_negative() || b.is_negative() || b.is_zero() || b.ln() == 0.0 {
        return Err(Signal::Stays);
    }
    let y = match b.to_i64() {
        Some(2) if !x.is_beyond_floats() => libm::log2(x.to_f64()),
        Some(10) if !x.is_beyond_floats() => libm::log10(x.to_f64()),
        _ => x.ln() / b.ln(),
    };
    if matches!(x, Small(1)) {
        return Ok(0.into());
    }
    if !x.is_float() && !b.is_float() && y.is_finite() {
        // The float only suggests the exponent. The exact power confirms it.
        for denominator in 1..=12 {
            let numerator = y * f64::from(denominator);
            if (numerator - numerator.round()).abs() < 1e-6 {
                let guess =
                    Number::fraction(BigInt::from(numerator.round() as i64), denominator.into())?;
                if b.power(&guess)?
                    .is_some_and(|power| power.compare(x).is_some_and(|it| it.is_eq()))
                {
                    return Ok(guess.into());
                }
            }
        }
    }
    let is_inexact = x.is_float() || matches!(base, Expr::Number(Float(_)));
    if machine.numeric || is_inexact || x.is_zero() { float(y, x) } else { Err(Signal::Stays) }
}
