//! `..`, `++`, `--`, `~~`, `:>`, `<:` and `∈`.

use cindyscript_math::real;

use super::operation::Unary;
use super::sorting::sorted;
use crate::limits::{self, Watch};
use crate::value::{Combination, Items, List, Value};
use crate::vm::Vm;

/// The whole numbers of `from..to`, without the list.
#[derive(Clone, Copy)]
pub(crate) struct Range {
    first: f64,
    pub(crate) length: usize,
}

impl Range {
    #[inline]
    pub(crate) fn new(from: &Value, to: &Value) -> Option<Self> {
        let first = real::ceil(from.as_number()?.re);
        Some(Self { first, length: (real::floor(to.as_number()?.re) + 1.0 - first) as usize })
    }

    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> Value {
        // Through a signed integer, which converts in one instruction.
        Value::real(self.first + index as i64 as f64)
    }

    /// The items with these indices, if all count from the start.
    #[inline]
    pub(crate) fn part_of(self, items: &[Value]) -> Option<&[Value]> {
        let start = if self.length == 0 { 0 } else { (self.first as usize).checked_sub(1)? };
        items.get(start..)?.get(..self.length)
    }

    pub(crate) fn to_list(self) -> Value {
        limits::check_list_length(self.length);
        (0..self.length).map(|index| self.at(index)).collect()
    }
}

pub(crate) struct Length;

impl Unary for Length {
    #[inline(always)]
    fn quick(&self, value: &Value) -> Option<Value> {
        let length =
            value.items().map(<[_]>::len).or_else(|| value.as_text().map(|text| text.len()));
        length.map(Value::from)
    }

    #[inline(never)]
    fn general(&self, _: &mut Vm, value: Value) -> Value {
        as_items(&value).len().into()
    }
}

/// What a value is where a list is expected: a number, a Boolean or an element is its only item.
#[inline]
pub(crate) fn as_items(value: &Value) -> &[Value] {
    match value.items() {
        Some(items) => items,
        None if matches!(value.type_name(), "number" | "boolean" | "geo") => {
            std::slice::from_ref(value)
        }
        None => &[],
    }
}

#[inline]
pub(crate) fn append(list: Value, item: Value) -> Value {
    extended(list, std::slice::from_ref(&item))
}

pub(crate) fn prepend(item: Value, list: Value) -> Value {
    list.items().map(|items| Value::joined(&[item], items)).into()
}

pub(crate) fn concat(vm: &Vm, mut a: Value, mut b: Value) -> Value {
    // Moving the items spares counting each of them up and down again.
    if let Some((front, back)) = a.unshared_list().zip(b.unshared_list())
        && back.items.spilled()
        && back.is_plain()
    {
        limits::check_list_length(front.len() + back.len());
        let mut more = std::mem::take(&mut back.items).into_vec();
        as_vec(front.recycle(), |all| all.append(&mut more));
        return a;
    }
    if a.as_list().is_some() {
        return extended(a, as_items(&b));
    }
    combined(vm, &a, &b, Combination::Union)
        .unwrap_or_else(|| Value::joined(as_items(&a), as_items(&b)))
}

pub(crate) fn remove(vm: &Vm, a: Value, b: Value) -> Value {
    if let Some(region) = combined(vm, &a, &b, Combination::Difference) {
        return region;
    }
    let unwanted = Lookup::new(&vm.watch, as_items(&b), as_items(&a).len());
    let kept = as_items(&a).iter().filter(|item| !unwanted.contains(item));
    let room = as_items(&a).len().saturating_sub(as_items(&b).len());
    Value::new_list(room, |items| kept.for_each(|item| items.push(item.clone())))
}

pub(crate) fn common(vm: &Vm, a: Value, b: Value) -> Value {
    let (Some(a), Some(b)) = (a.items(), b.items()) else {
        return combined(vm, &a, &b, Combination::Intersect).into();
    };
    let wanted = Lookup::new(&vm.watch, b, a.len());
    set(&vm.watch, &a.iter().filter(|item| wanted.contains(item)).cloned().collect::<Vec<_>>())
}

/// `None` unless both are shapes.
fn combined(vm: &Vm, a: &Value, b: &Value, combination: Combination) -> Option<Value> {
    Some(a.as_region()?.combine(b.as_region()?, combination, &vm.watch).into())
}

pub(crate) fn contains(watch: &Watch, items: &[Value], wanted: &Value) -> bool {
    watch.check();
    if let Some(wanted) = wanted.as_real() {
        return items.iter().any(|item| match item.as_real() {
            Some(x) => x == wanted,
            None => item.equals(&wanted.into(), watch),
        });
    }
    // Most points differ in their first coordinate.
    let start = |value: &Value| value.items()?.first()?.as_real();
    match start(wanted) {
        Some(x) => items
            .iter()
            .any(|item| start(item).is_none_or(|y| x == y) && item.equals(wanted, watch)),
        None => items.iter().any(|item| item.equals(wanted, watch)),
    }
}

/// The sorted list of `items`, without repetitions.
pub(crate) fn set(watch: &Watch, items: &[Value]) -> Value {
    let mut items = sorted(watch, items);
    items.dedup_by(|later, earlier| earlier.equals(later, watch));
    List::new(Items::from_vec(items)).into()
}

/// Appends in place if nothing else holds the list.
#[inline]
fn extended(mut list: Value, more: &[Value]) -> Value {
    let Some(unshared) = list.unshared_list() else {
        return list.items().map(|items| Value::joined(items, more)).into();
    };
    limits::check_list_length(unshared.len() + more.len());
    let items = unshared.recycle();
    if more.len() <= 3 {
        more.iter().for_each(|item| items.push(item.clone()));
    } else {
        as_vec(items, |all| all.extend_from_slice(more));
    }
    list
}

/// A `Vec` takes many items at once more quickly than [`Items`] does.
#[inline(always)]
fn as_vec(items: &mut Items, change: impl FnOnce(&mut Vec<Value>)) {
    let mut all = std::mem::take(items).into_vec();
    change(&mut all);
    *items = Items::from_vec(all);
}

/// Answers many questions of membership in less than quadratic time.
struct Lookup<'a> {
    watch: &'a Watch,
    items: &'a [Value],
    sorted: Option<Vec<Value>>,
}

impl<'a> Lookup<'a> {
    fn new(watch: &'a Watch, items: &'a [Value], questions: usize) -> Self {
        let sorted = (items.len().min(questions) > 8).then(|| sorted(watch, items));
        Self { watch, items, sorted }
    }

    fn contains(&self, wanted: &Value) -> bool {
        let Some(sorted) = &self.sorted else { return contains(self.watch, self.items, wanted) };
        self.watch.check();
        let start = sorted.partition_point(|item| item.order(wanted, self.watch).is_lt());
        // Values that tie need not be equal: all dictionaries tie.
        let mut ties =
            sorted[start..].iter().take_while(|item| item.order(wanted, self.watch).is_eq());
        ties.any(|item| item.equals(wanted, self.watch))
    }
}
