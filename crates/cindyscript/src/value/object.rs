//! What a value that is no number or Boolean points at.

use std::any::Any;
use std::cell::RefCell;
use std::io::Write;
use std::rc::Rc;

use cindyscript_math::Complex;

use super::cycles::{Holder, Visit};
use super::{Element, List, Record, Region, Stored, Table, Text, Value};
use crate::diagnostic::Error;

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
    pub(super) fn owns_nothing(&self) -> bool {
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
