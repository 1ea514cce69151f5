//! Equality and the order of values.

use std::cmp::Ordering;

use cindyscript_math::complex;

use super::{Object, Value};
use crate::limits::Watch;

impl Value {
    /// `==`. Neither NaN nor `___` equals itself.
    #[inline(always)]
    pub(crate) fn equals(&self, other: &Self, watch: &Watch) -> bool {
        match self.as_reals(other) {
            Some((a, b)) => a == b,
            None => self.equals_any(other, watch),
        }
    }

    /// The total order that `sort` uses. Values that have no order, such as dictionaries, tie.
    #[inline(always)]
    pub(crate) fn order(&self, other: &Self, watch: &Watch) -> Ordering {
        match self.as_reals(other).and_then(|(a, b)| a.partial_cmp(&b)) {
            Some(order) => order,
            None => self.order_any(other, watch),
        }
    }

    // Lists nest a million deep, so what recurses here keeps its frames small.
    fn equals_any(&self, other: &Self, watch: &Watch) -> bool {
        match both_items(self, other) {
            Some((a, b)) => may_be_equal(a, b) && watch.descend(|| items_equal(a, b, watch)),
            None => self.equals_as_leaf(other),
        }
    }

    fn order_any(&self, other: &Self, watch: &Watch) -> Ordering {
        match both_items(self, other) {
            Some((a, b)) => watch.descend(|| order_of_items(a, b, watch)),
            None => self.order_as_leaf(other),
        }
    }

    #[inline]
    fn equals_as_leaf(&self, other: &Self) -> bool {
        if let (Some(a), Some(b)) = (self.as_number(), other.as_number()) {
            return a == b;
        }
        match (self.object(), other.object()) {
            (Some(Object::Text(a)), Some(Object::Text(b))) => a[..] == b[..],
            (Some(Object::Element(a)), Some(Object::Element(b))) => a == b,
            (Some(Object::Record(_)), _) => self.is_same_object(other),
            _ => self.as_bool().is_some() && self.as_bool() == other.as_bool(),
        }
    }

    #[inline]
    fn order_as_leaf(&self, other: &Self) -> Ordering {
        if let (Some(a), Some(b)) = (self.as_number(), other.as_number()) {
            return complex::order(a, b);
        }
        match (self.object(), other.object()) {
            (Some(Object::Text(a)), Some(Object::Text(b))) => a[..].cmp(b),
            (Some(Object::Element(a)), Some(Object::Element(b))) => {
                a.name().encode_utf16().cmp(b.name().encode_utf16())
            }
            _ => (self.rank(), self.as_bool()).cmp(&(other.rank(), other.as_bool())),
        }
    }

    fn rank(&self) -> u8 {
        match self.object() {
            None if self.is_undefined() => 0,
            None if self.as_bool().is_some() => 1,
            None | Some(Object::ComplexAngle(_)) => 2,
            Some(Object::Element(_)) => 3,
            Some(Object::Text(_)) => 4,
            Some(Object::List(_)) => 5,
            Some(_) => 6,
        }
    }
}

#[inline]
fn both_items<'a>(a: &'a Value, b: &'a Value) -> Option<(&'a [Value], &'a [Value])> {
    a.items().zip(b.items())
}

/// Most points that are compared differ in their first coordinate.
#[inline]
fn may_be_equal(a: &[Value], b: &[Value]) -> bool {
    let starts = a.first().zip(b.first()).and_then(|(a, b)| a.as_reals(b));
    a.len() == b.len() && starts.is_none_or(|(a, b)| a == b)
}

#[inline]
fn items_equal(a: &[Value], b: &[Value], watch: &Watch) -> bool {
    for (a, b) in a.iter().zip(b) {
        if !a.equals(b, watch) {
            return false;
        }
    }
    true
}

#[inline]
fn order_of_items(a: &[Value], b: &[Value], watch: &Watch) -> Ordering {
    for (a, b) in a.iter().zip(b) {
        let order = a.order(b, watch);
        if order.is_ne() {
            return order;
        }
    }
    a.len().cmp(&b.len())
}
