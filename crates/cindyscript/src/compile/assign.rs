//! `=`, and the forms of it that grow a list or a string in place.

use cindyscript_syntax::{Expr, ExprId, Operator};
use smallvec::SmallVec;

use super::place::{Assign, Place};
use super::{CallSite, Compiler, Eval, Operand, Use, code, specialize};
use crate::ops::arithmetic::{self, Add};
use crate::ops::lists;
use crate::ops::operation::{Binary, quick_or};
use crate::value::{Text, Value};
use crate::vm::{Code, Vm};

/// Expands `body` once for each kind of place that has a quick assignment.
macro_rules! for_each_kind {
    ($place:ident => $body:expr) => {
        match $place {
            Place::Variable($place) => $body,
            Place::Field($place) => $body,
            Place::Path($place) => $body,
            $place => $body,
        }
    };
}

impl Compiler<'_> {
    pub(super) fn assignment(&mut self, target: ExprId, value: ExprId, usage: Use) -> Code {
        let place = self.place(target);
        if let (Expr::Binary(Operator::Key, ..), Some(source)) =
            (&self.tree()[target], self.variable(value))
        {
            // Storing marks the list that the variable holds, so that must be its own.
            let value = self.operand(value);
            return storing(place, usage, move |vm, _| {
                let mut held = source.value.replace(Value::UNDEFINED);
                held.detach_from_literal();
                source.set(held);
                value.eval(vm)
            });
        }
        let is_new = makes_new_value(&self.tree()[value]);
        let Some(Growth { head, mut steps, call }) = self.growth(target, value) else {
            return match (place, self.operand(value)) {
                (Place::Variable(variable), value) if usage == Use::Effect && is_new => {
                    specialize!(value => code(move |vm| {
                        variable.set(value.eval(vm));
                        Value::UNDEFINED
                    }))
                }
                (Place::Variable(variable), value) if usage == Use::Effect => {
                    specialize!(value => code(move |vm| {
                        let value = value.eval(vm);
                        variable.assign(vm, value);
                        Value::UNDEFINED
                    }))
                }
                (place, value) => for_each_kind!(place => specialize!(value => {
                    storing(place, usage, move |vm, _| value.eval(vm))
                })),
            };
        };
        if let [(Operator::Add, _)] = steps[..] {
            return increment(place, head, steps.remove(0).1, usage);
        }
        let growth = Growth { head, steps, call };
        storing(place, usage, move |vm, place| growth.eval(vm, place))
    }

    fn growth(&mut self, target: ExprId, value: ExprId) -> Option<Growth> {
        let (head, steps) = self.growth_steps(target, value)?;
        let call = match &self.tree()[value] {
            Expr::Call(function) => Some(self.call_site(value, function, &[])),
            _ => None,
        };
        let steps = steps.into_iter().map(|(operator, id)| (operator, self.operand(id))).collect();
        Some(Growth { head: self.operand(head), steps, call })
    }

    /// Recognises `a = a + x + y`, `a = a :> x`, `a = concat(a, x)` and the like. Returns the `a` on
    /// the right, and what is done to it.
    pub(crate) fn growth_steps(
        &self,
        target: ExprId,
        value: ExprId,
    ) -> Option<(ExprId, Vec<(Operator, ExprId)>)> {
        let (mut head, mut steps) = (value, Vec::new());
        if let Expr::Call(function) = &self.tree()[value] {
            let (operator, list, more) = match (&*function.name, &function.args[..]) {
                ("append", &[list, item]) => (Operator::Append, list, item),
                ("concat", &[list, more]) => (Operator::Concat, list, more),
                _ => return None,
            };
            head = list;
            steps.push((operator, more));
        }
        while let Expr::Binary(
            operator @ (Operator::Add | Operator::Append | Operator::Concat),
            left,
            right,
        ) = self.tree()[head]
        {
            steps.push((operator, right));
            head = left;
        }
        let additions = steps.iter().filter(|(operator, _)| *operator == Operator::Add).count();
        let is_mixed = additions != 0 && additions != steps.len();
        if steps.is_empty() || is_mixed || self.script.text_of(head) != self.script.text_of(target)
        {
            return None;
        }
        steps.reverse();
        Some((head, steps))
    }
}

