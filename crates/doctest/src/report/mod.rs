//! The results of a run, and a pure function for each way to show them.

pub(crate) mod console;
pub(crate) mod github;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod markdown;
mod matrix;
mod model;
mod record;
pub(crate) mod tap;
mod totals;
mod unread;

pub(crate) use model::{PageReport, Report, Run, Unread};
pub(crate) use record::{Failure, Record, Verdict};
pub(crate) use unread::advice as unread_advice;
