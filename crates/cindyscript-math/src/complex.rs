//! Division and the elementary functions of complex numbers.
//!
//! On a branch cut, the sign of a zero imaginary part picks the side.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, PI};

use crate::{Complex, EPSILON, REAL_EPSILON, real, trig};

/// The real number `x`.
#[inline]
pub const fn real(x: f64) -> Complex {
    Complex::new(x, 0.0)
}

/// Whether the imaginary part is mere noise.
#[inline]
pub fn is_almost_real(z: Complex) -> bool {
    z.im.abs() < REAL_EPSILON
}

/// Whether both parts are mere noise.
#[inline]
pub fn is_almost_zero(z: Complex) -> bool {
    z.re.abs() < EPSILON && z.im.abs() < EPSILON
}

/// A total order: by real part, then by imaginary part, with NaN last.
#[inline]
pub fn order(a: Complex, b: Complex) -> Ordering {
    let parts = |x: f64, y: f64| x.partial_cmp(&y).unwrap_or_else(|| x.is_nan().cmp(&y.is_nan()));
    parts(a.re, b.re).then_with(|| parts(a.im, b.im))
}

/// Applies `f` to the real and to the imaginary part.
#[inline]
pub fn map_parts(z: Complex, f: impl Fn(f64) -> f64) -> Complex {
    Complex::new(f(z.re), f(z.im))
}

/// The quotient. A divisor of zero gives NaN in both parts.
#[inline]
pub fn div(a: Complex, b: Complex) -> Complex {
    (a * b.conj()).unscale(b.norm_sqr())
}

/// The reciprocal.
#[inline]
pub fn inv(z: Complex) -> Complex {
    z.conj().unscale(z.norm_sqr())
}

/// The distance from zero.
#[inline]
pub fn abs(z: Complex) -> f64 {
    z.norm_sqr().sqrt()
}

/// The angle from the positive real axis.
pub fn arg(z: Complex) -> f64 {
    libm::atan2(z.im, z.re)
}

/// The principal square root.
#[inline]
pub fn sqrt(z: Complex) -> Complex {
    if z.im != 0.0 || !z.re.is_finite() {
        polar(abs(z).sqrt(), arg(z) / 2.0)
    } else if z.re >= 0.0 {
        Complex::new(z.re.sqrt(), z.im)
    } else {
        Complex::new(0.0, (-z.re).sqrt().copysign(z.im))
    }
}

/// The exponential function.
#[inline]
pub fn exp(z: Complex) -> Complex {
    // The library is one bit off here, which V8 corrects too.
    let size = if z.re == 1.0 { std::f64::consts::E } else { libm::exp(z.re) };
    if z.im == 0.0 && size.is_finite() { real(size) } else { polar(size, z.im) }
}

/// The principal logarithm, snapped to whole numbers so that `log(exp(3))` is 3.
pub fn log(z: Complex) -> Complex {
    if z.im == 0.0 && z.re > 0.0 {
        return real(real::snap(libm::log(abs(z))));
    }
    // Rounding noise just below the negative axis does not reach the other branch.
    let angle = if arg(z) == -PI && z.re < 0.0 { PI } else { arg(z) };
    map_parts(Complex::new(libm::log(abs(z)), angle), real::snap)
}

/// The principal power. `0^0` is 1, and every other power of zero is 0.
pub fn pow(base: Complex, exponent: Complex) -> Complex {
    if exponent == Complex::ZERO {
        Complex::ONE
    } else if base == Complex::ZERO {
        Complex::ZERO
    } else if exponent.im != 0.0 {
        exp(log(base) * exponent)
    } else if base.im == 0.0 && (base.re >= 0.0 || base.re.is_nan() || real::is_whole(exponent.re))
    {
        real(real::pow(base.re, exponent.re))
    } else if exponent.re.is_finite() && real::is_whole(exponent.re) {
        whole_power(if exponent.re < 0.0 { inv(base) } else { base }, exponent.re.abs())
    } else {
        polar(libm::pow(abs(base), exponent.re), arg(base) * exponent.re)
    }
}

/// The remainder of each part by the same part of `divisor`.
#[inline]
pub fn modulo(z: Complex, divisor: Complex) -> Complex {
    Complex::new(real::modulo(z.re, divisor.re), real::modulo(z.im, divisor.im))
}

/// The sine.
#[inline]
pub fn sin(z: Complex) -> Complex {
    if z.im == 0.0 && z.re.is_finite() {
        return real(trig::sin(z.re));
    }
    let twice = exp(Complex::I * z) - exp(-Complex::I * z);
    Complex::new(twice.im / 2.0, -twice.re / 2.0)
}

/// The cosine.
#[inline]
pub fn cos(z: Complex) -> Complex {
    if z.im == 0.0 && z.re.is_finite() {
        return real(trig::cos(z.re));
    }
    (exp(Complex::I * z) + exp(-Complex::I * z)).unscale(2.0)
}

/// The tangent.
pub fn tan(z: Complex) -> Complex {
    div(sin(z), cos(z))
}

/// The inverse sine, with its real part between -π/2 and π/2.
pub fn arcsin(z: Complex) -> Complex {
    -Complex::I * log(Complex::I * z + sqrt(Complex::ONE - z * z))
}

/// The inverse cosine, with its real part between 0 and π.
pub fn arccos(z: Complex) -> Complex {
    real(FRAC_PI_2) - arcsin(z)
}

/// The inverse tangent, with its real part between -π/2 and π/2.
pub fn arctan(z: Complex) -> Complex {
    let turned = Complex::I * z;
    (log(Complex::ONE - turned) - log(Complex::ONE + turned)) * Complex::new(0.0, 0.5)
}

/// The angle of the vector `(x, y)`.
pub fn arctan2(x: Complex, y: Complex) -> Complex {
    if x.im == 0.0 && y.im == 0.0 {
        return real(libm::atan2(y.re, x.re));
    }
    -Complex::I * log(div(x + Complex::I * y, sqrt(x * x + y * y)))
}

fn polar(size: f64, angle: f64) -> Complex {
    let (sin, cos) = trig::sin_cos(angle);
    Complex::new(size * cos, size * sin)
}

/// Repeated squaring, which keeps the powers of Gaussian integers exact.
fn whole_power(mut square: Complex, mut exponent: f64) -> Complex {
    // A larger one is even.
    while exponent >= (1_u64 << 53) as f64 {
        (square, exponent) = (square * square, exponent / 2.0);
    }
    let (mut product, mut bits) = (Complex::ONE, exponent as i64);
    loop {
        if bits & 1 == 1 {
            product *= square;
        }
        bits >>= 1;
        if bits == 0 {
            return product;
        }
        square = square * square;
    }
}
