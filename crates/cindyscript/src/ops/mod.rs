//! What the operators do to values.

pub(crate) mod access;
pub(crate) mod arithmetic;
pub(crate) mod compare;
pub(crate) mod convert;
mod coordinates;
pub(crate) mod folds;
pub(crate) mod kernel;
pub(crate) mod lists;
pub(crate) mod operation;
mod products;
pub(crate) mod sorting;
pub(crate) mod store;
pub(crate) mod texts;
