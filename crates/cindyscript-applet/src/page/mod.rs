//! A page, and the calls of `CindyJS` that its JavaScript makes.

#[cfg(feature = "javascript")]
mod browser;
#[cfg(not(feature = "javascript"))]
#[path = "no_browser.rs"]
mod browser;
mod call;
mod plain;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub(crate) use self::browser::Browser;
pub(crate) use self::call::{Call, Command};
use crate::Notice;
use crate::html::{self, Tag};

/// The first state of the generator of random numbers, in JavaScript and then in CindyScript.
const SEED: u32 = 123_456_789;

/// An HTML file whose JavaScript has run.
pub struct Page {
    pub(crate) text: Rc<Text>,
    pub(crate) calls: Vec<Call>,
    pub(crate) notices: Vec<Notice>,
    /// It lives on only if the page has set timers.
    pub(crate) browser: Option<Browser>,
}

/// A page as it was written.
pub(crate) struct Text {
    pub name: String,
    pub html: String,
    pub tags: Vec<Tag>,
}

impl Page {
    /// Runs the inline JavaScript of a page, with no files and no network, until it is done or
    /// `stop` is set. Diagnostics call the page `name`.
    pub fn read(name: &str, html: &str, stop: &Arc<AtomicBool>) -> Self {
        let text = Rc::new(Text { name: name.into(), html: html.into(), tags: html::tags(html) });
        let mut notices = Vec::new();
        let (calls, browser) = match plain::calls(html, &text.tags) {
            Some(configs) => {
                (configs.into_iter().map(|config| Call::plain(config, SEED)).collect(), None)
            }
            None => Browser::open(html, &text.tags, SEED, stop, &mut notices),
        };
        Self { text, calls, notices, browser }
    }

    /// How many applets it has.
    pub fn applets(&self) -> usize {
        self.calls.len()
    }

    /// What went wrong in its JavaScript.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }
}

impl Text {
    /// Where a string literal of this text stands first.
    pub fn literal(&self, text: &str) -> Option<Range<usize>> {
        let quoted = ['"', '\'', '`'].map(|quote| self.html.find(&format!("{quote}{text}{quote}")));
        quoted.into_iter().flatten().min().map(|at| at + 1..at + 1 + text.len())
    }

    /// Where a string literal of this text is last given to a key, as in `name: "A"`.
    pub fn value_of(&self, key: &str, text: &str) -> Option<Range<usize>> {
        self.html.rmatch_indices(key).find_map(|(at, _)| {
            let rest = self.html[at + key.len()..].trim_start_matches(['"', '\'']).trim_start();
            let value = rest.strip_prefix(':')?.trim_start().strip_prefix(['"', '\''])?;
            let start = self.html.len() - value.len();
            value.strip_prefix(text)?.starts_with(['"', '\'']).then_some(start..start + text.len())
        })
    }
}