/// Whether the value is surely no list that was stored as user data, and so needs no unmarking.
fn makes_new_value(expression: &Expr) -> bool {
    match expression {
        Expr::Binary(operator, ..) => {
            !matches!(operator, Operator::Take | Operator::Key | Operator::Assign)
        }
        Expr::Variable(_) | Expr::Field(..) | Expr::Call(_) | Expr::Sequence(_) => false,
        _ => true,
    }
}

/// `place = head + term`, where `head` reads the place.
fn increment(place: Place, head: Operand, term: Operand, usage: Use) -> Code {
    let is_variable = matches!(place, Place::Variable(_));
    let cells = head.cell_variable().zip(term.cell_variable());
    let general = for_each_kind!(place => specialize!(head, term => {
        storing(place, usage, move |vm, place| {
            let (sum, term) = (head.eval(vm), term.eval(vm));
            quick_or::<Add>(sum, term, |sum, term| {
                place.vacate(&sum);
                Add.general(vm, sum, term)
            })
        })
    }));
    let Some((sum, term)) = cells.filter(|_| is_variable) else { return general };
    code(move |vm| match Add::quick(sum.value.scalar(), term.value.scalar()) {
        Some(result) => {
            sum.set(result.clone());
            result
        }
        None => general(vm),
    })
}

fn storing<P: Assign>(
    place: P,
    usage: Use,
    value: impl Fn(&mut Vm, &P) -> Value + 'static,
) -> Code {
    code(move |vm| {
        let value = value(vm, &place);
        let result = if usage == Use::Value { value.clone() } else { Value::UNDEFINED };
        place.assign(vm, value);
        result
    })
}

/// The right side of an assignment that starts with the target itself.
///
/// All operands are evaluated first, since they may read the target. Then the target lets go of its
/// value, which leaves it unshared and so lets the operators work in place.
struct Growth {
    head: Operand,
    /// Either all are `+`, or none is.
    steps: Vec<(Operator, Operand)>,
    call: Option<CallSite>,
}

impl Growth {
    #[inline]
    fn eval(&self, vm: &mut Vm, place: &Place) -> Value {
        if let Some(result) = self.call.as_ref().and_then(|call| call.redirect(vm)) {
            return result;
        }
        let head = self.head.eval(vm);
        match &self.steps[..] {
            [(Operator::Add, _), ..] if head.as_text().is_some() => {
                self.extend_text(vm, place, head)
            }
            [(Operator::Add, _), ..] => self.steps.iter().fold(head, |sum, (_, term)| {
                let term = term.eval(vm);
                arithmetic::add(vm, sum, term)
            }),
            [(operator, operand)] => {
                let operand = operand.eval(vm);
                place.vacate(&head);
                extend_list(vm, *operator, head, operand)
            }
            steps => {
                let operands: SmallVec<[Value; 4]> =
                    steps.iter().map(|(_, operand)| operand.eval(vm)).collect();
                place.vacate(&head);
                (steps.iter().zip(operands)).fold(head, |list, ((operator, _), more)| {
                    extend_list(vm, *operator, list, more)
                })
            }
        }
    }

    fn extend_text(&self, vm: &mut Vm, place: &Place, mut head: Value) -> Value {
        let mut suffix = Text::default();
        for (_, term) in &self.steps {
            let term = term.eval(vm);
            vm.append_text(&mut suffix, &vm.plain(term));
        }
        place.vacate(&head);
        if let Some(text) = head.text_mut() {
            text.user_data = None;
            text.push(&suffix);
        }
        head
    }
}

#[inline]
fn extend_list(vm: &Vm, operator: Operator, list: Value, more: Value) -> Value {
    if operator == Operator::Append {
        lists::append(list, more)
    } else {
        lists::concat(vm, list, more)
    }
}
