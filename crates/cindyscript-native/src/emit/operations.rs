//! Picks the quick way of an operation by the shapes of its operands.

use std::f64::consts::PI;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::Emitter;
use super::state::{Entry, Typed};
use crate::kinds::{Grid, Kinds, Shape};
use crate::layout::Tags;
use crate::program::{Comparison, Operation};

impl Emitter<'_> {
    /// Replaces the operands by the result. With `None`, it has at most emitted guards.
    pub(super) fn operate(&mut self, operation: Operation, arity: usize) -> Option<()> {
        let result = match operation {
            Operation::Other | Operation::Append => return None,
            Operation::Printable => return self.printable(),
            Operation::Take => return self.take(),
            Operation::Field { key, axis } => return self.field(key, axis),
            Operation::StoreField { key } => return self.store_field(key),
            Operation::Collect => return self.collect(),
            Operation::Total(neutral) => return self.total(neutral),
            Operation::Sum | Operation::Product => {
                self.fold(matches!(operation, Operation::Sum))?
            }
            Operation::List => self.list(arity)?,
            Operation::Length => self.length()?,
            Operation::IsUndefined => self.is_undefined(),
            Operation::Is(test) => Typed::boolean(self.passes(test)),
            Operation::Compare(relation @ (Comparison::Equal | Comparison::NotEqual))
                if let Some(is_equal) = self.equal_texts().or_else(|| self.equal_to_empty()) =>
            {
                Typed::boolean(if relation == Comparison::Equal {
                    is_equal
                } else {
                    self.not(is_equal)
                })
            }
            _ => {
                let has_shape = |entry: &Entry| {
                    matches!(entry, Entry::Typed(_)) || entry.seen().grid().is_some()
                };
                let base = self.state.stack.len() - arity;
                if !self.state.stack[base..].iter().all(has_shape) {
                    return None;
                }
                let first = self.view(base)?;
                if arity == 1 {
                    self.unary(operation, &first)?
                } else {
                    let second = self.view(base + 1)?;
                    self.binary(operation, &first, &second)?
                }
            }
        };
        self.give(arity, result)
    }

    fn unary(&mut self, operation: Operation, a: &Typed) -> Option<Typed> {
        let x = *a.parts.first()?;
        Some(match (operation, a.shape) {
            (Operation::Not, Shape::Boolean) => Typed::boolean(self.not(x)),
            (Operation::GoesOn | Operation::IsTrue, Shape::Boolean) => a.clone(),
            (Operation::IsWhole { offset, factor }, Shape::Real) => {
                let [offset, factor] = [offset, factor].map(|number| self.float(number));
                let shifted = self.b.ins().fsub(x, offset);
                let scaled = self.b.ins().fmul(shifted, factor);
                let whole = self.b.ins().floor(scaled);
                Typed::boolean(self.b.ins().fcmp(FloatCC::Equal, whole, scaled))
            }
            (Operation::Negate, Shape::Grid(_)) => self.map(a, |e, _, x| e.b.ins().fneg(x))?,
            (Operation::Negate, Shape::Real) if let Some(x) = self.known(x) => {
                Typed::real(self.float(-x))
            }
            (Operation::Negate, Shape::Real | Shape::Angle) => {
                Typed::new(a.shape, &[self.b.ins().fneg(x)])
            }
            (Operation::Negate | Operation::Conjugate, Shape::Complex) => {
                let re = if let Operation::Negate = operation { self.b.ins().fneg(x) } else { x };
                let im = self.b.ins().fneg(a.parts[1]);
                self.number([re, im])
            }
            (Operation::Re, Shape::Real | Shape::Complex) | (Operation::Conjugate, Shape::Real) => {
                Typed::real(x)
            }
            (Operation::Transpose, Shape::Grid(grid)) if grid.rows > 0 => {
                let size = grid.rows as usize;
                self.map(a, |_, index, _| a.parts[index % size * size + index / size])?
            }
            (Operation::Im, _) => Typed::real(self.complex(a)?[1]),
            (Operation::Gauss, _) => {
                let parts = self.complex(a)?;
                self.grid(Grid::vector(2), &parts)
            }
            (Operation::Complex, Shape::Grid(grid)) if grid == Grid::vector(2) => {
                self.number([x, a.parts[1]])
            }
            (Operation::Floor | Operation::Ceil | Operation::Round, Shape::Grid(_)) => {
                self.map(a, |e, _, x| e.whole(operation, x))?
            }
            _ if !self.gives(Kinds::REAL | Kinds::ANGLE) => return None,
            (Operation::Norm, _) => self.norm(a)?,
            (Operation::Root, _) => {
                let x = self.real(a)?;
                self.root(x)
            }
            (Operation::Floor | Operation::Ceil | Operation::Round, _) => {
                let x = self.real(a)?;
                Typed::real(self.whole(operation, x))
            }
            (Operation::Degrees, _) => {
                let (x, degree) = (self.real(a)?, self.float(PI / 180.0));
                Typed::new(Shape::Angle, &[self.b.ins().fmul(x, degree)])
            }
            (Operation::Real { .. }, _) => self.binary(operation, a, a)?,
            _ => return None,
        })
    }

    fn binary(&mut self, operation: Operation, a: &Typed, b: &Typed) -> Option<Typed> {
        let (x, y, has_grid) = (*a.parts.first()?, *b.parts.first()?, a.is_grid() || b.is_grid());
        let are = |shape| a.shape == shape && b.shape == shape;
        Some(match operation {
            Operation::Add | Operation::Subtract => {
                self.add(a, b, matches!(operation, Operation::Subtract))?
            }
            Operation::Multiply if has_grid => self.multiply_grids(a, b)?,
            Operation::Multiply => self.multiply_numbers(a, b)?,
            Operation::Divide if has_grid => self.divide_grid(a, b)?,
            Operation::Divide => self.divide_numbers(a, b)?,
            Operation::And if are(Shape::Boolean) => Typed::boolean(self.b.ins().band(x, y)),
            Operation::Or if are(Shape::Boolean) => Typed::boolean(self.b.ins().bor(x, y)),
            Operation::Compare(relation) => self.comparison(relation, a, b)?,
            Operation::Max | Operation::Min if are(Shape::Real) => {
                let is_max = matches!(operation, Operation::Max);
                let relation =
                    if is_max { FloatCC::UnorderedOrGreaterThan } else { FloatCC::LessThan };
                let stays = self.b.ins().fcmp(relation, x, y);
                Typed::real(self.b.ins().select(stays, x, y))
            }
            Operation::Power(_) if b.shape == Shape::Real && self.known(y) == Some(2.0) => {
                self.square(a)?
            }
            _ if !self.gives(Kinds::REAL | Kinds::ANGLE) => return None,
            Operation::Distance if a.is_grid() && a.shape == b.shape => {
                let parts: Vec<_> =
                    a.parts.iter().zip(&b.parts).map(|(&x, &y)| self.b.ins().fsub(x, y)).collect();
                self.norm(&Typed::new(a.shape, &parts))?
            }
            Operation::Distance => {
                let difference = self.add_numbers(a, b, true)?;
                self.norm(&difference)?
            }
            Operation::Modulo => {
                let (x, y) = (self.real(a)?, self.real(b)?);
                Typed::new(
                    if are(Shape::Angle) { Shape::Angle } else { Shape::Real },
                    &[self.modulo(x, y)],
                )
            }
            Operation::Power(function) => {
                let (x, y) = (self.real(a)?, self.real(b)?);
                Typed::real(self.call_real(function, x, y))
            }
            Operation::Real { function, gives_angle } => {
                let (x, y) = (self.real(a)?, self.real(b)?);
                Typed::new(
                    if gives_angle { Shape::Angle } else { Shape::Real },
                    &[self.call_real(function, x, y)],
                )
            }
            _ => return None,
        })
    }

    fn add(&mut self, a: &Typed, b: &Typed, subtracts: bool) -> Option<Typed> {
        if a.is_grid() {
            self.add_grids(a, b, subtracts)
        } else {
            self.add_numbers(a, b, subtracts)
        }
    }

    fn norm(&mut self, a: &Typed) -> Option<Typed> {
        let square = match a.shape {
            Shape::Real | Shape::Angle => return Some(Typed::real(self.size(a.parts[0]))),
            Shape::Complex => self.squared_size([a.parts[0], a.parts[1]]),
            Shape::Grid(Grid { rows: 0, .. }) => self.dot(&a.parts, a.parts.iter()),
            _ => return None,
        };
        self.require_finite(square, &[square]);
        Some(Typed::real(self.b.ins().sqrt(square)))
    }

    fn whole(&mut self, operation: Operation, x: Value) -> Value {
        match operation {
            Operation::Floor => self.b.ins().floor(x),
            Operation::Ceil => self.b.ins().ceil(x),
            _ => self.round(x),
        }
    }

    fn comparison(&mut self, relation: Comparison, a: &Typed, b: &Typed) -> Option<Typed> {
        let is_order = !matches!(relation, Comparison::Equal | Comparison::NotEqual);
        if !is_order && a.shape == b.shape && a.shape != Shape::Real {
            let mut all = None;
            for (&x, &y) in a.parts.iter().zip(&b.parts) {
                let is_equal = match a.shape {
                    Shape::Boolean => self.b.ins().icmp(IntCC::Equal, x, y),
                    _ => self.b.ins().fcmp(FloatCC::Equal, x, y),
                };
                all = Some(all.map_or(is_equal, |all| self.b.ins().band(all, is_equal)));
            }
            return Some(Typed::boolean(if relation == Comparison::Equal {
                all?
            } else {
                self.not(all?)
            }));
        }
        let relation = match relation {
            Comparison::Equal => FloatCC::Equal,
            Comparison::NotEqual => FloatCC::NotEqual,
            Comparison::Less => FloatCC::LessThan,
            Comparison::Greater => FloatCC::GreaterThan,
            Comparison::AtMost => FloatCC::LessThanOrEqual,
            Comparison::AtLeast => FloatCC::GreaterThanOrEqual,
        };
        let (x, y) = (self.real(a)?, self.real(b)?);
        Some(Typed::boolean(self.b.ins().fcmp(relation, x, y)))
    }

    fn is_undefined(&mut self) -> Typed {
        Typed::boolean(match self.state.stack[self.below(0)].clone() {
            Entry::Typed(Typed { is_present: Some(is_present), .. }) => self.not(is_present),
            Entry::Typed(typed) => {
                self.b.ins().iconst(I8, i64::from(typed.shape == Shape::Undefined))
            }
            _ => {
                let [_, tag] = self.words(self.below(0));
                self.test(tag, IntCC::Equal, Tags::UNDEFINED)
            }
        })
    }

    /// A round of `sum` or `product`. The first term takes the place of the total.
    fn fold(&mut self, adds: bool) -> Option<Typed> {
        let base = self.below(3);
        let Entry::Typed(total) = self.state.stack[base].clone() else { return None };
        let (is_fresh, round, count) =
            (self.fresh_grid(base + 1).is_some(), self.counter(base + 2), self.counter(base + 3));
        let term = self
            .view(base + 1)
            .filter(|term| matches!(term.shape, Shape::Real | Shape::Complex | Shape::Grid(_)))?;
        if term.is_grid() && !is_fresh {
            // A single term would be the very list that it is.
            let has_more = self.compare(count, FloatCC::GreaterThan, 1.0);
            self.guard(has_more);
        }
        let is_first = self.compare(round, FloatCC::Equal, 1.0);
        let combined = match total.shape {
            Shape::Undefined => {
                self.guard(is_first);
                term.clone()
            }
            Shape::Angle => return None,
            _ if adds => self.add(&total, &term, false)?,
            _ => self.multiply_numbers(&total, &term)?,
        };
        let mut parts = term.parts.clone();
        parts.resize_with(combined.parts.len(), || self.float(0.0));
        // Only one branch for all parts, and it is nearly always taken the same way.
        let (later, done) = (self.b.create_block(), self.b.create_block());
        let results: Vec<_> = parts.iter().map(|_| self.b.append_block_param(done, F64)).collect();
        let is_first = self.compare(round, FloatCC::LessThan, 2.0);
        self.unless(is_first, later);
        self.jump(done, &parts);
        self.b.switch_to_block(later);
        total.is_present.into_iter().for_each(|truth| self.guard(truth));
        self.jump(done, &combined.parts);
        self.b.switch_to_block(done);
        Some(match combined.shape {
            Shape::Grid(grid) => self.grid(grid, &results),
            shape => Typed::new(shape, &results),
        })
    }

    fn total(&mut self, neutral: f64) -> Option<()> {
        let (base, count) = (self.below(1), self.counter(self.below(0)));
        let is_any = self.compare(count, FloatCC::GreaterThan, 0.0);
        match self.state.stack[base].clone() {
            Entry::Typed(Typed { shape: Shape::Real, parts, is_present, .. }) => {
                if let Some(is_present) = is_present {
                    let is_empty = self.not(is_any);
                    let fits = self.b.ins().bor(is_present, is_empty);
                    self.guard(fits);
                }
                let neutral = self.float(neutral);
                let total = self.b.ins().select(is_any, parts[0], neutral);
                return self.give(2, Typed::real(total));
            }
            Entry::Typed(typed) if typed.is_present.is_some() => {
                self.guard(is_any);
                self.state.stack[base] = Entry::Typed(self.view(base)?);
            }
            _ => self.guard(is_any),
        }
        self.pop(1);
        Some(())
    }
}
