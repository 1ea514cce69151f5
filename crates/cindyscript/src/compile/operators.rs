//! Which operation each operator stands for.

use cindyscript_math::{EPSILON, complex};
use cindyscript_syntax::{ExprId, Operator};

use super::{Code, Compiler, Eval, Operand, code, specialize};
use crate::Value;
use crate::builtins::geometry;
use crate::diagnostic::Site;
use crate::ops::lists::{self, Range};
use crate::ops::{access, arithmetic, compare};
use crate::vm::Vm;

/// [`binary`], in a copy for each kind of operand, with the operation inlined into each.
macro_rules! hot {
    ($a:ident, $b:ident, $operation:expr) => {
        specialize!($a, $b => binary($a, $b, #[inline(always)] $operation))
    };
}

impl Compiler<'_> {
    pub(super) fn unary(&mut self, operator: Operator, operand: ExprId) -> Code {
        let operand = self.operand(operand);
        match operator {
            Operator::Subtract => unary(operand, arithmetic::negate),
            Operator::Degree => unary(operand, arithmetic::degrees),
            Operator::Root => {
                unary(operand, |vm, z| vm.plain(z).as_number().map(complex::sqrt).into())
            }
            Operator::Not => unary(operand, |_, truth| truth.as_bool().map(|truth| !truth).into()),
            _ => unary(operand, arithmetic::affirm),
        }
    }

    pub(super) fn binary(
        &mut self,
        id: ExprId,
        operator: Operator,
        left: ExprId,
        right: ExprId,
    ) -> Code {
        use Operator::*;
        let (a, b, site) = (self.operand(left), self.operand(right), self.site(id));
        match operator {
            Add => hot!(a, b, |vm, a, b| arithmetic::add(vm, a, b)),
            Subtract => hot!(a, b, |vm, a, b| arithmetic::subtract(vm, a, b)),
            Multiply => hot!(a, b, |vm, a, b| arithmetic::multiply(vm, a, b)),
            Divide => hot!(a, b, move |vm, a, b| arithmetic::divide(vm, a, b, &site)),
            Power => hot!(a, b, |vm, a, b| arithmetic::power(vm, a, b)),
            Take => take(a, b, site),
            Equal => hot!(a, b, |vm, a, b| compare::equal(vm, a, b).into()),
            NotEqual => hot!(a, b, |vm, a, b| (!compare::equal(vm, a, b)).into()),
            Less => hot!(a, b, |vm, a, b| compare::ordered(vm, a, b, |a, b| a < b)),
            Greater => hot!(a, b, |vm, a, b| compare::ordered(vm, a, b, |a, b| a > b)),
            LessOrEqual => hot!(a, b, |vm, a, b| compare::ordered(vm, a, b, |a, b| a <= b)),
            GreaterOrEqual => hot!(a, b, |vm, a, b| compare::ordered(vm, a, b, |a, b| a >= b)),
            And => hot!(a, b, |_, a, b| compare::logic(a, b, |a, b| a & b)),
            Or => hot!(a, b, |_, a, b| compare::logic(a, b, |a, b| a | b)),
            AlmostEqual => binary(a, b, |vm, a, b| compare::almost_equal(vm, a, b).into()),
            ClearlyUnequal => binary(a, b, |vm, a, b| (!compare::almost_equal(vm, a, b)).into()),
            ClearlyLess => fuzzy(a, b, |difference| difference <= -EPSILON),
            ClearlyGreater => fuzzy(a, b, |difference| difference >= EPSILON),
            AlmostLessOrEqual => fuzzy(a, b, |difference| difference < EPSILON),
            AlmostGreaterOrEqual => fuzzy(a, b, |difference| difference > -EPSILON),
            In | NotIn => binary(a, b, move |vm, item, list| {
                list.items()
                    .map(|items| lists::contains(&vm.watch, items, &item) == (operator == In))
                    .into()
            }),
            Range => binary(a, b, |_, from, to| {
                self::Range::new(&from, &to).map(self::Range::to_list).into()
            }),
            Append => binary(a, b, |_, list, item| lists::append(list, item)),
            Prepend => binary(a, b, |_, item, list| lists::prepend(item, list)),
            Concat => binary(a, b, |vm, a, b| lists::concat(vm, a, b)),
            Remove => binary(a, b, |vm, a, b| lists::remove(vm, a, b)),
            Common => binary(a, b, |vm, a, b| lists::common(vm, a, b)),
            Cross => binary(a, b, |vm, a, b| {
                vm.homog(&a).zip(vm.homog(&b)).map(|(a, b)| geometry::cross(a, b)).into()
            }),
            Key => binary(a, b, |vm, object, key| access::user_data(vm, &object, &key)),
            // Of the rest, only a stray `->` gets here: the parser and the caller deal with the others.
            _ => code(move |vm| {
                vm.warn(&site, "A modifier may only stand among the arguments of a call");
                Value::UNDEFINED
            }),
        }
    }
}

fn unary(a: Operand, operation: impl Fn(&Vm, Value) -> Value + 'static) -> Code {
    specialize!(a => code(move |vm| {
        let a = a.eval(vm);
        operation(vm, a)
    }))
}

pub(super) fn binary(
    a: impl Eval,
    b: impl Eval,
    operation: impl Fn(&mut Vm, Value, Value) -> Value + 'static,
) -> Code {
    code(move |vm| {
        let (a, b) = (a.eval(vm), b.eval(vm));
        operation(vm, a, b)
    })
}

/// `container_index`. A variable is indexed in its cell if finding the index runs no code.
fn take(container: Operand, index: Operand, site: Site) -> Code {
    match (container, index.plain_real()) {
        (Operand::Cell(cell), Some((position, shift))) => code(move |vm| {
            let offset = position.value.get_real().map(|at| access::quick_offset(at + shift));
            offset.and_then(|offset| cell.variable.value.get_item(offset)).unwrap_or_else(|| {
                let (container, index) = (cell.eval(vm), index.eval(vm));
                access::take_any(vm, container, index, &site)
            })
        }),
        (container, _) => hot!(container, index, move |vm, a, b| access::take(vm, a, b, &site)),
    }
}

fn fuzzy(a: Operand, b: Operand, test: fn(f64) -> bool) -> Code {
    binary(a, b, move |vm, a, b| compare::fuzzily_ordered(vm, a, b, test))
}
