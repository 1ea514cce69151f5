//! Makes values: strings and lists in their place, and all else from Rust's types.

use std::cell::RefCell;

use cindyscript_math::Complex;

use super::{Items, List, Object, Record, Region, Text, Value};
use crate::limits;

impl Value {
    /// A string. It is filled in its place, as copying one that was only just written stalls the processor.
    #[inline(always)]
    pub(crate) fn new_text(fill: impl FnOnce(&mut Text)) -> Self {
        Self::filled(
            || Object::Text(Text::default()),
            #[inline(always)]
            |object| {
                if let Object::Text(text) = object {
                    fill(text);
                }
            },
        )
    }

    #[inline(always)]
    pub(crate) fn from_units(units: &[u16]) -> Self {
        Self::new_text(
            #[inline(always)]
            |text| text.push(units),
        )
    }

    /// A list, filled in its place likewise.
    #[inline(always)]
    pub(crate) fn new_list(room: usize, fill: impl FnOnce(&mut Items)) -> Self {
        Self::filled(
            || Object::List(List::default()),
            #[inline(always)]
            |object| {
                if let Object::List(List { items, .. }) = object {
                    if room > items.inline_size() {
                        *items = Items::from_vec(Vec::with_capacity(room));
                    }
                    fill(items);
                }
            },
        )
    }

    /// The list of the items of both.
    #[inline]
    pub(crate) fn joined(a: &[Self], b: &[Self]) -> Self {
        let length = a.len() + b.len();
        limits::check_list_length(length);
        if length <= 3 {
            return Self::new_list(0, |items| {
                a.iter().chain(b).for_each(|x| items.push(x.clone()))
            });
        }
        let mut items = Vec::with_capacity(length);
        [a, b].into_iter().for_each(|part| items.extend_from_slice(part));
        Self::owning(|| Object::List(List::new(Items::from_vec(items))))
    }
}

macro_rules! conversions {
    ($($name:tt: $type:ty => $value:expr,)+) => {$(
        impl From<$type> for Value {
            #[inline(always)]
            fn from($name: $type) -> Self {
                $value
            }
        }
    )+};
}

conversions! {
    _: () => Self::UNDEFINED,
    truth: bool => Self::boolean(truth),
    x: f64 => Self::real(x),
    count: usize => Self::real(count as f64),
    z: Complex => Self::number(z),
    text: &str => Text::from(text).into(),
    text: String => text.as_str().into(),
    text: Text => Object::Text(text).into(),
    list: List => Object::List(list).into(),
    record: Record => Object::Record(RefCell::new(record)).into(),
    region: Region => Object::Region(region).into(),
    object: Object => Self::owning(|| object),
}

/// `None` is `___`.
impl<T: Into<Self>> From<Option<T>> for Value {
    #[inline(always)]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::UNDEFINED, Into::into)
    }
}

/// Makes a list.
impl<T: Into<Self>, const N: usize> From<[T; N]> for Value {
    #[inline(always)]
    fn from(items: [T; N]) -> Self {
        Self::owning(|| Object::List(List::from(items.map(Into::into))))
    }
}

/// Makes a list.
impl<T: Into<Self>> FromIterator<T> for Value {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = items.into_iter().map(Into::into);
        match items.size_hint() {
            (0..=3, _) => Self::new_list(0, |list| items.for_each(|item| list.push(item))),
            _ => {
                let items: Vec<_> = items.collect();
                Self::owning(|| Object::List(List::new(Items::from_vec(items))))
            }
        }
    }
}
