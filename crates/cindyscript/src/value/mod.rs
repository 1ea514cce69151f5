//! Values. Numbers and Booleans are inline; everything else is a counted [`Object`].

mod cycles;
mod element;
mod layout;
mod list;
mod making;
mod object;
mod order;
mod pool;
mod print;
mod record;
mod region;
mod repr;
mod scalar;
mod table;
mod text;
pub(crate) mod units;
mod user_data;

use std::cell::RefCell;
use std::fmt;

use cindyscript_math::{Complex, complex};

pub(crate) use self::cycles::Suspects;
pub(crate) use self::element::{Element, Family};
pub(crate) use self::layout::ObjectLayout;
pub(crate) use self::list::{Items, List, Usage};
pub(crate) use self::object::{Appearance, Deferred, Object};
pub(crate) use self::print::{Printer, Quotes};
pub(crate) use self::record::{FieldName, Key, Record};
pub(crate) use self::region::{Combination, Region};
pub(crate) use self::repr::Slot;
pub use self::repr::Value;
pub(crate) use self::scalar::Scalar;
pub(crate) use self::table::Table;
pub(crate) use self::text::Text;
pub(crate) use self::user_data::Stored;
use crate::limits::{self, Watch};

impl Value {
    /// The number, if this is a real one. An angle is in radians.
    pub fn to_f64(&self) -> Option<f64> {
        self.as_number().filter(|z| z.im == 0.0).map(|z| z.re)
    }

    /// The real and the imaginary part, if this is a number.
    pub fn to_complex(&self) -> Option<(f64, f64)> {
        self.as_number().map(|z| (z.re, z.im))
    }

    /// The text, if this is a string.
    pub fn to_text(&self) -> Option<String> {
        self.as_text().map(Text::to_string)
    }

    /// The items, if this is a list.
    #[inline(always)]
    pub fn items(&self) -> Option<&[Self]> {
        self.as_list().map(|list| &list[..])
    }

    #[inline(always)]
    pub(crate) fn as_real(&self) -> Option<f64> {
        self.scalar().as_real()
    }

    #[inline(always)]
    pub(crate) fn as_reals(&self, other: &Self) -> Option<(f64, f64)> {
        self.scalar().as_reals(other.scalar())
    }

    #[inline(always)]
    pub(crate) fn as_plain_number(&self) -> Option<Complex> {
        self.scalar().as_plain_number()
    }

    #[inline]
    pub(crate) fn angle(radians: Complex) -> Self {
        if radians.im == 0.0 {
            Self::real_angle(radians.re)
        } else {
            Object::ComplexAngle(radians).into()
        }
    }

    #[inline(always)]
    pub(crate) fn as_angle(&self) -> Option<Complex> {
        match self.object() {
            Some(Object::ComplexAngle(radians)) => Some(*radians),
            _ => self.as_real_angle().map(complex::real),
        }
    }

    /// The number, whether it is an angle or not.
    #[inline(always)]
    pub(crate) fn as_number(&self) -> Option<Complex> {
        self.as_plain_number().or_else(|| self.as_angle())
    }

    #[inline(always)]
    pub(crate) fn as_list(&self) -> Option<&List> {
        if let Object::List(list) = self.object()? { Some(list) } else { None }
    }

    #[inline(always)]
    pub(crate) fn as_text(&self) -> Option<&Text> {
        if let Object::Text(text) = self.object()? { Some(text) } else { None }
    }

    #[inline(always)]
    pub(crate) fn as_record(&self) -> Option<&RefCell<Record>> {
        if let Object::Record(record) = self.object()? { Some(record) } else { None }
    }

    #[inline(always)]
    pub(crate) fn as_element(&self) -> Option<&Element> {
        if let Object::Element(element) = self.object()? { Some(element) } else { None }
    }

    pub(crate) fn as_region(&self) -> Option<&Region> {
        if let Object::Region(region) = self.object()? { Some(region) } else { None }
    }

    /// The real parts, if this is a list of exactly `N` numbers.
    #[inline]
    pub(crate) fn reals<const N: usize>(&self) -> Option<[f64; N]> {
        self.as_list()?.numbers().map(|numbers| numbers.map(|z| z.re))
    }

    /// The position of a point that is given by two coordinates or by three.
    #[inline]
    pub(crate) fn as_point(&self) -> Option<[f64; 2]> {
        let divided = |[x, y, z]: [_; 3]| [x, y].map(|part| complex::div(part, z).re);
        self.reals().or_else(|| self.as_list()?.numbers().map(divided))
    }

    /// The list, if nothing else holds it.
    #[inline(always)]
    pub(crate) fn unshared_list(&mut self) -> Option<&mut List> {
        if let Object::List(list) = self.unshared_object()? { Some(list) } else { None }
    }

    /// The list to change, which is copied first if something else holds it.
    #[inline]
    pub(crate) fn list_mut(&mut self) -> Option<&mut List> {
        if self.unshared_object().is_none() {
            *self = self.as_list()?.clone().into();
        }
        self.unshared_list()
    }

    /// The string to change, which is copied first if something else holds it.
    #[inline]
    pub(crate) fn text_mut(&mut self) -> Option<&mut Text> {
        if self.unshared_object().is_none() {
            let text = self.as_text()?;
            *self = Self::new_text(|copy| {
                copy.push(text);
                copy.user_data.clone_from(&text.user_data);
            });
        }
        self.unshared_text()
    }

    /// The string, if nothing else holds it.
    #[inline(always)]
    pub(crate) fn unshared_text(&mut self) -> Option<&mut Text> {
        if let Object::Text(text) = self.unshared_object()? { Some(text) } else { None }
    }

    /// False if it surely leads to no other object.
    #[inline]
    fn may_hold_others(&self) -> bool {
        self.object().is_some_and(|object| !object.owns_nothing())
    }

    /// The name that CindyJS's warnings have for its type.
    pub(crate) fn type_name(&self) -> &'static str {
        match self.object() {
            _ if self.as_number().is_some() => "number",
            None if self.is_undefined() => "undefined",
            None => "boolean",
            Some(Object::List(_) | Object::Stored(_)) => "list",
            Some(Object::Text(_)) => "string",
            Some(Object::Record(_)) => "JSON",
            Some(Object::Table(_)) => "dict",
            Some(Object::Element(_)) => "geo",
            Some(Object::Region(_)) => "shape",
            Some(Object::File(_)) => "file",
            Some(Object::SyntaxError(_)) => "error",
            Some(Object::ComplexAngle(_) | Object::Deferred(_)) => "term",
        }
    }
}

impl Default for Value {
    #[inline(always)]
    fn default() -> Self {
        Self::UNDEFINED
    }
}

/// A value too large to print shows as `…`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match limits::catch(|| self.printed(&Watch::default(), Quotes::None)) {
            Ok(text) => text.fmt(f),
            Err(_) => f.write_str("…"),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({self})", self.type_name())
    }
}
