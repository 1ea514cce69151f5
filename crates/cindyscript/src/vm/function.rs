//! Functions that scripts define.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Variable;
use crate::builtins::{self, Builtin};
use crate::compile::Code;
use crate::diagnostic::Site;

pub(crate) struct Function {
    pub(crate) parameters: Box<[Rc<Variable>]>,
    pub(crate) body: Code,
    /// Where the body stands, unless the host supplied it.
    pub(crate) source: Option<Site>,
}

/// What a name and an arity mean at the moment. A definition hides the builtin.
pub(crate) struct FunctionSlot {
    definition: RefCell<Option<Rc<Function>>>,
    /// Every call of the builtin asks this, so it takes no borrow.
    is_defined: Cell<bool>,
    pub(crate) builtin: Option<&'static Builtin>,
    pub(crate) name: Box<str>,
    pub(crate) arity: usize,
}

impl FunctionSlot {
    pub(super) fn new(name: &str, arity: usize) -> Self {
        Self {
            definition: RefCell::new(None),
            is_defined: Cell::new(false),
            builtin: builtins::find(name, arity),
            name: name.into(),
            arity,
        }
    }

    #[inline(always)]
    pub(crate) fn is_defined(&self) -> bool {
        self.is_defined.get()
    }

    #[inline(always)]
    pub(crate) fn definition(&self) -> Option<Rc<Function>> {
        self.definition.borrow().clone()
    }

    pub(crate) fn define(&self, definition: Option<Rc<Function>>) {
        self.is_defined.set(definition.is_some());
        self.definition.replace(definition);
    }
}
