//! What the operators do to values.

pub(crate) mod access;
pub(crate) mod arithmetic;
pub(crate) mod compare;
mod coordinates;
pub(crate) mod lists;
pub(crate) mod operation;
mod products;
pub(crate) mod store;

use crate::Value;
use crate::vm::Vm;

impl Vm {
    /// A value as arithmetic sees it: a point becomes its coordinates, and a measurement its number.
    #[inline(always)]
    pub(crate) fn plain(&self, value: Value) -> Value {
        match value.as_element() {
            Some(element) => self.element_value(element).unwrap_or(value),
            None => value,
        }
    }
}
