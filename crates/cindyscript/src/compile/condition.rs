//! The conditions of `if` and `while`, which compare in the code of their user.

use cindyscript_syntax::{Expr, ExprId, Operator};

use super::{Compiler, Operand, Use};
use crate::ops::compare::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
use crate::vm::Code;

pub(crate) enum Condition {
    Equal(Equal, Operand, Operand),
    NotEqual(NotEqual, Operand, Operand),
    Less(Less, Operand, Operand),
    Greater(Greater, Operand, Operand),
    AtMost(AtMost, Operand, Operand),
    AtLeast(AtLeast, Operand, Operand),
    Other(Code),
}

/// Expands `body` once for each kind of condition and of its operands.
macro_rules! for_each_condition {
    ($condition:ident => $body:expr) => {
        for_each_condition!($condition => $body; Equal NotEqual Less Greater AtMost AtLeast)
    };
    ($condition:ident => $body:expr; $($kind:ident)+) => {
        match $condition {
            $($crate::compile::Condition::$kind(comparison, a, b) => specialize!(a, b => {
                let $condition = $crate::compile::BinaryCall(comparison, a, b);
                $body
            }),)+
            $crate::compile::Condition::Other($condition) => $body,
        }
    };
}
pub(crate) use for_each_condition;

impl Compiler<'_> {
    pub(crate) fn condition(&mut self, id: ExprId) -> Condition {
        if let Expr::Binary(operator, left, right) = self.tree()[id] {
            let condition: fn(_, _) -> _ = match operator {
                Operator::Equal => |a, b| Condition::Equal(Equal, a, b),
                Operator::NotEqual => |a, b| Condition::NotEqual(NotEqual, a, b),
                Operator::Less => |a, b| Condition::Less(Less, a, b),
                Operator::Greater => |a, b| Condition::Greater(Greater, a, b),
                Operator::LessOrEqual => |a, b| Condition::AtMost(AtMost, a, b),
                Operator::GreaterOrEqual => |a, b| Condition::AtLeast(AtLeast, a, b),
                _ => return Condition::Other(self.code(id, Use::Value)),
            };
            return condition(self.operand(left), self.operand(right));
        }
        Condition::Other(self.code(id, Use::Value))
    }
}
