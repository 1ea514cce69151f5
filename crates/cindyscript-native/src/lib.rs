//! Turns the hot parts of a CindyScript program into machine code, with Cranelift.
//!
//! This crate is internal to `cindyscript`. That one lowers a loop or a function to a [`Program`] for
//! a stack machine, runs it step by step for a while, and notes in each step the [`Kinds`] of value
//! that it gave. [`Backend::compile`] makes [`Code`] for those kinds.
//!
//! Code that meets anything else *leaves*: it rebuilds the stack as it was at an earlier step, from
//! which on it has changed nothing, and the interpreter goes on from there. Whatever it has no
//! instructions for, it asks of the [`Runtime`]. So all meaning is the interpreter's, and this crate
//! only knows quick ways to the same results.
#![cfg_attr(not(feature = "cranelift"), allow(dead_code, reason = "only the backend uses it"))]

#[cfg_attr(not(feature = "cranelift"), path = "no_code.rs")]
mod code;
#[cfg(feature = "cranelift")]
mod emit;
mod exit;
mod kernel;
mod kinds;
mod layout;
mod program;
mod routine;
mod runtime;

pub use code::{Backend, Code};
pub use exit::Departure;
pub use kernel::{Kernel, Parts};
pub use kinds::{Grid, Kinds, Shape};
pub use layout::{Layout, Sequence, Tags, Words};
pub use program::{Comparison, Op, Operation, Place, Program, Scope, Source, Step, Test};
pub use routine::{Link, Machine, Routine};
pub use runtime::{Locals, Runtime};
