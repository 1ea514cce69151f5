//! Sums that are known to be strings, which are made in one go.

use cindyscript_native::Operation;
use cindyscript_syntax::{Expr, ExprId, Operator};

use super::steps::{Lowering, Position};
use crate::hot::task::Task;
use crate::ops::texts;

impl Lowering<'_> {
    /// The terms of a sum from its first literal string on, after what comes before that.
    pub(super) fn joined_terms(&self, sum: ExprId) -> Option<Vec<ExprId>> {
        let (tree, mut rest, mut terms) = (&self.script.tree, sum, Vec::new());
        let (is_text, mut found) = (|id| matches!(tree[id], Expr::Text(_)), None);
        while let Expr::Binary(Operator::Add, left, right) = tree[rest] {
            terms.push(right);
            rest = left;
            if is_text(left) || is_text(right) {
                found = Some((terms.len(), left));
            }
        }
        let (count, first) = found?;
        Some([first].into_iter().chain(terms.into_iter().take(count).rev()).collect())
    }

    /// Evaluates the terms, for the task that it returns.
    pub(super) fn terms_to_join(&mut self, terms: &[ExprId]) -> Option<Task> {
        let is_constant: Vec<_> = terms
            .iter()
            .map(|&id| self.compile(|compiler| compiler.constant(id)).is_some())
            .collect();
        let last_to_run = is_constant.iter().rposition(|is_constant| !is_constant).unwrap_or(0);
        for (index, &term) in terms.iter().enumerate() {
            self.expression(term, Position::VALUE)?;
            // A later term may change a dictionary or an element that this one shows.
            if index < last_to_run && !is_constant[index] {
                let task =
                    Task::closed(|vm, term| texts::printable(vm, std::mem::take(&mut term[0])));
                self.apply(Operation::Printable, 1, task)?;
            }
        }
        Some(Task::closed(|vm, parts| texts::join(vm, parts)))
    }
}
