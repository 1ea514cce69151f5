//! Rounding and powers of real numbers, by JavaScript's rules.

use crate::EPSILON;

/// The largest whole number that is not above `x`.
///
/// `f64::floor` is a library call on baseline x86-64, and this is the hot part of `mod`.
#[inline]
pub fn floor(x: f64) -> f64 {
    let whole = nearest(x);
    if whole > x { whole - 1.0 } else { whole }
}

/// The smallest whole number that is not below `x`.
#[inline]
pub fn ceil(x: f64) -> f64 {
    -floor(-x)
}

/// The nearest whole number. Halves go up, also below zero.
#[inline]
pub fn round(x: f64) -> f64 {
    let below = floor(x);
    if x - below >= 0.5 { below + 1.0 } else { below }
}

/// `x`, unless it is infinite or NaN. This takes fewer steps than `is_finite`.
#[inline(always)]
pub fn finite(x: f64) -> Option<f64> {
    (!(x * 0.0).is_nan()).then_some(x)
}

/// Whether `x` has no fraction. Infinities count as whole.
#[inline]
pub fn is_whole(x: f64) -> bool {
    nearest(x) == x
}

/// Removes the rounding noise from a number that is within [`EPSILON`] of a whole one.
#[inline]
pub fn snap(x: f64) -> f64 {
    let whole = nearest(x);
    if whole == x || (whole - x).abs() > 2.0 * EPSILON {
        x
    } else if floor(x + EPSILON) != floor(x - EPSILON) {
        whole
    } else {
        x
    }
}

/// The remainder with the sign of `divisor`, and zero for a divisor of zero.
#[inline]
pub fn modulo(x: f64, divisor: f64) -> f64 {
    if let (Some(x), Some(divisor @ 1..)) = (natural(x), natural(divisor)) {
        return (x % divisor) as i64 as f64;
    }
    if divisor == 0.0 { 0.0 } else { snap(x - floor(x / divisor) * divisor) }
}

/// The quotient, rounded as that of two complex numbers is.
#[inline]
pub fn div(x: f64, divisor: f64) -> f64 {
    x * divisor / (divisor * divisor)
}

/// `base` to the power `exponent`, or NaN where that is not real.
#[inline]
pub fn pow(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 {
        return base * base;
    }
    if (0.0..=53.0).contains(&exponent) && is_whole(exponent) && is_whole(base) {
        let product = base.powi(exponent as i32);
        if product.abs() < NO_FRACTION {
            return product;
        }
    }
    libm::pow(base, exponent)
}

/// From here on, every `f64` is a whole number.
const NO_FRACTION: f64 = (1u64 << 52) as f64;

/// `x` as an integer, if it is a whole number from 0 up to [`NO_FRACTION`].
#[inline(always)]
fn natural(x: f64) -> Option<u64> {
    let shifted = x + NO_FRACTION;
    let integer = shifted.to_bits().wrapping_sub(NO_FRACTION.to_bits());
    (shifted - NO_FRACTION == x && integer < 1 << 52).then_some(integer)
}

/// Rounds half to even, by pushing the fraction out of the mantissa.
#[inline]
fn nearest(x: f64) -> f64 {
    let size = x.abs();
    if size < NO_FRACTION { ((size + NO_FRACTION) - NO_FRACTION).copysign(x) } else { x }
}
