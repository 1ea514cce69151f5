//! Rank and kernel, by Householder reflections with column pivoting.

use super::Matrix;
use crate::complex::div;
use crate::{Checkpoint, Complex};

impl Matrix {
    /// The number of independent columns. A remainder shorter than a tenth of `precision` is zero.
    pub fn rank(&self, precision: Option<f64>, checkpoint: Checkpoint) -> usize {
        let columns = (0..self.size).map(|k| self.rows().map(|row| row[k]).collect()).collect();
        Span::of(columns, precision, checkpoint).rank
    }

    /// An orthonormal basis of the vectors that the matrix sends to zero.
    pub fn kernel(&self, precision: Option<f64>, checkpoint: Checkpoint) -> Vec<Vec<Complex>> {
        let span = self.row_span(precision, checkpoint);
        (0..self.size - span.rank).map(|k| span.complement(k)).collect()
    }

    pub(super) fn row_span(&self, precision: Option<f64>, checkpoint: Checkpoint) -> Span {
        let rows = self.rows().map(|row| row.iter().map(Complex::conj).collect()).collect();
        Span::of(rows, precision, checkpoint)
    }
}

/// The space that some vectors span, as the reflections that turn it onto the first axes.
pub(super) struct Span {
    pub(super) rank: usize,
    size: usize,
    reflections: Vec<Reflection>,
}

impl Span {
    fn of(mut vectors: Vec<Vec<Complex>>, precision: Option<f64>, checkpoint: Checkpoint) -> Self {
        let size = vectors.len();
        let mut span = Self { rank: 0, size, reflections: Vec::new() };
        for step in 0..size {
            checkpoint();
            let is_last = step + 1 == size;
            let negligible = precision.map_or(if is_last { 1e-5 } else { 1e-4 }, |p| 0.1 * p);
            let weights: Vec<f64> =
                vectors.iter().map(|vector| norm_sqr(&vector[step..])).collect();
            let best = (step..size)
                .fold(step, |a, b| if weights[b] > weights[a] * (1.0 + 1e-14) { b } else { a });
            if weights[best] <= negligible * negligible {
                break;
            }
            span.rank += 1;
            if !is_last {
                vectors.swap(step, best);
                let reflection = Reflection::onto_first_axis(&vectors[step][step..]);
                for vector in &mut vectors[step..] {
                    reflection.apply(&mut vector[step..], reflection.factor);
                }
                span.reflections.push(reflection);
            }
        }
        span
    }

    /// The unit vectors that lie least in the span; `index` counts from the best one.
    pub(super) fn complement(&self, index: usize) -> Vec<Complex> {
        let mut vector = vec![Complex::ZERO; self.size];
        vector[self.size - 1 - index] = Complex::ONE;
        for (step, reflection) in self.reflections.iter().enumerate().rev() {
            reflection.apply(&mut vector[step..], reflection.factor.conj());
        }
        vector
    }
}

/// The unitary map `x - factor * normal * <normal, x>`.
struct Reflection {
    normal: Vec<Complex>,
    factor: Complex,
}

impl Reflection {
    /// Sends `vector` to the real axis, on the side far from it. This fixes the signs of kernels and
    /// eigenvectors.
    fn onto_first_axis(vector: &[Complex]) -> Self {
        let length = norm_sqr(vector).sqrt();
        let mut normal = vector.to_vec();
        normal[0] += if vector[0].re < 0.0 { -length } else { length };
        let factor = div(Complex::ONE, inner(&normal, vector));
        Self { normal, factor }
    }

    fn apply(&self, vector: &mut [Complex], factor: Complex) {
        let amount = factor * inner(&self.normal, vector);
        for (entry, normal) in vector.iter_mut().zip(&self.normal) {
            *entry -= amount * normal;
        }
    }
}

fn inner(conjugated: &[Complex], other: &[Complex]) -> Complex {
    conjugated.iter().zip(other).map(|(a, b)| a.conj() * b).sum()
}

fn norm_sqr(vector: &[Complex]) -> f64 {
    vector.iter().map(Complex::norm_sqr).sum()
}
