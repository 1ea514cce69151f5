//! Equality and the order of values.

use std::cmp::Ordering;

use cindyscript_math::complex;

use super::{Object, Value};
use crate::limits::Watch;

impl Value {
    /// `==`. Neither NaN nor `___` equals itself.
    #[inline(always)]
    pub(crate) fn equals(&self, other: &Self, watch: &Watch) -> bool {
        self.as_reals(other).map_or_else(|| self.equals_any(other, watch), |(a, b)| a == b)
    }

    /// The total order that `sort` uses. Values that have no order, such as dictionaries, tie.
    #[inline(always)]
    pub(crate) fn order(&self, other: &Self, watch: &Watch) -> Ordering {
        let of_reals = self.as_reals(other).and_then(|(a, b)| a.partial_cmp(&b));
        of_reals.unwrap_or_else(|| self.order_any(other, watch))
    }

    fn equals_any(&self, other: &Self, watch: &Watch) -> bool {
        if let (Some(a), Some(b)) = (self.as_number(), other.as_number()) {
            return a == b;
        }
        match (self.object(), other.object()) {
            (Some(Object::Text(a)), Some(Object::Text(b))) => a[..] == b[..],
            (Some(Object::List(a)), Some(Object::List(b))) => lists_equal(a, b, watch),
            (Some(Object::Element(a)), Some(Object::Element(b))) => a == b,
            (Some(Object::Record(_)), _) => self.is_same_object(other),
            _ => self.as_bool().is_some() && self.as_bool() == other.as_bool(),
        }
    }

    fn order_any(&self, other: &Self, watch: &Watch) -> Ordering {
        if let (Some(a), Some(b)) = (self.as_number(), other.as_number()) {
            return complex::order(a, b);
        }
        match (self.object(), other.object()) {
            (Some(Object::Text(a)), Some(Object::Text(b))) => a[..].cmp(b),
            (Some(Object::List(a)), Some(Object::List(b))) => watch.descend(|| {
                let mut orders = a.iter().zip(b.iter()).map(|(a, b)| a.order(b, watch));
                orders.find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
            }),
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
fn lists_equal(a: &[Value], b: &[Value], watch: &Watch) -> bool {
    // Most points that are compared differ in their first coordinate.
    let starts_unlike =
        a.first().zip(b.first()).and_then(|(a, b)| a.as_reals(b)).is_some_and(|(a, b)| a != b);
    a.len() == b.len()
        && !starts_unlike
        && watch.descend(|| a.iter().zip(b).all(|(a, b)| a.equals(b, watch)))
}
