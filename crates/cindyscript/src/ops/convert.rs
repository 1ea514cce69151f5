//! The types that a builtin's parameters can have.

use cindyscript_math::Complex;
use cindyscript_math::matrix::small::{self, Vector3};

use super::kernel::{Kernel, kernel};
use crate::value::{List, Object, Text, Usage, Value};
use crate::vm::Vm;

pub(crate) trait FromValue<'a>: Sized {
    /// Converts an argument. It may first replace `value`, to borrow from the replacement.
    fn from_value(value: &'a mut Value, vm: &Vm) -> Option<Self>;
}

/// Any value, with a point as its coordinates and a measurement as its number.
pub(crate) struct Plain(pub(crate) Value);

/// A list, or the coordinates of a point.
pub(crate) struct Coordinates<'a>(pub(crate) &'a List);

/// A point or a line in homogeneous coordinates: an element, or two or three numbers.
#[derive(Clone, Copy)]
pub(crate) struct Homog {
    pub(crate) vector: Vector3,
    pub(crate) usage: Option<Usage>,
}

pub(crate) const CROSS: &[Kernel] = &[Kernel {
    needs_plain_lists: true,
    ..kernel!(|a: Vector3, b: Vector3| -> Vector3 { small::cross(a, b) })
}];

impl Homog {
    /// Of two or three coordinates.
    #[inline(always)]
    pub(crate) fn of<const N: usize>(coordinates: [Complex; N]) -> Self {
        let coordinate = |axis: usize| coordinates.get(axis).copied().unwrap_or(Complex::ONE);
        Self { vector: [0, 1, 2].map(coordinate), usage: None }
    }
}

impl Vm {
    #[inline]
    pub(crate) fn homog(&self, value: &Value) -> Option<Homog> {
        if let Some(element) = value.as_element() {
            return self.homog(&self.elements.homog_of(element)?);
        }
        let list = value.as_list()?;
        Some(Homog { vector: list.homogeneous()?, usage: list.usage })
    }
}

pub(crate) fn cross(a: Homog, b: Homog) -> Homog {
    let usage = match (a.usage, b.usage) {
        (Some(Usage::Point), Some(Usage::Point)) => Some(Usage::Line),
        (Some(Usage::Line), Some(Usage::Line)) => Some(Usage::Point),
        _ => None,
    };
    Homog { vector: small::cross(a.vector, b.vector), usage }
}

impl From<Homog> for Value {
    #[inline]
    fn from(homog: Homog) -> Self {
        Self::owning(|| Object::List(List::coordinates(homog.vector, homog.usage)))
    }
}

macro_rules! conversions {
    ($($(#[$doc:meta])* $type:ty: |$value:ident, $vm:tt| $body:expr;)+) => {$(
        $(#[$doc])*
        impl<'a> FromValue<'a> for $type {
            #[inline(always)]
            fn from_value($value: &'a mut Value, $vm: &Vm) -> Option<Self> {
                $body
            }
        }
    )+};
}

conversions! {
    Value: |value, _| Some(std::mem::take(value));
    &'a Value: |value, _| Some(value);
    Plain: |value, vm| Some(Self(vm.plain(std::mem::take(value))));
    bool: |value, _| value.as_bool();
    Complex: |value, vm| value.as_number().or_else(|| measurement(std::mem::take(value), vm));
    /// The real part of any number.
    f64: |value, vm| Complex::from_value(value, vm).map(|z| z.re);
    &'a Text: |value, _| value.as_text();
    String: |value, _| value.to_text();
    &'a List: |value, _| value.as_list();
    Coordinates<'a>: |value, vm| {
        *value = vm.plain(std::mem::take(value));
        value.as_list().map(Self)
    };
    Homog: |value, vm| vm.homog(value);
}

/// Lets the builtin itself deal with an argument of the wrong type.
impl<'a, T: FromValue<'a>> FromValue<'a> for Option<T> {
    #[inline(always)]
    fn from_value(value: &'a mut Value, vm: &Vm) -> Option<Self> {
        Some(T::from_value(value, vm))
    }
}

/// Exactly `N` numbers.
impl<const N: usize> FromValue<'_> for [Complex; N] {
    #[inline]
    fn from_value(value: &mut Value, vm: &Vm) -> Option<Self> {
        Coordinates::from_value(value, vm)?.0.numbers()
    }
}

/// Any count of numbers.
impl FromValue<'_> for Vec<Complex> {
    fn from_value(value: &mut Value, vm: &Vm) -> Option<Self> {
        Coordinates::from_value(value, vm)?.0.iter().map(Value::as_number).collect()
    }
}

#[cold]
fn measurement(value: Value, vm: &Vm) -> Option<Complex> {
    vm.plain(value).as_number()
}
