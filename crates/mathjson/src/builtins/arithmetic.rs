//! Exact arithmetic.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::define::{MANY, each, pure};
use super::operands::{known, number, real, spread};
use crate::Error;
use crate::limits::check_elements;
use crate::machine::{Builtin, Machine};
use crate::number::Number::{self, Float, Small};
use crate::signal::{Flow, Signal};
use crate::value::Expr;

pub(super) const BUILTINS: &[Builtin] = &[
    each("Add", 0..=MANY, |machine, args| Total::sum().of(machine, args)),
    each("Multiply", 0..=MANY, |machine, args| Total::product().of(machine, args)),
    each("Subtract", 1..=MANY, subtract),
    each("Negate", 1..=1, |_, args| Ok(number(&args[0])?.negate()?.into())),
    each("Divide", 2..=2, |machine, args| division(machine, args, Number::divide)),
    each("Rational", 1..=2, |machine, args| match args {
        [only] => Ok(parts(only).and_then(|(a, b)| Ok(Number::fraction(a, b)?))?.into()),
        _ => division(machine, args, Number::divide),
    }),
    each("Numerator", 1..=1, |_, args| exact_part(&args[0], |(numerator, _)| numerator)),
    each("Denominator", 1..=1, |_, args| exact_part(&args[0], |(_, denominator)| denominator)),
    each("Mod", 2..=2, |machine, args| division(machine, args, Number::modulo)),
    each("Remainder", 2..=2, |machine, args| {
        let half_up = |a: &Number, b: &Number| {
            let nearest = a.divide(b)?.add(&Small(1).divide(&Small(2))?)?.floor()?;
            a.subtract(&nearest.multiply(b)?)
        };
        division(machine, args, half_up)
    }),
    each("Power", 2..=2, |machine, args| power(machine, &args[0], number(&args[1])?)),
    each("Square", 1..=1, |machine, args| power(machine, &args[0], &Small(2))),
    each("Sqrt", 1..=1, |machine, args| root(machine, &args[0], &Small(2))),
    each("Root", 2..=2, |machine, args| root(machine, &args[0], number(&args[1])?)),
    each("Hypot", 2..=2, |machine, args| {
        let (x, y) = (number(&args[0])?, number(&args[1])?);
        machine.compute("Sqrt", vec![x.multiply(x)?.add(&y.multiply(y)?)?.into()])
    }),
    each("Abs", 1..=1, |machine, args| match real(machine, &args[0])?.is_negative() {
        true if let Some([inner]) = args[0].args_of("Negate") => Ok(inner.clone()),
        true => machine.compute("Negate", args.to_vec()),
        false => Ok(args[0].clone()),
    }),
    each("Sign", 1..=1, |machine, args| {
        let order = sign(machine, &args[0])?;
        Ok(order.map_or(Float(f64::NAN), |order| Small(order as i64)).into())
    }),
    each("Floor", 1..=1, |machine, args| rounding(machine, &args[0], Number::floor)),
    each("Ceil", 1..=1, |machine, args| rounding(machine, &args[0], Number::ceil)),
    each("Round", 1..=2, round),
    each("Truncate", 1..=1, |machine, args| {
        rounding(machine, &args[0], |x| if x.is_negative() { x.ceil() } else { x.floor() })
    }),
    pure("Min", 1..=MANY, |machine, args| extreme(machine, "Min", args, Ordering::Less)),
    pure("Max", 1..=MANY, |machine, args| extreme(machine, "Max", args, Ordering::Greater)),
    each("Clamp", 3..=3, |machine, args| {
        args.iter().try_for_each(|arg| real(machine, arg).map(drop))?;
        let raised = extreme(machine, "Max", &args[..2], Ordering::Greater)?;
        extreme(machine, "Min", &[raised, args[2].clone()], Ordering::Less)
    }),
];

type Unary = fn(&Number) -> Result<Number, Error>;
type Binary = fn(&Number, &Number) -> Result<Number, Error>;

/// A sum or a product in the making: its numbers combined, and the rest in order.
pub(super) struct Total {
    head: &'static str,
    combine: Binary,
    neutral: i64,
    number: Number,
    symbolic: Vec<Expr>,
}

impl Total {
    pub fn sum() -> Self {
        Self::new("Add", Number::add, 0)
    }

    pub fn product() -> Self {
        Self::new("Multiply", Number::multiply, 1)
    }

    pub fn include(&mut self, machine: &Machine, term: &Expr) -> Flow<()> {
        machine.check_stop()?;
        for part in term.args_of(self.head).unwrap_or(std::slice::from_ref(term)) {
            match known(number(part))? {
                Some(value) => self.number = (self.combine)(&self.number, value)?,
                None => self.symbolic.push(part.clone()),
            }
        }
        Ok(check_elements(self.symbolic.len())?)
    }

