//! Arithmetic on lists of two or three real numbers, which are most of what scripts compute with.
//! Each function rounds as the general one does, and leaves any other case to it.

use cindyscript_math::real::finite;

use crate::value::Value;

/// The third of two coordinates is zero.
#[derive(Clone, Copy)]
pub(super) struct Coordinates {
    parts: [f64; 3],
    is_triple: bool,
}

impl Coordinates {
    #[inline(always)]
    pub(super) fn of(value: &Value) -> Option<Self> {
        match value.as_list()?.short()? {
            [x, y] => x.as_reals(y).map(|(x, y)| Self { parts: [x, y, 0.0], is_triple: false }),
            [x, y, z] => x
                .as_reals(y)
                .zip(z.as_real())
                .map(|((x, y), z)| Self { parts: [x, y, z], is_triple: true }),
            _ => None,
        }
    }

    /// Both, if they are equally long.
    #[inline(always)]
    pub(super) fn pair(a: &Value, b: &Value) -> Option<(Self, Self)> {
        Some((Self::of(a)?, Self::of(b)?)).filter(|(a, b)| a.is_triple == b.is_triple)
    }

    #[inline(always)]
    pub(super) fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        let ([x, y, z], [u, v, w]) = (self.parts, other.parts);
        Self { parts: [f(x, u), f(y, v), f(z, w)], ..self }
    }

    /// `None` if a result is not finite, since its imaginary part is then NaN.
    #[inline(always)]
    pub(super) fn scaled(self, f: impl Fn(f64) -> f64) -> Option<Self> {
        let [x, y, z] = self.parts;
        let parts = [f(x), f(y), if self.is_triple { f(z) } else { 0.0 }];
        finite(parts[0] + parts[1] + parts[2]).map(|_| Self { parts, ..self })
    }

    #[inline(always)]
    pub(super) fn dot(self, other: Self) -> Option<f64> {
        let [x, y, z] = self.zip(other, |a, b| a * b).parts;
        finite(0.0 + x + y + z)
    }

    /// The list of these numbers. It takes over `old`, which had as many, unless that is shared.
    #[inline(always)]
    pub(super) fn into_value(self, mut old: Value) -> Value {
        let [x, y, z] = self.parts;
        match old.unshared_list().map(|list| &mut list.recycle()[..]) {
            Some([first, second]) => (*first, *second) = (x.into(), y.into()),
            Some([first, second, third]) => {
                (*first, *second, *third) = (x.into(), y.into(), z.into())
            }
            _ if self.is_triple => return [x, y, z].into(),
            _ => return [x, y].into(),
        }
        old
    }
}
