//! Projective geometry on bare vectors and matrices.

pub(crate) mod circle;
pub(crate) mod conic;
pub(crate) mod euclid;
pub(crate) mod fit;
pub(crate) mod intersect;
mod matrix;
pub(crate) mod moebius;
mod pencil;
mod vector;

pub(crate) use cindyscript_math::{Complex, EPSILON, REAL_EPSILON as NOISE};
pub use matrix::Mat3;
pub use vector::Vec3;

pub(crate) const ZERO: Complex = Complex::new(0.0, 0.0);
pub(crate) const ONE: Complex = Complex::new(1.0, 0.0);
pub(crate) const I: Complex = Complex::new(0.0, 1.0);

/// Coordinates that matter only up to a common factor.
pub(crate) trait Homogeneous: Copy {
    /// The distance between the two after scaling both to length 1, with the best phase.
    /// It lies between 0 and √2, and is 0 if either is null.
    fn distance(&self, other: &Self) -> f64;

    /// The index of the candidate that is closest to this. Conjugates are equally far from a real
    /// place, and then the first wins, whatever the rounding.
    fn nearest(&self, candidates: &[Self]) -> usize {
        let ranked = candidates.iter().zip(0..);
        index_of_max(ranked.map(|(other, rank)| -self.distance(other) - f64::from(rank) * 1e-14))
    }
}

impl<const N: usize> Homogeneous for [Complex; N] {
    fn distance(&self, other: &Self) -> f64 {
        let (own_length, other_length) =
            (length_squared(self).sqrt(), length_squared(other).sqrt());
        if own_length == 0.0 || other_length == 0.0 {
            return 0.0;
        }
        let product: Complex = self.iter().zip(other).map(|(a, b)| a * b.conj()).sum();
        let size = product.norm_sqr().sqrt();
        let factor = if size == 0.0 { ONE } else { product / size } / other_length;
        let gaps = self.iter().zip(other).map(|(a, b)| (a / own_length - b * factor).norm_sqr());
        gaps.sum::<f64>().sqrt()
    }
}

/// The index of the first greatest number.
pub(crate) fn index_of_max(numbers: impl IntoIterator<Item = f64>) -> usize {
    let pick = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
    numbers.into_iter().enumerate().fold((0, f64::NEG_INFINITY), pick).0
}

fn length_squared(entries: &[Complex]) -> f64 {
    entries.iter().map(Complex::norm_sqr).sum()
}

/// The factor that turns the first largest entry into 1, or 1 if there is no such factor.
pub(crate) fn normalizer(entries: &[Complex]) -> Complex {
    let factor = entries[index_of_max(entries.iter().map(Complex::norm_sqr))].inv();
    if factor.is_finite() { factor } else { ONE }
}
