//! What loops do with the result of each round.

use std::cmp::Ordering;

use super::arithmetic;
use crate::limits::Watch;
use crate::value::{Object, Value};
use crate::vm::Vm;

#[inline(always)]
pub(crate) fn plus(vm: &Vm, a: Value, b: Value) -> Value {
    match a.as_reals(&b) {
        Some((a, b)) => Value::real(a + b),
        None => vm.watch.descend(|| arithmetic::sum_of(vm, a, b)),
    }
}

pub(crate) fn times(vm: &Vm, a: Value, b: Value) -> Value {
    vm.watch.descend(|| arithmetic::product_of(vm, a, b))
}

/// Whether the best value so far beats the next one. A tie goes to the next. As in CindyJS, NaN on
/// either side counts as the first being greater.
#[inline(always)]
pub(crate) fn stays(watch: &Watch, best: &Value, next: &Value, wanted: Ordering) -> bool {
    match best.as_reals(next) {
        Some((a, b)) => a.partial_cmp(&b).unwrap_or(Ordering::Greater) == wanted,
        None => stays_any(watch, best, next, wanted),
    }
}

fn stays_any(watch: &Watch, best: &Value, next: &Value, wanted: Ordering) -> bool {
    match (best.as_number(), next.as_number()) {
        (Some(a), Some(b)) => {
            (a.re, a.im).partial_cmp(&(b.re, b.im)).unwrap_or(Ordering::Greater) == wanted
        }
        _ => best.order(next, watch) == wanted,
    }
}

/// As in CindyJS, a loop also goes on for values that are no Booleans, unless they are undefined,
/// a list or the empty string.
#[inline(always)]
pub(crate) fn goes_on(condition: Value) -> bool {
    condition.as_bool().unwrap_or_else(|| match condition.object() {
        Some(Object::List(_)) => false,
        Some(Object::Text(text)) => !text.is_empty(),
        _ => !condition.is_undefined(),
    })
}
