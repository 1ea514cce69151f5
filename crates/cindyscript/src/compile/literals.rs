//! Constants, lists and dictionaries.

use cindyscript_syntax::{Expr, ExprId, Operator};

use super::calls::array;
use super::{Compiler, Eval, Operand, code};
use crate::ops::arithmetic;
use crate::value::{List, Object, Record, Value};
use crate::vm::Code;

impl Compiler<'_> {
    /// The value of a literal, or of a flat list of them. Lists are copied on write, so one serves
    /// every evaluation.
    pub(crate) fn constant(&self, id: ExprId) -> Option<Value> {
        match &self.tree()[id] {
            Expr::List(items) => {
                let items = items.iter().map(|&item| self.scalar_constant(item));
                let mut list = List::new(items.collect::<Option<_>>()?);
                list.is_literal = true;
                Some(list.into())
            }
            _ => self.scalar_constant(id),
        }
    }

    fn scalar_constant(&self, id: ExprId) -> Option<Value> {
        match self.tree()[id] {
            Expr::Empty => Some(Value::UNDEFINED),
            Expr::Number(x) => Some(x.into()),
            Expr::Text(ref text) => Some((**text).into()),
            Expr::Unary(operator, operand) => match (operator, &self.tree()[operand]) {
                (Operator::Subtract, &Expr::Number(x)) => Some((-x).into()),
                (Operator::Degree, &Expr::Number(x)) => {
                    Some(arithmetic::degrees(self.vm, x.into()))
                }
                _ => None,
            },
            _ => None,
        }
    }

    pub(super) fn list(&mut self, items: &[ExprId]) -> Code {
        // With a name for each item, they go from registers straight into the new list.
        macro_rules! short {
            ($items:ident; $($item:ident),+) => {{
                let [$($item),+]: [Operand; _] = array($items);
                code(move |vm| {
                    $(let $item = $item.eval(vm);)+
                    Value::owning(|| Object::List(List::from([$($item),+])))
                })
            }};
        }
        let items: Vec<_> = items.iter().map(|&item| self.operand(item)).collect();
        match items.len() {
            1 => short!(items; a),
            2 => short!(items; a, b),
            3 => short!(items; a, b, c),
            _ => code(move |vm| items.iter().map(|item| item.eval(vm)).collect()),
        }
    }

    /// Each evaluation copies a template that has the keys, which spares hashing them.
    pub(super) fn dictionary(
        &mut self,
        id: ExprId,
        entries: &[Option<(Box<str>, ExprId)>],
    ) -> Code {
        let site = self.site(id);
        let mut template = Record::default();
        let mut compile = |(key, value): &(Box<str>, ExprId)| {
            (template.insert(self.vm.key(key), Value::UNDEFINED), self.operand(*value))
        };
        let entries: Vec<_> =
            entries.iter().map(|entry| entry.as_ref().map(&mut compile)).collect();
        code(move |vm| {
            let mut record = template.clone();
            for entry in &entries {
                match entry {
                    Some((position, value)) => *record.at_mut(*position) = value.eval(vm),
                    None => vm.warn(&site, "Error: JSON keys have to be strings."),
                }
            }
            record.into()
        })
    }
}