    /// The number comes last in a sum and first in a product, as people write them.
    pub fn finish(mut self) -> Expr {
        if self.symbolic.is_empty() {
            return self.number.into();
        }
        if self.number.to_i64() != Some(self.neutral) {
            let place = if self.head == "Add" { self.symbolic.len() } else { 0 };
            self.symbolic.insert(place, self.number.into());
        }
        match <[Expr; 1]>::try_from(self.symbolic) {
            Ok([only]) => only,
            Err(parts) => Expr::call(self.head, parts),
        }
    }

    fn new(head: &'static str, combine: Binary, neutral: i64) -> Self {
        Self { head, combine, neutral, number: Small(neutral), symbolic: Vec::new() }
    }

    pub fn of(mut self, machine: &Machine, terms: &[Expr]) -> Flow {
        terms
            .iter()
            .filter(|term| !matches!(term, Expr::Nothing))
            .try_for_each(|term| self.include(machine, term))?;
        Ok(self.finish())
    }
}

fn subtract(machine: &mut Machine, args: &[Expr]) -> Flow {
    if args.len() == 1 {
        return machine.compute("Negate", args.to_vec());
    }
    let mut difference = number(&args[0])?.clone();
    for arg in &args[1..] {
        machine.check_stop()?;
        difference = difference.subtract(number(arg)?)?;
    }
    Ok(difference.into())
}

fn parts(value: &Expr) -> Flow<(BigInt, BigInt)> {
    number(value)?.decimal_parts().ok_or_else(|| Signal::wrong_type("finite number", value))
}

fn exact_part(value: &Expr, pick: fn((BigInt, BigInt)) -> BigInt) -> Flow {
    Ok(Number::integer(pick(number(value)?.parts().ok_or(Signal::Stays)?))?.into())
}

/// A constant expression whose approximation is all but 0 is taken to be 0.
fn sign(machine: &mut Machine, value: &Expr) -> Flow<Option<Ordering>> {
    let compare = if value.is_symbolic() { Number::compare_loosely } else { Number::compare };
    Ok(compare(&real(machine, value)?, &Small(0)))
}

fn rounding(machine: &mut Machine, value: &Expr, operation: Unary) -> Flow {
    let x = real(machine, value)?;
    // The approximation of a constant expression may fall just short of the integer that it is.
    let is_whole = value.is_symbolic() && x.compare_loosely(&x.round()?) == Some(Ordering::Equal);
    Ok(if is_whole { x.round()? } else { operation(&x)? }.into())
}

fn round(machine: &mut Machine, args: &[Expr]) -> Flow {
    let Some(places) = args.get(1) else { return rounding(machine, &args[0], Number::round) };
    let scale = Small(10).power(number(places)?)?.ok_or(Signal::Stays)?;
    let x = real(machine, &args[0])?;
    let Some((numerator, denominator)) = x.decimal_parts() else { return Ok(x.into()) };
    let rounded =
        Number::fraction(numerator, denominator)?.multiply(&scale)?.round()?.divide(&scale)?;
    Ok(if x.is_float() { rounded.approximated() } else { rounded }.into())
}

fn division(machine: &Machine, args: &[Expr], operation: Binary) -> Flow {
    match (known(number(&args[0]))?, number(&args[1])?) {
        (_, divisor) if divisor.is_zero() => Err(division_by_zero()),
        (Some(dividend), divisor) => Ok(result(machine, operation(dividend, divisor)?)),
        (None, _) => Err(Signal::Stays),
    }
}

fn power(machine: &Machine, base: &Expr, exponent: &Number) -> Flow {
    let base = number(base)?;
    if base.is_zero() && exponent.is_negative() {
        return Err(division_by_zero());
    }
    let value = match base.power(exponent) {
        Ok(None) | Err(_) if machine.numeric => base.power(&Float(exponent.to_f64()))?,
        exact => exact?,
    };
    Ok(result(machine, value.ok_or(Signal::Stays)?))
}

fn root(machine: &Machine, radicand: &Expr, degree: &Number) -> Flow {
    if degree.is_zero() {
        return Err(division_by_zero());
    }
    let (x, exponent) = (number(radicand)?, Small(1).divide(degree)?);
    if x.is_negative() && degree.to_i64().is_some_and(|n| n % 2 != 0) {
        return Ok(number(&power(machine, &x.abs()?.into(), &exponent)?)?.negate()?.into());
    }
    power(machine, radicand, &exponent)
}

fn extreme(machine: &mut Machine, head: &str, args: &[Expr], wanted: Ordering) -> Flow {
    let mut best: Option<(Number, &Expr)> = None;
    for arg in spread(args)? {
        machine.check_stop()?;
        let value = real(machine, arg)?;
        if value.to_f64().is_nan()
            || best.as_ref().is_none_or(|(best, _)| value.compare(best) == Some(wanted))
        {
            best = Some((value, arg));
        }
    }
    best.map(|(_, arg)| arg.clone()).ok_or_else(|| Signal::wrong_count(head, true))
}

/// Under `N` a fraction becomes a float at once, so that iterations converge.
fn result(machine: &Machine, value: Number) -> Expr {
    if machine.numeric && value.is_fraction() { value.approximated() } else { value }.into()
}

fn division_by_zero() -> Signal {
    Signal::error("division-by-zero", [])
}
