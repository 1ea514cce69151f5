//! Expressions that are computed while compiling.

use super::form::{Compiled, check_count};
use crate::Error;
use crate::limits::descend;
use crate::operator::{DIVISION_BY_ZERO, Operator, Shape, Word};
use crate::syntax::{Atom, Kind, Node};

/// `leaf` gives the values of names and strings.
pub(super) fn evaluate(
    node: &Node,
    leaf: &mut dyn FnMut(&Node) -> Compiled<Word>,
) -> Compiled<Word> {
    let not_constant = || Error::compile(node.span, "expected a constant");
    match &node.kind {
        Kind::Atom(Atom::Number(value)) => return Ok(*value),
        Kind::Atom(Atom::Faulty(message)) => return Err(Error::compile(node.span, &**message)),
        Kind::Atom(Atom::Name(_) | Atom::String(_)) => return leaf(node),
        _ => {}
    }
    let (name, operands) = node.form().ok_or_else(not_constant)?;
    let operator = Operator::named(name).ok_or_else(not_constant)?;
    check_count(name, operator.shape.counts(), operands.len(), node.span)?;
    let each = operands.iter().map(|operand| descend(|| evaluate(operand, leaf)));
    let values = each.collect::<Compiled<Vec<_>>>()?;
    let apply = operator.apply;
    let value = match values[..] {
        [only] => apply(0, only),
        _ if operator.shape == Shape::Chain => {
            Some(values.windows(2).all(|pair| apply(pair[0], pair[1]) == Some(1)).into())
        }
        _ => values[1..].iter().try_fold(values[0], |left, &right| apply(left, right)),
    };
    value.ok_or_else(|| Error::compile(node.span, DIVISION_BY_ZERO))
}
