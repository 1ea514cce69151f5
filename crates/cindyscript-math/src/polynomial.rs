//! Roots of polynomials.
//!
//! The method is that of CindyJS (Apache-2.0): Laguerre's iteration from zero, deflation down to a
//! quadratic, and one polishing step for each root.

use crate::complex::{self, abs, div, real};
use crate::{Checkpoint, Complex};

/// All roots, sorted, of the polynomial with these coefficients, lowest degree first.
///
/// Each leading coefficient of zero stands for a root at infinity.
pub fn roots(coefficients: &[Complex], checkpoint: Checkpoint) -> Vec<Complex> {
    let count = coefficients.len().saturating_sub(1);
    let degree = coefficients.iter().rposition(|c| *c != Complex::ZERO).unwrap_or(0);
    let mut found = Vec::with_capacity(count);
    if degree > 0 {
        let whole = &coefficients[..=degree];
        let mut rest = whole.to_vec();
        while rest.len() > 3 {
            checkpoint();
            // Deflation gathers error, which a step on the whole polynomial takes out again.
            let root = laguerre(whole, laguerre(&rest, Complex::ZERO, 200), 1);
            deflate(&mut rest, root);
            found.push(root);
        }
        match rest[..] {
            [c, b, a] => found.extend(quadratic(a, b, c)),
            _ => found.push(-div(rest[0], rest[1])),
        }
    }
    sort_spectrum(&mut found);
    found.resize(count, Complex::new(f64::INFINITY, f64::INFINITY));
    found
}

/// Sorts roots or eigenvalues. Noise in the real parts does not decide the order of a conjugate pair.
pub(crate) fn sort_spectrum(values: &mut [Complex]) {
    values.sort_by(|a, b| complex::order(*a, *b));
    let same_real_part = |a: &Complex, b: &Complex| b.re - a.re <= 1e-12 * (abs(*a) + abs(*b));
    for run in values.chunk_by_mut(same_real_part) {
        run.sort_by(|a, b| a.im.total_cmp(&b.im));
    }
}

/// Both roots, each from the form of the formula that does not cancel.
fn quadratic(a: Complex, b: Complex, c: Complex) -> [Complex; 2] {
    if c == Complex::ZERO {
        return [Complex::ZERO, -div(b, a)];
    }
    let root = complex::sqrt(b * b - (a * c).scale(4.0));
    let large = if (b.conj() * root).re > 0.0 { -root - b } else { root - b };
    [div(large, a.scale(2.0)), div(c.scale(2.0), large)]
}

/// Divides by the linear factor of `root`.
fn deflate(coefficients: &mut Vec<Complex>, root: Complex) {
    for degree in (1..coefficients.len() - 1).rev() {
        let carried = coefficients[degree + 1] * root;
        coefficients[degree] += carried;
    }
    coefficients.remove(0);
}

fn laguerre(coefficients: &[Complex], mut x: Complex, steps: u32) -> Complex {
    let degree = (coefficients.len() - 1) as f64;
    for step in 1..=steps {
        let (mut value, mut slope, mut half_bend) = (Complex::ZERO, Complex::ZERO, Complex::ZERO);
        let mut noise = 0.0;
        for &coefficient in coefficients.iter().rev() {
            half_bend = half_bend * x + slope;
            slope = slope * x + value;
            value = value * x + coefficient;
            noise = noise * abs(x) + abs(value);
        }
        if abs(value) <= noise * f64::EPSILON || !value.is_finite() {
            break;
        }
        let g = div(slope, value);
        let h = g * g - div(half_bend.scale(2.0), value);
        let spread = complex::sqrt((h.scale(degree) - g * g).scale(degree - 1.0));
        let larger = if abs(g + spread) < abs(g - spread) { g - spread } else { g + spread };
        let correction = if abs(larger) > 0.0 {
            div(real(degree), larger)
        } else {
            complex::exp(Complex::new(0.0, f64::from(step))).scale(1.0 + abs(x))
        };
        // An occasional short step breaks the method's rare cycles.
        x -= correction.scale(if step % 10 == 0 { f64::from(step) / 211.0 } else { 1.0 });
    }
    x
}
