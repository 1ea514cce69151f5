//! What stands in for the JavaScript engine in a build without it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::call::{Call, Command};
use crate::Notice;
use crate::html::Tag;

pub(crate) enum Browser {}

impl Browser {
    pub fn open(
        _html: &str,
        _tags: &[Tag],
        _seed: u32,
        _stop: &Arc<AtomicBool>,
        notices: &mut Vec<Notice>,
    ) -> (Vec<Call>, Option<Self>) {
        let message = "the page needs JavaScript, and this build lacks the feature `javascript`";
        notices.push(Notice::fault(message, None));
        (Vec::new(), None)
    }

    pub fn advance(&mut self, _: f64, _: usize, _: &mut Vec<Notice>) -> Vec<Command> {
        match *self {}
    }
}
