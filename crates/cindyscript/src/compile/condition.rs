//! The conditions of `if` and `while`. A comparison of reals runs with no call of its own.

use cindyscript_syntax::{Expr, ExprId, Operator};

use super::{Compiler, Eval, Operand};
use crate::Value;
use crate::ops::compare;
use crate::vm::Vm;

pub(crate) enum Condition {
    Single(Comparison),
    /// `&` or `%` of two comparisons.
    Joined(Box<[Comparison; 2]>, Operator),
    Other(Operand),
}

pub(crate) struct Comparison {
    operands: [Operand; 2],
    operator: Operator,
}

impl Compiler<'_> {
    pub(crate) fn condition(&mut self, id: ExprId) -> Condition {
        let parts = |id| match self.tree()[id] {
            Expr::Binary(operator, left, right) if compare::is_comparison(operator) => {
                Some((operator, [left, right]))
            }
            _ => None,
        };
        let (single, joined) = match self.tree()[id] {
            Expr::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                (None, parts(left).zip(parts(right)).map(|sides| (operator, sides)))
            }
            _ => (parts(id), None),
        };
        let mut compile = |(operator, ids): (Operator, [ExprId; 2])| Comparison {
            operands: ids.map(|id| self.operand(id)),
            operator,
        };
        match (single, joined) {
            (Some(single), _) => Condition::Single(compile(single)),
            (_, Some((operator, (left, right)))) => {
                Condition::Joined(Box::new([compile(left), compile(right)]), operator)
            }
            _ => Condition::Other(self.operand(id)),
        }
    }
}

impl Eval for Condition {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm) -> Value {
        match self {
            Self::Single(comparison) => comparison.eval(vm),
            Self::Joined(sides, operator) => {
                let (a, b) = (sides[0].eval(vm), sides[1].eval(vm));
                compare::logic(a, b, |a, b| if *operator == Operator::And { a & b } else { a | b })
            }
            Self::Other(operand) => operand.eval(vm),
        }
    }
}

impl Eval for Comparison {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm) -> Value {
        let (a, b) = (self.operands[0].eval(vm), self.operands[1].eval(vm));
        match self.operator {
            Operator::Equal => compare::equal(vm, a, b).into(),
            Operator::NotEqual => (!compare::equal(vm, a, b)).into(),
            Operator::Less => compare::ordered(vm, a, b, |a, b| a < b),
            Operator::Greater => compare::ordered(vm, a, b, |a, b| a > b),
            Operator::LessOrEqual => compare::ordered(vm, a, b, |a, b| a <= b),
            _ => compare::ordered(vm, a, b, |a, b| a >= b),
        }
    }
}
