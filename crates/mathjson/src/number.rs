//! Unbounded integers, exact fractions and floats. A float makes a result inexact.

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

use crate::Error;
use crate::limits::{DENOMINATOR_BITS, INTEGER_BITS, number_too_large};

/// Inexact numbers that differ by no more than this are equal.
const TOLERANCE: f64 = 1e-10;

#[derive(Clone)]
pub(crate) enum Number {
    Small(i64),
    /// In lowest terms, with a positive denominator, and never a value that `Small` can hold.
    Exact(Rc<BigRational>),
    Float(f64),
}

use Number::{Exact, Float, Small};

type Checked = Result<Number, Error>;

impl Number {
    pub fn integer(value: BigInt) -> Checked {
        match value.to_i64() {
            Some(small) => Ok(Small(small)),
            None if value.bits() > INTEGER_BITS => Err(number_too_large()),
            None => Ok(Exact(Rc::new(value.into()))),
        }
    }

    /// `denominator` must not be zero.
    pub fn fraction(numerator: BigInt, denominator: BigInt) -> Checked {
        let (quotient, remainder) = numerator.div_rem(&denominator);
        if remainder.is_zero() {
            return Self::integer(quotient);
        }
        if denominator.bits() > 2 * DENOMINATOR_BITS {
            return Err(number_too_large());
        }
        let divisor = remainder.gcd(&denominator) * denominator.signum();
        let (numerator, denominator) = (numerator / &divisor, denominator / &divisor);
        if numerator.bits() > INTEGER_BITS || denominator.bits() > DENOMINATOR_BITS {
            return Err(number_too_large());
        }
        Ok(Exact(Rc::new(BigRational::new_raw(numerator, denominator))))
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Small(n) => *n as f64,
            Exact(ratio) => ratio.to_f64().unwrap_or(f64::NAN),
            Float(x) => *x,
        }
    }

    /// The value as a count or an index. A float without a fractional part will do.
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Small(n) => Some(*n),
            Float(x) if x.fract() == 0.0 => x.to_i64(),
            _ => None,
        }
    }

    /// The value, if it is whole.
    pub fn to_integer(&self) -> Option<BigInt> {
        match self {
            Float(x) => BigInt::from_f64(*x).filter(|_| x.fract() == 0.0),
            _ => self.parts().filter(|(_, denominator)| denominator.is_one()).map(|parts| parts.0),
        }
    }

    /// Whether this is an exact number that is too large or too small for a float.
    pub fn is_beyond_floats(&self) -> bool {
        matches!(self, Exact(_)) && !self.to_f64().is_normal()
    }

    /// A float, unless none is near.
    pub fn approximated(&self) -> Self {
        if self.is_beyond_floats() { self.clone() } else { Float(self.to_f64()) }
    }

    /// The natural logarithm, also of a number beyond the floats.
    pub fn ln(&self) -> f64 {
        let of = |n: &BigInt| {
            let shift = n.bits().saturating_sub(64);
            libm::log((n >> shift).to_f64().unwrap_or(f64::NAN))
                + shift as f64 * std::f64::consts::LN_2
        };
        match self {
            Exact(ratio) if self.is_beyond_floats() => of(ratio.numer()) - of(ratio.denom()),
            _ => libm::log(self.to_f64()),
        }
    }

    /// Numerator and denominator. A finite float counts as the decimal that it prints as.
    pub fn decimal_parts(&self) -> Option<(BigInt, BigInt)> {
        let Float(x) = self else { return self.parts() };
        let text = format!("{x}");
        let decimals = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        Some((text.replace('.', "").parse().ok()?, BigInt::from(10).pow(decimals as u32)))
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Float(_))
    }

    pub fn is_fraction(&self) -> bool {
        matches!(self, Exact(ratio) if !ratio.is_integer())
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0) | Float(0.0))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Exact(ratio) => ratio.is_negative(),
            _ => self.to_f64() < 0.0,
        }
    }

    pub fn add(&self, other: &Self) -> Checked {
        self.combine(other, i64::checked_add, |x, y| x + y, |a, b, c, d| (a * &d + c * &b, b * d))
    }

    pub fn subtract(&self, other: &Self) -> Checked {
        self.combine(other, i64::checked_sub, |x, y| x - y, |a, b, c, d| (a * &d - c * &b, b * d))
    }

    pub fn multiply(&self, other: &Self) -> Checked {
        self.combine(other, i64::checked_mul, |x, y| x * y, |a, b, c, d| (a * c, b * d))
    }

    /// `other` must not be zero.
    pub fn divide(&self, other: &Self) -> Checked {
        let evenly = |m: i64, n: i64| (m.checked_rem(n)? == 0).then(|| m / n);
        self.combine(other, evenly, |x, y| x / y, |a, b, c, d| (a * d, b * c))
    }

    /// The remainder with the sign of `other`, which must not be zero.
    pub fn modulo(&self, other: &Self) -> Checked {
        self.combine(
            other,
            |m, n| m.checked_rem(n).map(|_| m.mod_floor(&n)),
            |x, y| if x % y != 0.0 && (x < 0.0) != (y < 0.0) { x % y + y } else { x % y },
            |a, b, c, d| ((a * &d).mod_floor(&(c * &b)), b * d),
        )
    }

    pub fn negate(&self) -> Checked {
        Small(0).subtract(self)
    }

    pub fn abs(&self) -> Checked {
        if self.is_negative() { self.negate() } else { Ok(self.clone()) }
    }

    pub fn floor(&self) -> Checked {
        match self {
            Small(_) => Ok(self.clone()),
            Exact(ratio) => Self::integer(ratio.numer().div_floor(ratio.denom())),
            Float(x) => BigInt::from_f64(x.floor()).map_or(Ok(Float(*x)), Self::integer),
        }
    }

    pub fn ceil(&self) -> Checked {
        self.negate()?.floor()?.negate()
    }

    /// A half goes away from zero.
    pub fn round(&self) -> Checked {
        match self {
            Float(x) => Float(x.round()).floor(),
            _ if self.is_negative() => self.negate()?.round()?.negate(),
            _ => self.add(&Small(1).divide(&Small(2))?)?.floor(),
        }
    }

    /// `None` if the power is irrational or not real. Zero must not get a negative exponent.
    pub fn power(&self, exponent: &Self) -> Result<Option<Self>, Error> {
        let (Some((a, b)), Some((p, q))) = (self.parts(), exponent.parts()) else {
            if self.is_beyond_floats() {
                let power = libm::exp(self.ln() * exponent.to_f64());
                return Ok(power.is_normal().then_some(Float(power)));
            }
            let (x, y) = (self.to_f64(), exponent.to_f64());
            if x.abs() == 1.0 && y.is_infinite() {
                return Ok(Some(Float(f64::NAN)));
            }
            return Ok((!(x < 0.0 && y.fract().abs() > 0.0)).then(|| Float(libm::pow(x, y))));
        };
        let (Some(a), Some(b)) = (exact_root(a, &q), exact_root(b, &q)) else { return Ok(None) };
        let (a, b) = if p.is_negative() { (b, a) } else { (a, b) };
        Self::fraction(integer_power(a, &p.abs())?, integer_power(b, &p.abs())?).map(Some)
    }

    /// `None` if either is NaN.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Small(m), Small(n)) => Some(m.cmp(n)),
            _ => match self.exact_pair(other) {
                Some([a, b, c, d]) => Some((a * d).cmp(&(c * b))),
                None => self.to_finite().partial_cmp(&other.to_finite()),
            },
        }
    }

    /// Like `compare`, but inexact numbers within the tolerance are equal.
    pub fn compare_loosely(&self, other: &Self) -> Option<Ordering> {
        let inexact = self.is_float() || other.is_float();
        if inexact && (self.to_f64() - other.to_f64()).abs() <= TOLERANCE {
            return Some(Ordering::Equal);
        }
        self.compare(other)
    }

    /// Numerator and denominator of an exact number.
    pub fn parts(&self) -> Option<(BigInt, BigInt)> {
        match self {
            Small(n) => Some(((*n).into(), BigInt::one())),
            Exact(ratio) => Some((ratio.numer().clone(), ratio.denom().clone())),
            Float(_) => None,
        }
    }

    /// The parts of both, unless a float makes the result inexact. It cannot where no float would
    /// hold the other number.
    fn exact_pair(&self, other: &Self) -> Option<[BigInt; 4]> {
        let has_float = self.is_float() || other.is_float();
        if has_float && !self.is_beyond_floats() && !other.is_beyond_floats() {
            return None;
        }
        let ((a, b), (c, d)) = (self.decimal_parts()?, other.decimal_parts()?);
        Some([a, b, c, d])
    }

    /// Like `to_f64`, but an exact number never becomes infinite.
    fn to_finite(&self) -> f64 {
        if let Float(x) = self { *x } else { self.to_f64().clamp(f64::MIN, f64::MAX) }
    }

    /// `exact` maps a/b and c/d to a fraction, and takes over where `small` gives up.
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        float: impl Fn(f64, f64) -> f64,
        exact: impl Fn(BigInt, BigInt, BigInt, BigInt) -> (BigInt, BigInt),
    ) -> Checked {
        if let (Small(m), Small(n)) = (self, other)
            && let Some(result) = small(*m, *n)
        {
            return Ok(Small(result));
        }
        if let Some([a, b, c, d]) = self.exact_pair(other) {
            let (numerator, denominator) = exact(a, b, c, d);
            return Self::fraction(numerator, denominator);
        }
        Ok(Float(float(self.to_finite(), other.to_finite())))
    }
}

fn exact_root(value: BigInt, degree: &BigInt) -> Option<BigInt> {
    if degree.is_one() || value.is_zero() || value.is_one() || value.bits() == 1 && degree.is_odd()
    {
        return Some(value);
    }
    let degree = degree.to_u32().filter(|&degree| u64::from(degree) <= value.bits())?;
    if value.is_negative() && degree.is_even() || value.bits() > DENOMINATOR_BITS {
        return None;
    }
    let root = value.nth_root(degree);
    (root.pow(degree) == value).then_some(root)
}

/// Refuses a result that is sure to be too large before it computes anything.
fn integer_power(base: BigInt, exponent: &BigInt) -> Result<BigInt, Error> {
    if base.bits() <= 1 && !exponent.is_zero() {
        return Ok(if exponent.is_even() { base.abs() } else { base });
    }
    match exponent.to_u32() {
        Some(n) if base.bits().saturating_sub(1) * u64::from(n) <= INTEGER_BITS => Ok(base.pow(n)),
        _ => Err(number_too_large()),
    }
}
