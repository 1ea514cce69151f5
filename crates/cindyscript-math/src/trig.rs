//! The sine and the cosine, to the same last bit as V8.
//!
//! V8 evaluates fdlibm's polynomials in their original order, which `libm` has changed. One result
//! in a few hundred differs, and `seedrandom` iterates a sine, so its sequences would soon part.
//!
//! So the method, the coefficients and the order of rounding here are those of fdlibm, whose notice is:
//!
//! > Copyright (C) 1993 by Sun Microsystems, Inc. All rights reserved.
//! >
//! > Developed at SunSoft, a Sun Microsystems, Inc. business. Permission to use, copy, modify, and
//! > distribute this software is freely granted, provided that this notice is preserved.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_4};
use std::hint::select_unpredictable;

/// Up to here, a multiple of the first part of [`QUARTER_TURN`] is exact.
const REDUCIBLE: f64 = 823_549.0;

/// π/2 as three numbers of 33 bits, each with all that remains after it.
const QUARTER_TURN: [[u64; 2]; 3] = [
    [0x3ff9_21fb_5440_0000, 0x3dd0_b461_1a62_6331],
    [0x3dd0_b461_1a60_0000, 0x3ba3_198a_2e03_7073],
    [0x3ba3_198a_2e00_0000, 0x397b_839a_2520_49c1],
];

/// The coefficients of x³, x⁵ and so on.
const SINE: [u64; 6] = [
    0xbfc5_5555_5555_5549,
    0x3f81_1111_1110_f8a6,
    0xbf2a_01a0_19c1_61d5,
    0x3ec7_1de3_57b1_fe7d,
    0xbe5a_e5e6_8a2b_9ceb,
    0x3de5_d93a_5acf_d57c,
];

/// The coefficients of x⁴, x⁶ and so on.
const COSINE: [u64; 6] = [
    0x3fa5_5555_5555_554c,
    0xbf56_c16c_16c1_5177,
    0x3efa_01a0_19cb_1590,
    0xbe92_7e4f_809c_52ad,
    0x3e21_ee9e_bdb4_b1c4,
    0xbda8_fae9_be88_38d4,
];

/// The sine of an angle in radians.
#[inline]
pub fn sin(x: f64) -> f64 {
    match x.abs() {
        ..=FRAC_PI_4 => x + x * x * x * horner(&SINE, x * x),
        size @ ..REDUCIBLE => Reduced::new(size).sine_after(0) * x.signum(),
        _ => libm::sin(x),
    }
}

/// The cosine of an angle in radians.
#[inline]
pub fn cos(x: f64) -> f64 {
    match x.abs() {
        head @ ..=FRAC_PI_4 => Reduced { quarters: 0, head, tail: 0.0 }.cosine(),
        size @ ..REDUCIBLE => Reduced::new(size).sine_after(1),
        _ => libm::cos(x),
    }
}

/// The sine and the cosine, which share most of their work.
#[inline]
pub fn sin_cos(x: f64) -> (f64, f64) {
    match x.abs() {
        size @ ..REDUCIBLE if size > FRAC_PI_4 => {
            let reduced = Reduced::new(size);
            let both = [reduced.sine(), reduced.cosine()];
            let after = |quarters: i32| both[quarters as usize & 1] * f64::from(1 - (quarters & 2));
            (after(reduced.quarters) * x.signum(), after(reduced.quarters + 1))
        }
        _ => (sin(x), cos(x)),
    }
}

/// So many quarter turns, and `head + tail` more, which is at most π/4 either way.
struct Reduced {
    quarters: i32,
    head: f64,
    tail: f64,
}

impl Reduced {
    /// For an angle above π/4.
    #[inline]
    fn new(angle: f64) -> Self {
        let quarters = (angle * FRAC_2_PI + 0.5) as i32;
        let part = |index: usize| {
            QUARTER_TURN[index].map(|bits| f64::from(quarters) * f64::from_bits(bits))
        };
        let exponent = |x: f64| (x.abs().to_bits() >> 52) as i32;
        let [first, mut excess] = part(0);
        let mut rest = angle - first;
        // Near a multiple of π/2 the leading bits cancel, and more of π is needed.
        for (index, allowed) in [(1, 16), (2, 49)] {
            if exponent(angle) - exponent(rest - excess) <= allowed {
                break;
            }
            let [next, remainder] = part(index);
            (rest, excess) = (rest - next, remainder - ((rest - (rest - next)) - next));
        }
        let head = rest - excess;
        Self { quarters, head, tail: (rest - head) - excess }
    }

    /// The sine after some more quarter turns.
    #[inline]
    fn sine_after(&self, more: i32) -> f64 {
        let quarters = self.quarters + more;
        let value = if quarters & 1 == 0 { self.sine() } else { self.cosine() };
        f64::from_bits(value.to_bits() ^ (quarters as u64 & 2) << 62)
    }

    #[inline]
    fn sine(&self) -> f64 {
        let Self { head, tail, .. } = *self;
        let (square, cube) = (head * head, head * head * head);
        let higher = square * (0.5 * tail - cube * horner(&SINE[1..], square)) - tail;
        head - (higher - cube * f64::from_bits(SINE[0]))
    }

    #[inline]
    fn cosine(&self) -> f64 {
        let Self { head, tail, .. } = *self;
        let square = head * head;
        // A short number near x²/2, which both 1 and x²/2 give up without rounding.
        let high = head.abs().to_bits() >> 32;
        let quarter =
            select_unpredictable(high > 0x3fe9_0000, 0x3fd2_0000, high.wrapping_sub(2 << 20));
        let shared = f64::from_bits(select_unpredictable(high < 0x3fd3_3333, 0, quarter) << 32);
        let higher = square * (square * horner(&COSINE, square)) - head * tail;
        (1.0 - shared) - ((0.5 * square - shared) - higher)
    }
}

#[inline(always)]
fn horner(coefficients: &[u64], x: f64) -> f64 {
    let from_highest = coefficients.iter().rev().map(|bits| f64::from_bits(*bits));
    from_highest.reduce(|sum, coefficient| coefficient + x * sum).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_at_once_have_the_bits_of_each() {
        let angles =
            (-2000..2000).flat_map(|k| [0.0137, FRAC_PI_4, 700.1].map(|step| f64::from(k) * step));
        for x in angles.chain([-0.0, 1e-300, 1e300]) {
            let (sine, cosine) = sin_cos(x);
            assert_eq!([sine, cosine].map(f64::to_bits), [sin(x), cos(x)].map(f64::to_bits), "{x}");
        }
    }
}
