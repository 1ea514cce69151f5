//! Variables.
//!
//! Scope is dynamic, so a name has one cell, which compiled code points at directly. Whatever binds
//! the name anew keeps the hidden value and puts it back afterwards.

use std::cell::{Cell, RefCell};
use std::f64::consts::PI;

use cindyscript_math::Complex;

use crate::value::{List, Slot, Value};

pub(crate) struct Variable {
    pub(crate) value: Slot,
    /// The depth of the innermost call that will restore it.
    pub(super) restored_at: Cell<Option<u32>>,
    /// Whether reading it while it is unset has been reported.
    pub(crate) warned: Cell<bool>,
    /// Whether printing a dictionary can read it, so that its value must always be in its cell.
    pub(crate) is_watched: Cell<bool>,
    /// The values that `local` hides until `release`.
    hidden: RefCell<Vec<Value>>,
    pub(crate) name: Box<str>,
}

/// The value that a parameter hides.
pub(crate) struct Hidden<'a> {
    variable: &'a Variable,
    value: Value,
}

impl Drop for Hidden<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.variable.set(std::mem::take(&mut self.value));
    }
}

impl Variable {
    pub(crate) fn new(name: &str) -> Self {
        Self {
            value: Slot::new(initial_value(name)),
            restored_at: Cell::new(None),
            warned: Cell::new(false),
            is_watched: Cell::new(false),
            hidden: RefCell::default(),
            name: name.into(),
        }
    }

    #[inline(always)]
    pub(crate) fn set(&self, value: Value) {
        self.value.replace(value);
    }

    /// Gives it a value until the result is dropped.
    #[inline(always)]
    pub(crate) fn hide(&self, value: Value) -> Hidden<'_> {
        Hidden { variable: self, value: self.value.replace(value) }
    }

    pub(crate) fn is_set(&self) -> bool {
        !self.value.get().is_unset()
    }

    /// Hides the value behind `___`.
    pub(crate) fn push(&self) {
        self.hidden.borrow_mut().push(self.value.replace(Value::UNDEFINED));
    }

    /// Brings back the latest hidden value, if there is one.
    pub(crate) fn pop(&self) {
        let hidden = self.hidden.borrow_mut().pop();
        if let Some(value) = hidden {
            self.set(value);
        }
    }

    /// Brings back the constant or the element of this name, or else `___` with no warning.
    pub(crate) fn clear(&self) {
        if !self.value.replace(initial_value(&self.name)).is_unset() {
            self.warned.set(true);
        }
    }

    pub(super) fn forget(&self) {
        self.set(Value::UNSET);
        self.hidden.take();
    }
}

fn initial_value(name: &str) -> Value {
    match name {
        "pi" | "π" => PI.into(),
        "i" => Complex::I.into(),
        "true" => true.into(),
        "false" => false.into(),
        "nil" => List::default().into(),
        "newline" => "\n".into(),
        "tab" => "\t".into(),
        "#" => Value::UNDEFINED,
        _ => Value::UNSET,
    }
}
