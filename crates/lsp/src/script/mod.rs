//! Help with CindyScript.

mod check;
mod help;
mod manual;
mod names;

pub(crate) use check::{Fault, faults};
pub(crate) use help::Help;
pub(crate) use manual::Manual;
