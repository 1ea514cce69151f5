//! Gaussian elimination with row pivoting.

use super::Matrix;
use crate::complex::{abs, div};
use crate::{Checkpoint, Complex};

/// A matrix split into a lower and an upper triangle.
#[derive(Debug)]
pub struct Lu {
    triangles: Matrix,
    /// The row that each step swapped into place.
    swaps: Vec<usize>,
    /// A pivot below this is only what rounding left of a zero.
    noise: f64,
}

impl Lu {
    /// Splits `matrix`.
    pub fn new(matrix: &Matrix, checkpoint: Checkpoint) -> Self {
        let size = matrix.size;
        let mut triangles = matrix.clone();
        let mut swaps = Vec::with_capacity(size);
        for step in 0..size {
            checkpoint();
            let weight = |row: usize| triangles[(row, step)].norm_sqr();
            let best = (step..size).fold(step, |a, b| if weight(b) > weight(a) { b } else { a });
            swaps.push(best);
            for column in 0..size {
                triangles.entries.swap(step * size + column, best * size + column);
            }
            let (above, below) = triangles.entries.split_at_mut((step + 1) * size);
            let pivot_row = &above[step * size..];
            if pivot_row[step] == Complex::ZERO {
                continue;
            }
            for row in below.chunks_exact_mut(size) {
                let factor = div(row[step], pivot_row[step]);
                row[step] = factor;
                for (entry, pivot_entry) in row.iter_mut().zip(pivot_row).skip(step + 1) {
                    *entry -= factor * pivot_entry;
                }
            }
        }
        Self { triangles, swaps, noise: matrix.largest_entry() * f64::EPSILON * size as f64 }
    }

    /// The entries of the upper triangle's diagonal.
    pub fn pivots(&self) -> impl Iterator<Item = Complex> {
        (0..self.triangles.size).map(|k| self.triangles[(k, k)])
    }

    /// The determinant.
    pub fn det(&self) -> Complex {
        let swapped = self.swaps.iter().enumerate().filter(|(step, row)| step != *row).count();
        self.pivots().product::<Complex>().scale(if swapped % 2 == 0 { 1.0 } else { -1.0 })
    }

    /// Solves `matrix * x = right`, unless the matrix is singular. `right` has an entry for each row.
    pub fn solve(&self, right: &[Complex]) -> Option<Vec<Complex>> {
        if self.pivots().any(|pivot| abs(pivot) <= self.noise) {
            return None;
        }
        let size = self.triangles.size;
        let mut x = right.to_vec();
        let reduced = |x: &[Complex], row: usize, known: std::ops::Range<usize>| {
            known.fold(x[row], |rest, column| rest - x[column] * self.triangles[(row, column)])
        };
        for (row, &other) in self.swaps.iter().enumerate() {
            x.swap(row, other);
            x[row] = reduced(&x, row, 0..row);
        }
        for row in (0..size).rev() {
            x[row] = div(reduced(&x, row, row + 1..size), self.triangles[(row, row)]);
        }
        Some(x)
    }

    /// The inverse, unless the matrix is singular.
    pub fn inverse(&self, checkpoint: Checkpoint) -> Option<Matrix> {
        let size = self.triangles.size;
        let column = |index: usize| {
            checkpoint();
            let mut unit = vec![Complex::ZERO; size];
            unit[index] = Complex::ONE;
            self.solve(&unit)
        };
        let columns = (0..size).map(column).collect::<Option<Vec<_>>>()?;
        Some(Matrix::from_fn(size, |row, column| columns[column][row]))
    }
}
