//! Exact arithmetic.

use std::cmp::Ordering;

use super::numeric::{number, real};
use super::{Builtin, MANY, values};
use crate::Error;
use crate::expr::Expr;
use crate::limits::{check_elements, number_too_large};
use crate::machine::{Flow, Machine, Signal};
use crate::number::Number::{self, Float, Small};

pub(super) const BUILTINS: &[Builtin] = &[
    values("Add", 0..=MANY, |machine, args| Total::sum().of(machine, args)),
    values("Multiply", 0..=MANY, |machine, args| Total::product().of(machine, args)),
    values("Subtract", 1..=MANY, subtract),
    values("Negate", 1..=1, |_, args| unary("Negate", args, Number::negate)),
    values("Divide", 2..=2, |machine, args| division(machine, "Divide", args, Number::divide)),
    values("Rational", 2..=2, |machine, args| division(machine, "Rational", args, Number::divide)),
    values("Mod", 2..=2, |machine, args| division(machine, "Mod", args, Number::modulo)),
    values("Power", 2..=2, |machine, args| {
        let exponent = number(&args[1])?.cloned();
        power(machine, "Power", args, exponent)
    }),
    values("Square", 1..=1, |machine, args| power(machine, "Square", args, Some(Small(2)))),
    values("Sqrt", 1..=1, |machine, args| {
        power(machine, "Sqrt", args, Some(Small(1).divide(&Small(2))?))
    }),
    values("Abs", 1..=1, |_, args| unary("Abs", args, Number::abs)),
    values("Floor", 1..=1, |machine, args| rounding(machine, "Floor", args, Number::floor)),
    values("Ceil", 1..=1, |machine, args| rounding(machine, "Ceil", args, Number::ceil)),
    values("Round", 1..=1, |machine, args| rounding(machine, "Round", args, Number::round)),
    values("Min", 1..=MANY, |machine, args| extreme(machine, "Min", args, Ordering::Less)),
    values("Max", 1..=MANY, |machine, args| extreme(machine, "Max", args, Ordering::Greater)),
    values("Factorial", 1..=1, factorial),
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
            match number(part)? {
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

    fn of(mut self, machine: &Machine, terms: Vec<Expr>) -> Flow {
        terms.iter().try_for_each(|term| self.include(machine, term))?;
        Ok(self.finish())
    }
}

fn subtract(machine: &mut Machine, args: Vec<Expr>) -> Flow {
    if args.len() == 1 {
        return unary("Negate", args, Number::negate);
    }
    let mut difference = number(&args[0])?.cloned();
    for arg in &args[1..] {
        machine.check_stop()?;
        difference = difference.zip(number(arg)?).map(|(x, y)| x.subtract(y)).transpose()?;
    }
    Ok(difference.map_or_else(|| Expr::call("Subtract", args), Expr::from))
}

fn unary(head: &str, args: Vec<Expr>, operation: Unary) -> Flow {
    match number(&args[0])? {
        Some(value) => Ok(operation(value)?.into()),
        None => Ok(Expr::call(head, args)),
    }
}

fn rounding(machine: &mut Machine, head: &str, args: Vec<Expr>, operation: Unary) -> Flow {
    match real(machine, &args[0])? {
        Some(value) => Ok(operation(&value)?.into()),
        None => Ok(Expr::call(head, args)),
    }
}

fn division(machine: &Machine, head: &str, args: Vec<Expr>, operation: Binary) -> Flow {
    match (number(&args[0])?, number(&args[1])?) {
        (_, Some(divisor)) if divisor.is_zero() => Err(division_by_zero()),
        (Some(dividend), Some(divisor)) => Ok(result(machine, operation(dividend, divisor)?)),
        _ => Ok(Expr::call(head, args)),
    }
}

fn power(machine: &Machine, head: &str, args: Vec<Expr>, exponent: Option<Number>) -> Flow {
    let (Some(base), Some(exponent)) = (number(&args[0])?, exponent) else {
        return Ok(Expr::call(head, args));
    };
    if base.is_zero() && exponent.is_negative() {
        return Err(division_by_zero());
    }
    let value = match base.power(&exponent) {
        Ok(None) | Err(_) if machine.numeric => Float(base.to_f64()).power(&exponent)?,
        exact => exact?,
    };
    Ok(value.map_or_else(|| Expr::call(head, args), |value| result(machine, value)))
}

fn extreme(machine: &mut Machine, head: &str, args: Vec<Expr>, wanted: Ordering) -> Flow {
    let mut best: Option<(Number, &Expr)> = None;
    for arg in args.iter().flat_map(|arg| arg.args_of("List").unwrap_or(std::slice::from_ref(arg)))
    {
        machine.check_stop()?;
        let Some(value) = real(machine, arg)? else { return Ok(Expr::call(head, args.clone())) };
        if value.to_f64().is_nan()
            || best.as_ref().is_none_or(|(best, _)| value.compare(best) == Some(wanted))
        {
            best = Some((value, arg));
        }
    }
    best.map(|(_, arg)| arg.clone()).ok_or_else(|| super::wrong_count(head, true))
}

fn factorial(machine: &mut Machine, args: Vec<Expr>) -> Flow {
    /// Any larger factorial has too many digits, which need not be found out the slow way.
    const LARGEST: i64 = 134_000;
    let Some(value) = number(&args[0])? else { return Ok(Expr::call("Factorial", args)) };
    match value.to_i64() {
        _ if value.to_f64() > LARGEST as f64 => Err(number_too_large().into()),
        Some(n @ 0..) => Ok(product_of_range(machine, 1, n.max(1))?.into()),
        _ => Err(Signal::wrong_type("non-negative integer", &args[0])),
    }
}

/// By halves, since multiplication is fastest on factors of like size.
fn product_of_range(machine: &Machine, low: i64, high: i64) -> Flow<Number> {
    if low == high {
        return Ok(Small(low));
    }
    machine.check_stop()?;
    let middle = low.midpoint(high);
    let lower = product_of_range(machine, low, middle)?;
    Ok(lower.multiply(&product_of_range(machine, middle + 1, high)?)?)
}

/// Under `N` a fraction becomes a float at once, so that iterations converge.
fn result(machine: &Machine, value: Number) -> Expr {
    if machine.numeric && value.is_fraction() { Float(value.to_f64()) } else { value }.into()
}

fn division_by_zero() -> Signal {
    Signal::error("division-by-zero", [])
}
