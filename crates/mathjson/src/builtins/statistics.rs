//! Averages and spreads.

use super::define::{MANY, pure};
use super::operands::{number, spread};
use crate::machine::{Builtin, Machine};
use crate::number::Number::{self, Float, Small};
use crate::signal::Flow;
use crate::value::Expr;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("Mean", 1..=MANY, |machine, args| Ok(mean(machine, &sample(args)?, 0)?.into())),
    pure("Median", 1..=MANY, median),
    pure("Variance", 1..=MANY, |machine, args| variance(machine, args, 1)),
    pure("PopulationVariance", 1..=MANY, |machine, args| variance(machine, args, 0)),
    pure("StandardDeviation", 1..=MANY, |machine, args| deviation(machine, args, 1)),
    pure("PopulationStandardDeviation", 1..=MANY, |machine, args| deviation(machine, args, 0)),
];

fn sample(args: &[Expr]) -> Flow<Vec<Number>> {
    spread(args)?.into_iter().map(|item| number(item).cloned()).collect()
}

/// The sum, divided by the count less `lost`.
fn mean(machine: &Machine, numbers: &[Number], lost: usize) -> Flow<Number> {
    if numbers.len() <= lost {
        return Ok(Float(f64::NAN));
    }
    let mut sum = Small(0);
    for number in numbers {
        machine.check_stop()?;
        sum = sum.add(number)?;
    }
    Ok(sum.divide(&Small((numbers.len() - lost) as i64))?)
}

fn median(machine: &mut Machine, args: &[Expr]) -> Flow {
    let numbers = sample(args)?;
    if numbers.is_empty() || numbers.iter().any(|x| x.to_f64().is_nan()) {
        return Ok(Float(f64::NAN).into());
    }
    let list = Expr::list(numbers.into_iter().map(Expr::from).collect());
    let sorted = sample(&[machine.compute("Sort", vec![list])?])?;
    Ok(mean(machine, &sorted[(sorted.len() - 1) / 2..=sorted.len() / 2], 0)?.into())
}

fn variance(machine: &Machine, args: &[Expr], lost: usize) -> Flow {
    let numbers = sample(args)?;
    let centre = mean(machine, &numbers, 0)?;
    let square = |x: &Number| {
        machine.check_stop()?;
        Ok(x.subtract(&centre).and_then(|gap| gap.multiply(&gap))?)
    };
    Ok(mean(machine, &numbers.iter().map(square).collect::<Flow<Vec<_>>>()?, lost)?.into())
}

fn deviation(machine: &mut Machine, args: &[Expr], lost: usize) -> Flow {
    let variance = variance(machine, args, lost)?;
    machine.compute("Sqrt", vec![variance])
}
