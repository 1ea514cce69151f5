//! Applies an operation to operands, in one copy for each kind of operand.
//!
//! A variable is looked at in its cell. It is evaluated only if there is no quick result.

use std::hint::cold_path;
use std::mem::forget;

use super::Eval;
use crate::ops::operation::{Binary, Unary, quick_or};
use crate::value::Value;
use crate::vm::Vm;

pub(crate) struct UnaryCall<O, A>(pub(crate) O, pub(crate) A);

pub(crate) struct BinaryCall<O, A, B>(pub(crate) O, pub(crate) A, pub(crate) B);

impl<O: Unary, A: Eval> Eval for UnaryCall<O, A> {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm) -> Value {
        match self.1.cell() {
            Some(cell) => cell.lend(|a| self.0.quick(a)).unwrap_or_else(|| self.start(vm)),
            None => self.finish(vm),
        }
    }
}

impl<O: Unary, A: Eval> UnaryCall<O, A> {
    #[inline(never)]
    fn start(&self, vm: &mut Vm) -> Value {
        self.finish(vm)
    }

    #[inline(always)]
    fn finish(&self, vm: &mut Vm) -> Value {
        let Self(operation, a) = self;
        let a = a.eval(vm);
        operation.quick(&a).unwrap_or_else(|| operation.general(vm, a))
    }
}

impl<O: Binary, A: Eval, B: Eval> Eval for BinaryCall<O, A, B> {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm) -> Value {
        let Self(_, a, b) = self;
        match (a.cell(), b.cell()) {
            (Some(a), Some(b)) => O::quick(a.scalar(), b.scalar()).unwrap_or_else(|| {
                cold_path();
                self.start(vm)
            }),
            (None, Some(b)) => {
                let a = a.eval(vm);
                let Some(result) = O::quick(a.scalar(), b.scalar()) else {
                    cold_path();
                    return self.resume(vm, a);
                };
                forget(a);
                result
            }
            // The second operand may assign to the first, so that one is read now.
            (_, None) => {
                let a = a.eval(vm);
                self.finish(vm, a)
            }
        }
    }
}

impl<O: Binary, A: Eval, B: Eval> BinaryCall<O, A, B> {
    #[inline(never)]
    fn start(&self, vm: &mut Vm) -> Value {
        let a = self.1.eval(vm);
        self.finish(vm, a)
    }

    #[inline(never)]
    fn resume(&self, vm: &mut Vm, a: Value) -> Value {
        self.finish(vm, a)
    }

    #[inline(always)]
    fn finish(&self, vm: &mut Vm, a: Value) -> Value {
        let b = self.2.eval(vm);
        quick_or::<O>(a, b, |a, b| self.0.general(vm, a, b))
    }
}
