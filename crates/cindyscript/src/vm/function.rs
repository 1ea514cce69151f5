//! Functions that scripts define.

use std::cell::Cell;
use std::rc::Rc;

use super::{Variable, Vm};
use crate::diagnostic::Site;
use crate::value::Value;

/// A compiled expression.
pub(crate) type Code = Box<dyn Fn(&mut Vm) -> Value>;

pub(crate) struct Function {
    pub(crate) parameters: Box<[Rc<Variable>]>,
    pub(crate) body: Code,
    /// Where the body stands, unless the host supplied it.
    pub(crate) source: Option<Site>,
}

/// What a name and an arity mean at the moment. A definition hides the builtin.
pub(crate) struct FunctionSlot {
    definition: Cell<Option<Rc<Function>>>,
    pub(crate) name: Box<str>,
    pub(crate) arity: usize,
}

impl FunctionSlot {
    pub(super) fn new(name: &str, arity: usize) -> Self {
        Self { definition: Cell::new(None), name: name.into(), arity }
    }

    #[inline(always)]
    pub(crate) fn is_defined(&self) -> bool {
        self.lend(Option::is_some)
    }

    #[inline(always)]
    pub(crate) fn definition(&self) -> Option<Rc<Function>> {
        self.lend(Option::clone)
    }

    pub(crate) fn define(&self, definition: Option<Rc<Function>>) {
        self.definition.set(definition);
    }

    /// Unlike a `RefCell`, this leaves nothing to count or check.
    #[inline(always)]
    fn lend<T>(&self, look: impl FnOnce(&Option<Rc<Function>>) -> T) -> T {
        let definition = self.definition.take();
        let seen = look(&definition);
        std::mem::forget(self.definition.replace(definition));
        seen
    }
}
