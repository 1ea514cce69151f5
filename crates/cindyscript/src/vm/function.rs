//! Functions that scripts define.

use std::cell::Cell;
use std::rc::Rc;

use super::heat::{Epoch, Heat};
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
    pub(crate) heat: Heat,
}

impl Function {
    pub(crate) fn new(
        parameters: Box<[Rc<Variable>]>,
        body: Code,
        source: Option<Site>,
    ) -> Rc<Self> {
        Rc::new(Self { parameters, body, source, heat: Heat::default() })
    }

    /// Runs the body, once the parameters are bound.
    #[inline(always)]
    pub(crate) fn run(self: &Rc<Self>, vm: &mut Vm) -> Value {
        if self.heat.warm(&vm.tiering, 1) { (vm.run_hot)(vm, self) } else { (self.body)(vm) }
    }
}

/// What a name and an arity mean at the moment. A definition hides the builtin.
pub(crate) struct FunctionSlot {
    definition: Cell<Option<Rc<Function>>>,
    /// Set while lowered code relies on the definition.
    reliance: Cell<Option<Epoch>>,
    pub(crate) name: Box<str>,
    pub(crate) arity: usize,
}

impl FunctionSlot {
    pub(super) fn new(name: &str, arity: usize) -> Self {
        Self { definition: Cell::new(None), reliance: Cell::new(None), name: name.into(), arity }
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
        let address = |definition: &Option<Rc<Function>>| definition.as_ref().map(Rc::as_ptr);
        if self.lend(address) != address(&definition) {
            self.reliance.take().inspect(Epoch::advance);
            self.definition.set(definition);
        }
    }

    /// The definition. A change to it will advance `epoch`.
    pub(crate) fn rely(&self, epoch: &Epoch) -> Option<Rc<Function>> {
        self.reliance.set(Some(epoch.clone()));
        self.definition()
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
