//! Dense square matrices of complex numbers.

mod eigen;
mod lu;
mod qr;
pub mod small;

use std::ops::{Index, IndexMut};

use smallvec::SmallVec;

pub use self::lu::Lu;
use crate::complex::{self, div};
use crate::{Checkpoint, Complex};

/// A square matrix with at least one row. Up to three rows need no allocation.
#[derive(Debug, Clone, PartialEq)]
pub struct Matrix {
    size: usize,
    entries: SmallVec<[Complex; 9]>,
}

impl Matrix {
    /// The matrix with these entries, row by row, if there are `size²` of them.
    #[inline]
    pub fn new(size: usize, entries: SmallVec<[Complex; 9]>) -> Option<Self> {
        (size > 0 && size.checked_mul(size) == Some(entries.len()))
            .then_some(Self { size, entries })
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Complex]> {
        self.entries.chunks_exact(self.size)
    }

    /// The determinant. Up to four rows it needs no division, so whole numbers stay whole.
    pub fn det(&self, checkpoint: Checkpoint) -> Complex {
        let minor = |row: usize, j: usize, k: usize| {
            self[(row, j)] * self[(row + 1, k)] - self[(row, k)] * self[(row + 1, j)]
        };
        match self.entries[..] {
            [only] => only,
            [_, _, _, _] => minor(0, 0, 1),
            [a, b, c, d, e, f, g, h, i] => small::det([[a, b, c], [d, e, f], [g, h, i]]),
            _ if self.size == 4 => {
                let pair = |j, k, l, m| minor(0, j, k) * minor(2, l, m);
                pair(0, 1, 2, 3) - pair(0, 2, 1, 3) + pair(0, 3, 1, 2) + pair(1, 2, 0, 3)
                    - pair(1, 3, 0, 2)
                    + pair(2, 3, 0, 1)
            }
            _ => Lu::new(self, checkpoint).det(),
        }
    }

    /// The transposed matrix of cofactors, which exists for singular matrices too.
    pub fn adjugate(&self, checkpoint: Checkpoint) -> Self {
        let size = self.size;
        let entries = match self.entries[..] {
            [_] => SmallVec::from_slice(&[Complex::ONE]),
            [a, b, c, d] => SmallVec::from_slice(&[d, -b, -c, a]),
            [a, b, c, d, e, f, g, h, i] => SmallVec::from_slice(
                small::adjugate([[a, b, c], [d, e, f], [g, h, i]]).as_flattened(),
            ),
            _ => {
                let skip = |index: usize, gap: usize| index + usize::from(index >= gap);
                return Self::from_fn(size, |row, column| {
                    checkpoint();
                    let minor =
                        Self::from_fn(size - 1, |j, k| self[(skip(j, column), skip(k, row))]);
                    minor.det(checkpoint).scale(if (row + column) % 2 == 0 { 1.0 } else { -1.0 })
                });
            }
        };
        Self { size, entries }
    }

    /// The inverse by Cramer's rule, which is quickest for two or three rows.
    pub fn inverse_by_cofactors(&self, checkpoint: Checkpoint) -> Option<Self> {
        let det = self.det(checkpoint);
        let mut inverse = self.adjugate(checkpoint);
        inverse.entries.iter_mut().for_each(|entry| *entry = div(*entry, det));
        (det != Complex::ZERO).then_some(inverse)
    }

    /// Solves `self * x = right` by Cramer's rule. `right` has an entry for each row.
    pub fn solve_by_cofactors(
        &self,
        right: &[Complex],
        checkpoint: Checkpoint,
    ) -> Option<Vec<Complex>> {
        let det_with = |replaced: usize| {
            Self::from_fn(self.size, |j, k| if j == replaced { right[k] } else { self[(k, j)] })
                .det(checkpoint)
        };
        let det = det_with(self.size);
        (det != Complex::ZERO).then(|| (0..self.size).map(|k| div(det_with(k), det)).collect())
    }

    fn from_fn(size: usize, entry: impl Fn(usize, usize) -> Complex) -> Self {
        Self { size, entries: (0..size * size).map(|k| entry(k / size, k % size)).collect() }
    }

    fn largest_entry(&self) -> f64 {
        self.entries.iter().map(|&entry| complex::abs(entry)).fold(0.0, f64::max)
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = Complex;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &Complex {
        &self.entries[row * self.size + column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Complex {
        &mut self.entries[row * self.size + column]
    }
}
