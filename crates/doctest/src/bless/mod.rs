//! Rewrites a page's expectations to what the engine did.

mod blessing;
mod change;
mod verify;

pub(crate) use blessing::Blessing;
pub(crate) use change::{Change, PictureFile};
