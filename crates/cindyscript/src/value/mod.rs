//! Values. Numbers and Booleans are inline; everything else is a counted [`Object`].

mod cycles;
mod element;
mod layout;
mod list;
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

use std::any::Any;
use std::cell::RefCell;
use std::fmt;
use std::io::Write;
use std::rc::Rc;

use cindyscript_math::{Complex, complex};

pub(crate) use self::cycles::Suspects;
use self::cycles::{Holder, Visit};
pub(crate) use self::element::{Element, Family};
pub(crate) use self::layout::ObjectLayout;
pub(crate) use self::list::{Items, List, Usage};
pub(crate) use self::print::{Printer, Quotes};
pub(crate) use self::record::{FieldName, Key, Record};
pub(crate) use self::region::{Combination, Region};
pub(crate) use self::repr::Slot;
pub use self::repr::Value;
pub(crate) use self::scalar::Scalar;
pub(crate) use self::table::Table;
pub(crate) use self::text::Text;
pub(crate) use self::user_data::Stored;
use crate::diagnostic::Error;
use crate::limits::{self, Watch};

/// Machine code reads the kind from its first word.
#[repr(u64)]
pub(crate) enum Object {
    List(List),
    Text(Text),
    /// A `{…}` dictionary, which all its holders share.
    Record(RefCell<Record>),
    /// A `dict()` dictionary.
    Table(Table),
    ComplexAngle(Complex),
    Element(Box<Element>),
    Region(Region),
    Deferred(Deferred),
    Stored(Stored),
    /// What `openfile` returns. It is empty once closed.
    File(RefCell<Option<Box<dyn Write>>>),
    /// What `parse` returns for text that does not parse.
    SyntaxError(Error),
}

/// The right side of `x := …`, which is evaluated each time it is read.
pub(crate) struct Deferred {
    /// What the machine runs. Values know nothing of it.
    pub(crate) code: Box<dyn Any>,
    pub(crate) appearance: Appearance,
}

/// How a deferred value prints inside a dictionary.
#[derive(Clone)]
pub(crate) enum Appearance {
    Word(&'static str),
    /// As the literal that it is.
    Literal(Value),
    /// As what a variable holds at that time.
    Variable(Rc<dyn Fn() -> Value>),
}

impl Object {
    /// Whether it surely leads to no other object, as most points and words.
    #[inline(always)]
    fn owns_nothing(&self) -> bool {
        match self {
            Self::List(list) => {
                list.label.get().is_none()
                    && list.short().is_some_and(|items| !items.iter().any(Value::is_object))
            }
            Self::Text(text) => text.user_data.is_none() && text.is_short(),
            _ => false,
        }
    }
}

/// A `dict()` shares its nodes with its copies, and code is opaque, so neither shows what it holds.
impl Holder for Object {
    fn show(&self, visit: &mut Visit) {
        match self {
            Self::List(list) => {
                list.iter().for_each(|item| visit.value(item));
                list.label.get().into_iter().for_each(|label| visit.holder(label.clone()));
            }
            Self::Text(text) => text.user_data.iter().for_each(|data| visit.holder(data.clone())),
            Self::Record(record) => record.show(visit),
            Self::Element(element) => element.user_data().show(visit),
            Self::Stored(stored) => stored.show(visit),
            _ => {}
        }
    }

    fn let_go(&self) {
        match self {
            Self::Record(record) => record.let_go(),
            Self::Element(element) => element.user_data().let_go(),
            _ => {}
        }
    }
}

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
