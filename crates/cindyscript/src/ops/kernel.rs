//! Declares the ways in which machine code computes a pure function without making values.

use cindyscript_math::{Complex, complex};
use cindyscript_native::{Grid, Shape};
pub(crate) use cindyscript_native::{Kernel, Parts};

/// `kernel!(|a: A, b: B| -> R { … })`, where all types are [`Unpacked`]. It must give what the function
/// gives for such values, and must not panic.
macro_rules! kernel {
    (|$($name:ident: $type:ty),+| -> $result:ty $body:block) => {{
        use $crate::ops::kernel::{Kernel, Parts, Unpacked};
        extern "C" fn function(parts: &mut Parts) -> bool {
            let mut arguments = &parts[..];
            $(let $name = <$type>::read(&mut arguments);)+
            let result: $result = $body;
            result.write(parts)
        }
        const {
            let (takes, gives) = (&[$(<$type>::SHAPE),+], <$result>::SHAPE);
            Kernel { takes, gives, needs_plain_lists: false, function }
        }
    }};
}
pub(crate) use kernel;

/// What machine code holds as some real numbers.
pub(crate) trait Unpacked: Sized {
    const SHAPE: Shape;

    /// Takes it off the front.
    fn read(parts: &mut &[f64]) -> Self;

    /// Returns whether it has the shape.
    fn write(self, parts: &mut [f64]) -> bool;
}

/// A number that is expected to be real.
pub(crate) struct Real(pub(crate) Complex);

/// An angle that is expected to be real.
pub(crate) struct Angle(pub(crate) Complex);

macro_rules! unpacked {
    ($([$($generics:tt)*] $type:ty as $shape:expr, |$from:ident| $read:expr, |$self:ident, $to:ident| $write:expr;)+) => {$(
        impl<$($generics)*> Unpacked for $type {
            const SHAPE: Shape = $shape;

            #[inline(always)]
            fn read($from: &mut &[f64]) -> Self {
                $read
            }

            #[inline(always)]
            fn write($self, $to: &mut [f64]) -> bool {
                $write
            }
        }
    )+};
}

unpacked! {
    [] f64 as Shape::Real,
        |parts| parts.split_off_first().copied().unwrap_or_default(),
        |self, parts| [self].write(parts);
    [] bool as Shape::Boolean,
        |parts| f64::read(parts) > 0.0,
        |self, parts| f64::from(self).write(parts);
    [] Complex as Shape::Complex,
        |parts| Self::new(f64::read(parts), f64::read(parts)),
        |self, parts| [self.re, self.im].write(parts);
    [] Real as Shape::Real,
        |parts| Self(complex::real(f64::read(parts))),
        |self, parts| [self.0].write(parts);
    [] Angle as Shape::Angle,
        |parts| Self(Real::read(parts).0),
        |self, parts| [self.0].write(parts);
    [const N: usize] [f64; N] as Shape::Grid(Grid::vector(N)),
        |parts| std::array::from_fn(|_| f64::read(parts)),
        |self, parts| { parts[..N].copy_from_slice(&self); true };
    [const N: usize] [Complex; N] as Shape::Grid(Grid::vector(N)),
        |parts| std::array::from_fn(|_| Real::read(parts).0),
        |self, parts| self.map(|z| z.re).write(parts) & self.iter().fold(true, |all, z| all & (z.im == 0.0));
    [const N: usize] [[Complex; N]; N] as Shape::Grid(Grid::square(N)),
        |parts| std::array::from_fn(|_| Unpacked::read(parts)),
        |self, parts| (0..N).all(|row| self[row].write(&mut parts[row * N..]));
    [T: Unpacked] Option<T> as T::SHAPE,
        |parts| Some(T::read(parts)),
        |self, parts| self.is_some_and(|result| result.write(parts));
}
