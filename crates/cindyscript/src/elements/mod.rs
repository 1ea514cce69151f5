//! Geometric elements as the language sees them.

use std::cell::RefCell;
use std::rc::Rc;

use crate::Value;
use crate::value::Record;
use crate::vm::Vm;

/// The construction, and what scripts attached to it.
#[derive(Default)]
pub(crate) struct Elements {}

/// A reference to an element. Two are equal if they mean the same element.
#[derive(Clone)]
pub(crate) struct Element {
    name: Rc<str>,
    user_data: Rc<RefCell<Record>>,
}

impl Element {
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// What `element:"key" = …` attached.
    pub(crate) fn user_data(&self) -> &RefCell<Record> {
        &self.user_data
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.user_data, &other.user_data)
    }
}

impl Vm {
    /// What a variable of this name means while nothing is assigned to it.
    pub(crate) fn element_named(&self, _name: &str) -> Option<Value> {
        None
    }

    /// What an element is in arithmetic: a point's `xy`, or a measurement's number.
    pub(crate) fn element_value(&self, _element: &Element) -> Option<Value> {
        None
    }

    /// The homogeneous coordinates of a point or a line, with their usage.
    pub(crate) fn element_homog(&self, _element: &Element) -> Option<Value> {
        None
    }

    pub(crate) fn element_field(&mut self, _element: &Element, _name: &str) -> Value {
        Value::UNDEFINED
    }

    pub(crate) fn set_element_field(&mut self, _element: &Element, _name: &str, _value: Value) {}
}
