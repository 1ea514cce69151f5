//! CindyScript's numbers: complex arithmetic, matrices and number printing.
//!
//! Scripts compare and round computed values, so the last bit of a result can decide what they
//! print. Where a formula has several equivalent forms, this crate uses the one that rounds as
//! CindyJS does.
//!
//! This crate is a part of `cindyscript` and has no stable interface of its own.

pub mod assignment;
pub mod complex;
pub mod guess;
pub mod hull;
pub mod matrix;
pub mod polynomial;
pub mod random;
pub mod real;
pub mod series;
pub mod text;
pub mod trig;

/// A complex number. Its `+`, `-` and `*` are CindyScript's; divide with [`complex::div`].
pub type Complex = num_complex::Complex64;

/// Called now and then by long computations, so that the caller can end them by unwinding.
pub type Checkpoint<'a> = &'a dyn Fn();

/// The tolerance of `~=`, and of tests for zero.
pub const EPSILON: f64 = 1e-10;

/// The largest imaginary part that still counts as real.
pub const REAL_EPSILON: f64 = 1e-6;
