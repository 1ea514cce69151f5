//! Which operation each operator stands for.

use cindyscript_syntax::{ExprId, Operator};

use super::{BinaryCall, Compiler, Eval, Operand, UnaryCall, code, specialize};
use crate::diagnostic::Site;
use crate::ops::lists::{self, Range};
use crate::ops::operation::{Binary, Unary};
use crate::ops::{access, arithmetic, compare, convert};
use crate::value::Value;
use crate::vm::{Code, Vm};

impl Compiler<'_> {
    pub(super) fn unary(&mut self, operator: Operator, operand: ExprId) -> Code {
        let operand = self.operand(operand);
        match operator {
            Operator::Subtract => hot_unary(arithmetic::Negate, operand),
            Operator::Root => hot_unary(arithmetic::Root, operand),
            _ => unary(operand, unary_operation(operator)),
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
            Add => hot(arithmetic::Add, a, b),
            Subtract => hot(arithmetic::Subtract, a, b),
            Multiply => hot(arithmetic::Multiply, a, b),
            Divide => hot(arithmetic::Divide(site), a, b),
            Power => hot(arithmetic::Power, a, b),
            Take => take(a, b, site),
            Equal => hot(compare::Equal, a, b),
            NotEqual => hot(compare::NotEqual, a, b),
            Less => hot(compare::Less, a, b),
            Greater => hot(compare::Greater, a, b),
            LessOrEqual => hot(compare::AtMost, a, b),
            GreaterOrEqual => hot(compare::AtLeast, a, b),
            And => hot(compare::Logic::<true>, a, b),
            Or => hot(compare::Logic::<false>, a, b),
            _ if let Some(operation) = binary_operation(operator) => {
                binary(a, b, move |vm, a, b| operation(vm, a, b))
            }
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

pub(super) fn hot_unary(operation: impl Unary, a: Operand) -> Code {
    specialize!(a => into_code(UnaryCall(operation, a)))
}

fn hot(operation: impl Binary, a: Operand, b: Operand) -> Code {
    specialize!(a, b => into_code(BinaryCall(operation, a, b)))
}

fn into_code(expression: impl Eval) -> Code {
    code(move |vm| expression.eval(vm))
}

/// `container_index`. A variable is indexed in its cell if finding the index runs no code.
fn take(container: Operand, index: Operand, site: Site) -> Code {
    let place = (container.cell_variable(), index.plain_real());
    let general = specialize!(container, index => code(move |vm| {
        let (container, index) = (container.eval(vm), index.eval(vm));
        access::take(vm, container, index, &site)
    }));
    let (Some(container), Some((position, shift))) = place else { return general };
    code(move |vm| {
        let item = |index| container.value.lend(|list| access::quick_take(vm, list, index + shift));
        position.value.scalar().as_real().and_then(item).unwrap_or_else(|| general(vm))
    })
}

/// The prefix and postfix operators that have no quick case.
pub(crate) fn unary_operation(operator: Operator) -> fn(&Vm, Value) -> Value {
    match operator {
        Operator::Degree => arithmetic::degrees,
        Operator::Not => |_, truth| truth.as_bool().map(|truth| !truth).into(),
        _ => arithmetic::affirm,
    }
}

/// The infix operators that have no quick case, and neither warn nor run code.
pub(crate) fn binary_operation(operator: Operator) -> Option<fn(&Vm, Value, Value) -> Value> {
    use Operator::*;
    use compare::{almost_equal, fuzzily_ordered as fuzzy};
    fn has(vm: &Vm, list: &Value, item: &Value) -> Option<bool> {
        list.items().map(|items| lists::contains(&vm.watch, items, item))
    }
    Some(match operator {
        AlmostEqual => |vm, a, b| almost_equal(vm, a, b).into(),
        ClearlyUnequal => |vm, a, b| (!almost_equal(vm, a, b)).into(),
        ClearlyLess => |vm, a, b| fuzzy(vm, a, b, compare::is_clearly_below),
        ClearlyGreater => |vm, a, b| fuzzy(vm, a, b, compare::is_clearly_above),
        AlmostLessOrEqual => |vm, a, b| fuzzy(vm, a, b, compare::is_hardly_above),
        AlmostGreaterOrEqual => |vm, a, b| fuzzy(vm, a, b, compare::is_hardly_below),
        In => |vm, item, list| has(vm, &list, &item).into(),
        NotIn => |vm, item, list| has(vm, &list, &item).map(|has| !has).into(),
        Range => |_, from, to| self::Range::new(&from, &to).map(self::Range::to_list).into(),
        Append => |_, list, item| lists::append(list, item),
        Prepend => |_, item, list| lists::prepend(item, list),
        Concat => lists::concat,
        Remove => lists::remove,
        Common => lists::common,
        Cross => {
            |vm, a, b| vm.homog(&a).zip(vm.homog(&b)).map(|(a, b)| convert::cross(a, b)).into()
        }
        _ => return None,
    })
}
