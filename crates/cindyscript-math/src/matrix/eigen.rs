//! Eigenvalues by the shifted QR algorithm, and eigenvectors as kernels.

use std::ops::Range;

use super::Matrix;
use crate::complex::{self, abs, real};
use crate::polynomial::sort_spectrum;
use crate::{Checkpoint, Complex};

impl Matrix {
    /// The eigenvalues in ascending order, each as often as its algebraic multiplicity.
    pub fn eigenvalues(&self, checkpoint: Checkpoint) -> Vec<Complex> {
        let mut work = self.hessenberg(checkpoint);
        let noise = f64::EPSILON * self.largest_entry();
        let mut values = Vec::with_capacity(self.size);
        let (mut end, mut steps) = (self.size, 0);
        while end > 0 {
            checkpoint();
            let start = (1..end).rev().find(|&k| abs(work[(k, k - 1)]) <= noise).unwrap_or(0);
            if end - start == 1 {
                values.push(work[(start, start)]);
            } else if end - start == 2 || steps > MOST_STEPS {
                values.extend(work.corner_eigenvalues(end));
            } else {
                steps += 1;
                work.qr_step(start..end, work.shift(end, steps));
                continue;
            }
            (end, steps) = (self.size - values.len(), 0);
        }
        if self.is_hermitian() {
            values.iter_mut().for_each(|value| value.im = 0.0);
        }
        sort_spectrum(&mut values);
        values
    }

    /// A unit eigenvector for each of the sorted `eigenvalues`. Where an eigenvalue has fewer
    /// eigenvectors than repetitions, its first one fills the gap.
    pub fn eigenvectors(
        &self,
        eigenvalues: &[Complex],
        checkpoint: Checkpoint,
    ) -> Vec<Vec<Complex>> {
        // Small matrices are scaled up, since the test for a kernel has an absolute tolerance.
        let scale = self.largest_entry().clamp(f64::MIN_POSITIVE.sqrt(), 1.0);
        let mut vectors = Vec::with_capacity(self.size);
        for repeated in eigenvalues.chunk_by(|a, b| abs(a - b) < 1e-6 * scale) {
            let shifted = Self::from_fn(self.size, |j, k| {
                (self[(j, k)] - if j == k { repeated[0] } else { Complex::ZERO }).unscale(scale)
            });
            let span = shifted.row_span(None, checkpoint);
            let available = self.size - span.rank;
            vectors.extend(
                (0..repeated.len()).map(|k| span.complement(if k < available { k } else { 0 })),
            );
        }
        vectors
    }

    fn is_hermitian(&self) -> bool {
        (0..self.size).all(|j| (0..=j).all(|k| self[(j, k)] == self[(k, j)].conj()))
    }

    /// A similar matrix with zeros below its first subdiagonal.
    fn hessenberg(&self, checkpoint: Checkpoint) -> Self {
        let mut work = self.clone();
        for column in 0..self.size {
            checkpoint();
            for row in (column + 2..self.size).rev() {
                let rotation = Rotation::clearing(work[(row - 1, column)], work[(row, column)]);
                rotation.mix_rows(&mut work, row - 1, column..self.size);
                rotation.mix_columns(&mut work, row - 1, 0..self.size);
            }
        }
        work
    }

    /// The eigenvalues of the two rows and columns before `end`.
    fn corner_eigenvalues(&self, end: usize) -> [Complex; 2] {
        let (j, k) = (end - 2, end - 1);
        let mean = (self[(j, j)] + self[(k, k)]).scale(0.5);
        let offset = (self[(j, j)] - self[(k, k)]).scale(0.5);
        let root = complex::sqrt(offset * offset + self[(j, k)] * self[(k, j)]);
        [mean + root, mean - root]
    }

    /// Wilkinson's shift, disturbed now and then because it stalls on cyclic permutations.
    fn shift(&self, end: usize, steps: u32) -> Complex {
        let last = self[(end - 1, end - 1)];
        if steps.is_multiple_of(10) {
            return last + real(0.75 * abs(self[(end - 1, end - 2)]));
        }
        let [a, b] = self.corner_eigenvalues(end);
        if abs(a - last) < abs(b - last) { a } else { b }
    }

    fn qr_step(&mut self, block: Range<usize>, shift: Complex) {
        block.clone().for_each(|k| self[(k, k)] -= shift);
        let mut rotations = Vec::with_capacity(block.len());
        for k in block.start..block.end - 1 {
            let rotation = Rotation::clearing(self[(k, k)], self[(k + 1, k)]);
            rotation.mix_rows(self, k, k..block.end);
            rotations.push((k, rotation));
        }
        for (k, rotation) in rotations {
            rotation.mix_columns(self, k, block.start..k + 2);
        }
        block.for_each(|k| self[(k, k)] += shift);
    }
}

/// Only a matrix with entries that are not finite needs this many steps for one eigenvalue.
const MOST_STEPS: u32 = 200;

/// A Givens rotation of two neighbouring rows or columns.
struct Rotation {
    cos: Complex,
    sin: Complex,
}

impl Rotation {
    fn clearing(kept: Complex, cleared: Complex) -> Self {
        if cleared == Complex::ZERO {
            return Self { cos: Complex::ONE, sin: Complex::ZERO };
        }
        let length = libm::hypot(abs(kept), abs(cleared)).max(f64::MIN_POSITIVE);
        Self { cos: kept.unscale(length), sin: cleared.unscale(length) }
    }

    fn mix_rows(&self, matrix: &mut Matrix, upper: usize, columns: Range<usize>) {
        for column in columns {
            let (a, b) = (matrix[(upper, column)], matrix[(upper + 1, column)]);
            matrix[(upper, column)] = self.cos.conj() * a + self.sin.conj() * b;
            matrix[(upper + 1, column)] = self.cos * b - self.sin * a;
        }
    }

    fn mix_columns(&self, matrix: &mut Matrix, left: usize, rows: Range<usize>) {
        for row in rows {
            let (a, b) = (matrix[(row, left)], matrix[(row, left + 1)]);
            matrix[(row, left)] = a * self.cos + b * self.sin;
            matrix[(row, left + 1)] = b * self.cos.conj() - a * self.sin.conj();
        }
    }
}
