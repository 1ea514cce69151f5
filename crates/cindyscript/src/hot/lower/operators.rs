//! The step and the task for each operator.

use std::mem::take;

use cindyscript_math::{Complex, complex};
use cindyscript_native::{Comparison, Operation};
use cindyscript_syntax::Operator;

use crate::compile::{binary_operation, unary_operation};
use crate::diagnostic::Site;
use crate::hot::task::Task;
use crate::ops::operation::{Binary, Unary, quick_or};
use crate::ops::{access, arithmetic, compare};
use crate::value::Value;
use crate::vm::Vm;

pub(super) const POWER: Operation = Operation::Power(real_power);

extern "C" fn real_power(base: f64, exponent: f64) -> f64 {
    let power = complex::pow(complex::real(base), complex::real(exponent));
    if power.im == 0.0 { power.re } else { f64::NAN }
}

/// What a dictionary has for a key, unless that must be evaluated.
pub(super) fn ready(found: Option<&Value>) -> Option<Value> {
    Some(found.cloned().unwrap_or_default()).filter(|value| !value.is_deferred())
}

pub(super) fn list(items: &mut [Value]) -> Value {
    match items {
        [a] => [take(a)].into(),
        [a, b] => [take(a), take(b)].into(),
        [a, b, c] => [take(a), take(b), take(c)].into(),
        _ => items.iter_mut().map(take).collect(),
    }
}

pub(super) fn prefix(operator: Operator) -> (Operation, Task) {
    let operation = match operator {
        Operator::Subtract => return (Operation::Negate, unary(arithmetic::Negate)),
        Operator::Root => return (Operation::Root, unary(arithmetic::Root)),
        Operator::Degree => Operation::Degrees,
        Operator::Not => Operation::Not,
        _ => Operation::Other,
    };
    let function = unary_operation(operator);
    (operation, Task::closed(move |vm, a| function(vm, take(&mut a[0]))))
}

pub(super) fn infix(operator: Operator, site: Site) -> Option<(Operation, Task)> {
    let compare = Operation::Compare;
    Some(match operator {
        Operator::Add => (Operation::Add, binary(arithmetic::Add)),
        Operator::Subtract => (Operation::Subtract, binary(arithmetic::Subtract)),
        Operator::Multiply => (Operation::Multiply, binary(arithmetic::Multiply)),
        Operator::Divide => (Operation::Divide, divide(site)),
        Operator::Power => (POWER, binary(arithmetic::Power)),
        Operator::Take => (Operation::Take, index(site)),
        Operator::Equal => (compare(Comparison::Equal), binary(compare::Equal)),
        Operator::NotEqual => (compare(Comparison::NotEqual), binary(compare::NotEqual)),
        Operator::Less => (compare(Comparison::Less), binary(compare::Less)),
        Operator::Greater => (compare(Comparison::Greater), binary(compare::Greater)),
        Operator::LessOrEqual => (compare(Comparison::AtMost), binary(compare::AtMost)),
        Operator::GreaterOrEqual => (compare(Comparison::AtLeast), binary(compare::AtLeast)),
        Operator::And => (Operation::And, binary(compare::Logic::<true>)),
        Operator::Or => (Operation::Or, binary(compare::Logic::<false>)),
        _ => {
            let function = binary_operation(operator)?;
            (
                Operation::Other,
                Task::closed(move |vm, v| function(vm, take(&mut v[0]), take(&mut v[1]))),
            )
        }
    })
}

pub(super) fn distance() -> (Operation, Task) {
    (
        Operation::Distance,
        Task::closed(|vm, v| arithmetic::distance(vm, take(&mut v[0]), take(&mut v[1]))),
    )
}

pub(super) fn unary(operation: impl Unary) -> Task {
    Task::closed(move |vm, a| {
        operation.quick(&a[0]).unwrap_or_else(|| operation.general(vm, take(&mut a[0])))
    })
}

pub(super) fn binary(operation: impl Binary) -> Task {
    Task::closed(move |vm, operands| perform(&operation, vm, operands))
}

#[inline(always)]
fn perform<B: Binary>(operation: &B, vm: &mut Vm, operands: &mut [Value]) -> Value {
    quick_or::<B>(take(&mut operands[0]), take(&mut operands[1]), |a, b| {
        operation.general(vm, a, b)
    })
}

/// Dividing by zero warns.
fn divide(site: Site) -> Task {
    let (operation, same) = (arithmetic::Divide(site.clone()), arithmetic::Divide(site));
    Task::open(move |vm, operands| perform(&operation, vm, operands)).or_quickly(
        move |vm, operands| {
            let is_safe = operands[1].as_number().is_some_and(|divisor| divisor != Complex::ZERO);
            is_safe.then(|| perform(&same, vm, operands))
        },
    )
}

/// An index that is out of range warns.
fn index(site: Site) -> Task {
    let task = Task::open(move |vm, v| access::take(vm, take(&mut v[0]), take(&mut v[1]), &site));
    task.or_quickly(|vm, operands| {
        let [container, index] = operands else { return None };
        if let Some(record) = container.as_record() {
            return match index.as_text() {
                Some(key) => ready(record.borrow().get(key)),
                None => index.as_real().and_then(|_| ready(record.borrow().get(&vm.key_of(index)))),
            };
        }
        match (container.as_text(), index.as_number()?) {
            (Some(text), index) => Some(vm.character(text[access::offset(index, text.len())?])),
            (None, index) => container
                .items()
                .and_then(|items| Some(items[access::offset(index, items.len())?].clone())),
        }
    })
}
