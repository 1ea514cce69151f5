//! The conditions of `if` and `while`. A comparison of reals runs with no call of its own.

use cindyscript_syntax::{Expr, ExprId, Operator};

use super::{Code, Compiler, Eval, Operand, Use};
use crate::Value;
use crate::ops::compare;
use crate::vm::Vm;

pub(crate) enum Condition {
    Equal(Comparison<false, true, false>),
    NotEqual(Comparison<true, false, true>),
    Less(Comparison<true, false, false>),
    Greater(Comparison<false, false, true>),
    AtMost(Comparison<true, true, false>),
    AtLeast(Comparison<false, true, true>),
    Other(Code),
}

/// The parameters say for which orders of its operands it holds.
pub(crate) struct Comparison<const LESS: bool, const EQUAL: bool, const GREATER: bool>(
    [Operand; 2],
);

/// Expands `body` once for each kind of condition.
macro_rules! for_each_condition {
    ($condition:ident => $body:expr) => {
        for_each_condition!($condition => $body; Equal NotEqual Less Greater AtMost AtLeast Other)
    };
    ($condition:ident => $body:expr; $($kind:ident)+) => {
        match $condition {
            $($crate::compile::Condition::$kind($condition) => $body,)+
        }
    };
}
pub(crate) use for_each_condition;

impl Compiler<'_> {
    pub(crate) fn condition(&mut self, id: ExprId) -> Condition {
        if let Expr::Binary(operator, left, right) = self.tree()[id] {
            let mut operands = || [left, right].map(|id| self.operand(id));
            match operator {
                Operator::Equal => return Condition::Equal(Comparison(operands())),
                Operator::NotEqual => return Condition::NotEqual(Comparison(operands())),
                Operator::Less => return Condition::Less(Comparison(operands())),
                Operator::Greater => return Condition::Greater(Comparison(operands())),
                Operator::LessOrEqual => return Condition::AtMost(Comparison(operands())),
                Operator::GreaterOrEqual => return Condition::AtLeast(Comparison(operands())),
                _ => {}
            }
        }
        Condition::Other(self.code(id, Use::Value))
    }
}

impl<const LESS: bool, const EQUAL: bool, const GREATER: bool> Eval
    for Comparison<LESS, EQUAL, GREATER>
{
    #[inline(always)]
    fn eval(&self, vm: &mut Vm) -> Value {
        let (a, b) = (self.0[0].eval(vm), self.0[1].eval(vm));
        match (LESS, EQUAL, GREATER) {
            (true, false, false) => compare::ordered(vm, a, b, |a, b| a < b),
            (false, false, true) => compare::ordered(vm, a, b, |a, b| a > b),
            (true, true, false) => compare::ordered(vm, a, b, |a, b| a <= b),
            (false, true, true) => compare::ordered(vm, a, b, |a, b| a >= b),
            _ => (compare::equal(vm, a, b) == EQUAL).into(),
        }
    }
}
