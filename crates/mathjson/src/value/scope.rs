//! Lexical scopes.

use std::cell::RefCell;
use std::iter;
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expr::{Expr, Name};
use crate::limits::with_stack;

#[derive(Default)]
pub(crate) struct Scope {
    bindings: RefCell<FxHashMap<Name, Expr>>,
    parent: Option<Rc<Scope>>,
}

/// The scope of a block, a call or an iteration, while that is running.
pub(crate) struct Inner(Rc<Scope>);

impl Scope {
    pub fn get(&self, name: &str) -> Option<Expr> {
        self.chain().find_map(|scope| scope.bindings.borrow().get(name).cloned())
    }

    /// Binds `name` here, whatever the scopes around say.
    pub fn declare(&self, name: Name, value: Expr) {
        self.bindings.borrow_mut().insert(name, value);
    }

    /// Updates the nearest binding, or else makes one here.
    pub fn assign(&self, name: &Name, value: Expr) {
        let owner = self.chain().find(|scope| scope.bindings.borrow().contains_key(name));
        owner.unwrap_or(self).declare(name.clone(), value);
    }

    pub fn names(&self) -> Vec<String> {
        self.bindings.borrow().keys().map(|name| name.to_string()).collect()
    }

    pub fn clear(&self) {
        self.bindings.take();
    }

    fn chain(&self) -> impl Iterator<Item = &Scope> {
        iter::successors(Some(self), |scope| scope.parent.as_deref())
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        let parts = (self.bindings.take(), self.parent.take());
        with_stack(|| drop(parts));
    }
}

impl Inner {
    pub fn of(parent: &Rc<Scope>) -> Self {
        Self(Rc::new(Scope { bindings: RefCell::default(), parent: Some(parent.clone()) }))
    }
}

impl Deref for Inner {
    type Target = Rc<Scope>;

    fn deref(&self) -> &Rc<Scope> {
        &self.0
    }
}

impl Drop for Inner {
    /// A local function and its scope hold each other. If nothing else holds either, let them go.
    fn drop(&mut self) {
        let holders = Rc::strong_count(&self.0) - 1;
        let stays_inside = |value: &&Expr| {
            matches!(value, Expr::Closure(closure)
                if Rc::strong_count(closure) == 1 && Rc::ptr_eq(&closure.scope, &self.0))
        };
        if holders > 0 && self.bindings.borrow().values().filter(stays_inside).count() == holders {
            self.clear();
        }
    }
}
