//! The step and the task for each operator.

use std::mem::take;

use cindyscript_math::{Complex, complex};
use cindyscript_native::{Comparison, Operation};
use cindyscript_syntax::Operator;

use crate::compile::{binary_operation, unary_operation};
use crate::diagnostic::Site;
use crate::hot::task::Task;
use crate::ops::kernel::{Kernel, kernel};
use crate::ops::lists::{self, Range};
use crate::ops::operation::{Binary, Unary, quick_or};
use crate::ops::{access, arithmetic, compare, convert};
use crate::value::Value;
use crate::vm::Vm;

const ROOT: &[Kernel] = &[kernel!(|z: Complex| -> Complex { complex::sqrt(z) })];

extern "C" fn real_power(base: f64, exponent: f64) -> f64 {
    let power = complex::pow(complex::real(base), complex::real(exponent));
    if power.im == 0.0 { power.re } else { f64::NAN }
}

/// What a dictionary has for a key, unless that must be evaluated.
#[inline(always)]
pub(super) fn ready(found: Option<Value>) -> Option<Value> {
    Some(found.unwrap_or_default()).filter(|value| !value.is_deferred())
}

pub(super) fn list(length: usize) -> Task {
    fn short<const N: usize>() -> Task {
        Task::closed(|_, items| std::array::from_fn::<_, N, _>(|k| take(&mut items[k])).into())
    }
    match length {
        1 => short::<1>(),
        2 => short::<2>(),
        3 => short::<3>(),
        _ => Task::closed(|_, items| items.iter_mut().map(take).collect()),
    }
}

pub(super) fn power() -> (Operation, Task) {
    const KERNELS: &[Kernel] =
        &[kernel!(|a: Complex, b: Complex| -> Complex { complex::pow(a, b) })];
    (Operation::Power(real_power), binary(arithmetic::Power).with(KERNELS))
}

pub(super) fn prefix(operator: Operator) -> (Operation, Task) {
    let operation = match operator {
        Operator::Subtract => return (Operation::Negate, unary(arithmetic::Negate)),
        Operator::Root => return (Operation::Root, unary(arithmetic::Root).with(ROOT)),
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
        Operator::Power => power(),
        Operator::Take => (Operation::Take, index(site)),
        Operator::Equal => (compare(Comparison::Equal), binary(compare::Equal)),
        Operator::NotEqual => (compare(Comparison::NotEqual), binary(compare::NotEqual)),
        Operator::Less => (compare(Comparison::Less), binary(compare::Less)),
        Operator::Greater => (compare(Comparison::Greater), binary(compare::Greater)),
        Operator::LessOrEqual => (compare(Comparison::AtMost), binary(compare::AtMost)),
        Operator::GreaterOrEqual => (compare(Comparison::AtLeast), binary(compare::AtLeast)),
        Operator::And => (Operation::And, binary(compare::Logic::<true>)),
        Operator::Or => (Operation::Or, binary(compare::Logic::<false>)),
        Operator::Key => (Operation::Other, user_data()),
        Operator::Append => {
            let task = Task::closed(|_, v| lists::append(take(&mut v[0]), take(&mut v[1])));
            (Operation::Append, task)
        }
        _ => {
            let function = binary_operation(operator)?;
            let task = Task::closed(move |vm, v| function(vm, take(&mut v[0]), take(&mut v[1])));
            (Operation::Other, task.with(kernels(operator)))
        }
    })
}

fn kernels(operator: Operator) -> &'static [Kernel] {
    macro_rules! fuzzy {
        ($test:path) => {
            &[kernel!(|a: f64, b: f64| -> bool { $test(a - b) })]
        };
    }
    match operator {
        Operator::AlmostEqual => {
            &[kernel!(|a: Complex, b: Complex| -> bool { complex::is_almost_zero(a - b) })]
        }
        Operator::ClearlyUnequal => {
            &[kernel!(|a: Complex, b: Complex| -> bool { !complex::is_almost_zero(a - b) })]
        }
        Operator::ClearlyLess => fuzzy!(compare::is_clearly_below),
        Operator::ClearlyGreater => fuzzy!(compare::is_clearly_above),
        Operator::AlmostLessOrEqual => fuzzy!(compare::is_hardly_above),
        Operator::AlmostGreaterOrEqual => fuzzy!(compare::is_hardly_below),
        Operator::Cross => convert::CROSS,
        _ => &[],
    }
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
                Some(key) => ready(record.borrow().get(key).cloned()),
                None if index.is_undefined() || index.as_element().is_some() => None,
                None => ready(record.borrow().get(&vm.key_of(index)).cloned()),
            };
        }
        let Some(number) = index.as_number() else { return access::quick_choice(container, index) };
        match (container.as_text(), number) {
            (Some(text), index) => Some(vm.character(text[access::offset(index, text.len())?])),
            (None, index) => container
                .items()
                .and_then(|items| Some(items[access::offset(index, items.len())?].clone())),
        }
    })
}

/// `list_(from..to)`, without the list of indices.
pub(super) fn slice(site: Site) -> Task {
    let task = Task::open(move |vm, v| {
        let indices = Range::new(&v[1], &v[2]).map(Range::to_list);
        access::take(vm, take(&mut v[0]), indices.into(), &site)
    });
    task.or_quickly(|_, v| {
        Some(Value::joined(Range::new(&v[1], &v[2])?.part_of(v[0].items()?)?, &[]))
    })
}

fn user_data() -> Task {
    let task = Task::open(|vm, v| access::user_data(vm, &v[0], &v[1]));
    task.or_quickly(|_, v| ready(access::stored_data(&v[0], v[1].as_text()?)))
}
