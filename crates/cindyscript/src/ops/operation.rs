//! The shape that the hot operators and functions share.
//!
//! Each has a quick case, which is inlined into compiled code and calls nothing, so that code needs
//! hardly a stack frame. All else is out of line.

use std::mem::forget;

use crate::value::{Scalar, Value};
use crate::vm::Vm;

pub(crate) trait Unary: 'static {
    /// Also sees variables that are unset or deferred, and must give `None` for those.
    fn quick(&self, value: &Value) -> Option<Value>;

    /// The result where there is no quick one.
    fn general(&self, vm: &mut Vm, value: Value) -> Value;
}

pub(crate) trait Binary: 'static {
    fn quick(a: Scalar, b: Scalar) -> Option<Value>;

    /// The result where there is no quick one.
    fn general(&self, vm: &mut Vm, a: Value, b: Value) -> Value;
}

/// The quick result of `B`, or else that of `general`.
#[inline(always)]
pub(crate) fn quick_or<B: Binary>(
    a: Value,
    b: Value,
    general: impl FnOnce(Value, Value) -> Value,
) -> Value {
    let Some(result) = B::quick(a.scalar(), b.scalar()) else { return general(a, b) };
    // Both are scalars, so there is nothing to drop, but the optimiser would still ask.
    forget((a, b));
    result
}
