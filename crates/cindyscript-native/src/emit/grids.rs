//! Arithmetic on small vectors and matrices in registers.

use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::Emitter;
use super::state::{Entry, Loan, Owner, Typed};
use crate::kinds::{Grid, Kinds, Shape};

impl Emitter<'_> {
    /// The list of so many values, if it is a grid.
    pub(super) fn list(&mut self, count: usize) -> Option<Typed> {
        let base = self.state.stack.len() - count;
        let is_real =
            |entry: &Entry| matches!(entry, Entry::Typed(Typed { shape: Shape::Real, .. }));
        let row = Grid::vector(count);
        // A row must be a list of its own, as a literal counts as.
        let is_row = |position| match &self.state.stack[position] {
            Entry::Lent(Loan { owner: Owner::Program, payload, seen, .. }) => {
                self.constant(*payload).is_some() && seen.grid() == Some(row)
            }
            _ => self.fresh_grid(position).is_some_and(|typed| typed.shape == Shape::Grid(row)),
        };
        let grid = if self.state.stack[base..].iter().all(is_real) {
            row
        } else {
            Some(Grid::square(count)).filter(|_| (base..base + count).all(is_row))?
        };
        if !grid.exists() || !self.gives(Kinds::of_grid(grid)) {
            return None;
        }
        let mut parts = Vec::new();
        for position in base..base + count {
            parts.extend(self.view(position)?.parts);
        }
        Some(self.grid(grid, &parts))
    }

    pub(super) fn map(
        &mut self,
        typed: &Typed,
        mut f: impl FnMut(&mut Self, usize, Value) -> Value,
    ) -> Option<Typed> {
        let Shape::Grid(grid) = typed.shape else { return None };
        // Entries that were not real would make it another kind of list.
        if !self.gives(Kinds::of_grid(grid)) {
            return None;
        }
        let parts: Vec<_> =
            typed.parts.iter().enumerate().map(|(index, &x)| f(self, index, x)).collect();
        Some(self.grid(grid, &parts))
    }

    pub(super) fn add_grids(&mut self, a: &Typed, b: &Typed, subtracts: bool) -> Option<Typed> {
        let a = Some(a).filter(|a| a.shape == b.shape)?;
        self.map(a, |e, index, x| e.add_reals(x, b.parts[index], subtracts))
    }

    pub(super) fn multiply_grids(&mut self, a: &Typed, b: &Typed) -> Option<Typed> {
        let (left, right) = match (a.shape, b.shape) {
            (Shape::Grid(left), Shape::Grid(right)) => (left, right),
            (Shape::Grid(_), _) => return self.scale(a, b),
            _ => return self.scale(b, a),
        };
        let size = left.columns as usize;
        let result = if left.rows == 0 || right.rows == 0 { Grid::vector(size) } else { left };
        let is_dot = left.rows == 0 && right.rows == 0;
        if left.columns != right.columns
            || !self.gives(if is_dot { Kinds::REAL } else { Kinds::of_grid(result) })
        {
            return None;
        }
        let (columns, mut parts) = (b.parts.len() / size, Vec::new());
        for row in a.parts.chunks(size) {
            for column in 0..columns {
                parts.push(self.dot(row, b.parts[column..].iter().step_by(columns)));
            }
        }
        Some(if is_dot { Typed::real(parts[0]) } else { self.grid(result, &parts) })
    }

    /// The interpreter has a formula of its own for two or three coordinates whose sum is finite.
    pub(super) fn divide_grid(&mut self, a: &Typed, b: &Typed) -> Option<Typed> {
        let divisor = *b.parts.first().filter(|_| b.shape == Shape::Real)?;
        let is_short = a.parts.len() <= 3;
        let quotient = self.map(a, |e, _, x| e.over(x, divisor, !is_short))?;
        if !is_short {
            return Some(quotient);
        }
        let parts = &quotient.parts;
        let sum = parts[1..].iter().fold(parts[0], |sum, &x| self.b.ins().fadd(sum, x));
        self.require_finite(sum, parts);
        self.map(&quotient, |e, _, x| e.plus_zero(x))
    }

    pub(super) fn dot<'v>(&mut self, a: &[Value], b: impl Iterator<Item = &'v Value>) -> Value {
        let (mut sum, mut sources) = (self.float(0.0), a.to_vec());
        for (&x, &y) in a.iter().zip(b) {
            let product = self.b.ins().fmul(x, y);
            sum = self.b.ins().fadd(product, sum);
            sources.push(y);
        }
        self.require_finite(sum, &sources);
        sum
    }

    fn scale(&mut self, grid: &Typed, factor: &Typed) -> Option<Typed> {
        let factor = self.real(factor)?;
        self.map(grid, |e, _, x| e.times(x, factor))
    }
}
