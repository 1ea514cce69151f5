//! Truncated Taylor series, for exact derivatives of a formula.

use crate::Complex;
use crate::complex::{self, div, real};

/// The first coefficients of a Taylor series. It always has at least one.
#[derive(Debug, Clone)]
pub struct Series(Vec<Complex>);

impl Series {
    /// The constant `value`, up to the derivative of this `order`.
    pub fn constant(value: Complex, order: usize) -> Self {
        Self::build(order + 1, |k, _| if k == 0 { value } else { Complex::ZERO })
    }

    /// The identity function around `place`.
    pub fn variable(place: Complex, order: usize) -> Self {
        Self::build(order + 1, |k, _| [place, Complex::ONE].get(k).copied().unwrap_or_default())
    }

    /// The value, the first derivative, the second, and so on.
    pub fn derivatives(&self) -> Vec<Complex> {
        let mut factorial = 1.0;
        let derivative = |(k, coefficient): (usize, &Complex)| {
            factorial *= k.max(1) as f64;
            coefficient.scale(factorial)
        };
        self.0.iter().enumerate().map(derivative).collect()
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Self {
        Self::build(self.common(other), |k, _| self.0[k] + other.0[k])
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Self {
        Self::build(self.common(other), |k, _| self.0[k] - other.0[k])
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Self {
        Self::build(self.common(other), |k, _| (0..=k).map(|j| self.0[j] * other.0[k - j]).sum())
    }

    /// The quotient. A zero that both share cancels, and costs one coefficient for each order.
    pub fn div(&self, other: &Self) -> Self {
        let length = self.common(other);
        let shared = self.leading_zeros();
        let skip = if shared == other.leading_zeros() && shared < length { shared } else { 0 };
        let (top, bottom) = (&self.0[skip..], &other.0[skip..]);
        Self::build(length - skip, |k, known| {
            div(top[k] - (0..k).map(|j| known[j] * bottom[k - j]).sum::<Complex>(), bottom[0])
        })
    }

    /// The power.
    pub fn pow(&self, exponent: &Self) -> Self {
        let power = exponent.0[0];
        if exponent.0[1..].iter().any(|c| *c != Complex::ZERO) {
            return self.log().mul(exponent).exp();
        }
        if power.im == 0.0 && (0.0..=1e9).contains(&power.re) && power.re.fract() == 0.0 {
            // The recurrence below divides by the value, so it fails at a zero.
            return self.whole_power(power.re as u32);
        }
        Self::build(self.0.len(), |k, known| {
            let weight = |j: usize| (power + 1.0).scale(j as f64 / k as f64) - 1.0;
            match k {
                0 => complex::pow(self.0[0], power),
                _ => div((1..=k).map(|j| weight(j) * self.0[j] * known[k - j]).sum(), self.0[0]),
            }
        })
    }

    /// The exponential function.
    pub fn exp(&self) -> Self {
        Self::build(self.0.len(), |k, known| match k {
            0 => complex::exp(self.0[0]),
            _ => self.chain(known, k),
        })
    }

    /// The logarithm.
    pub fn log(&self) -> Self {
        Self::build(self.0.len(), |k, known| {
            let earlier: Complex = (1..k).map(|j| known[j].scale(j as f64) * self.0[k - j]).sum();
            match k {
                0 => complex::log(self.0[0]),
                _ => div(self.0[k] - earlier.unscale(k as f64), self.0[0]),
            }
        })
    }

    /// The sine and the cosine.
    pub fn sin_cos(&self) -> (Self, Self) {
        let (mut sin, mut cos) = (vec![complex::sin(self.0[0])], vec![complex::cos(self.0[0])]);
        for k in 1..self.0.len() {
            sin.push(self.chain(&cos, k));
            cos.push(-self.chain(&sin, k));
        }
        (Self(sin), Self(cos))
    }

    /// Coefficient `k` of the function whose derivative is `outer` times that of `self`.
    fn chain(&self, outer: &[Complex], k: usize) -> Complex {
        (1..=k).map(|j| self.0[j].scale(j as f64) * outer[k - j]).sum::<Complex>().unscale(k as f64)
    }

    fn whole_power(&self, exponent: u32) -> Self {
        if exponent == 0 {
            return Self::constant(real(1.0), self.0.len() - 1);
        }
        let even_part = self.mul(self).whole_power(exponent / 2);
        if exponent % 2 == 1 { even_part.mul(self) } else { even_part }
    }

    fn leading_zeros(&self) -> usize {
        self.0.iter().take_while(|c| c.norm_sqr() <= 1e-12).count()
    }

    fn common(&self, other: &Self) -> usize {
        self.0.len().min(other.0.len())
    }

    fn build(length: usize, next: impl Fn(usize, &[Complex]) -> Complex) -> Self {
        let mut known = Vec::with_capacity(length);
        for k in 0..length {
            known.push(next(k, &known));
        }
        Self(known)
    }
}
