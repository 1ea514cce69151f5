//! The two machine words of a value.
//!
//! They are a complex number: `payload` is its real part, and `tag` has the bits of its imaginary
//! part. The few highest bit patterns, which are NaNs that no number needs, mark the other types.
//! So values travel in registers, and real and complex arithmetic never allocate.

use cindyscript_math::Complex;
use cindyscript_native::Tags;

/// A copy of a value that owns nothing, and so shows only a number or a Boolean.
#[derive(Clone, Copy)]
pub(crate) struct Scalar {
    pub(super) payload: f64,
    pub(super) tag: u64,
}

pub(super) const REAL: u64 = Tags::REAL;
pub(super) const REAL_ANGLE: u64 = Tags::ANGLE;
pub(super) const UNDEFINED: u64 = Tags::UNDEFINED;
pub(super) const FALSE: u64 = Tags::FALSE;
pub(super) const TRUE: u64 = Tags::TRUE;
pub(super) const UNSET: u64 = Tags::UNSET;
pub(super) const DEFERRED: u64 = Tags::DEFERRED;
pub(super) const OBJECT: u64 = Tags::OBJECT;

impl Scalar {
    #[inline(always)]
    pub(crate) fn as_bool(self) -> Option<bool> {
        match self.tag {
            TRUE => Some(true),
            FALSE => Some(false),
            _ => None,
        }
    }

    /// The number, if it is real and no angle.
    #[inline(always)]
    pub(crate) fn as_real(self) -> Option<f64> {
        (self.tag == REAL).then_some(self.payload)
    }

    /// Both numbers, if both are real and no angles. This takes a single test.
    #[inline(always)]
    pub(crate) fn as_reals(self, other: Self) -> Option<(f64, f64)> {
        (self.tag | other.tag == REAL).then_some((self.payload, other.payload))
    }

    /// The number, if it is no angle.
    #[inline(always)]
    pub(crate) fn as_plain_number(self) -> Option<Complex> {
        (self.tag < REAL_ANGLE).then(|| Complex::new(self.payload, f64::from_bits(self.tag)))
    }
}
