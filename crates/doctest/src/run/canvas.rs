//! What the canvas of a page has recorded.

use std::collections::{BTreeMap, BTreeSet};

/// The canvas properties that the page's trace has recorded.
#[derive(Default)]
pub(super) struct Properties {
    /// The latest `name = value` line for each name.
    latest: BTreeMap<String, String>,
    /// Those that were in force when the latest example began to draw.
    pub inherited: Vec<String>,
    /// Those that the page has recorded, but the present interpreter has not.
    forgotten: BTreeSet<String>,
}

impl Properties {
    pub(super) fn restart(&mut self) {
        self.forgotten = self.latest.keys().cloned().collect();
    }

    /// Notes the properties in `trace`. A fresh interpreter records each of them anew, but the
    /// format records a value once on a page, so such repeats are dropped.
    pub(super) fn follow(&mut self, trace: &mut Vec<String>) {
        self.inherited.clear();
        if !trace.is_empty() {
            self.inherited.extend(self.latest.values().cloned());
        }
        trace.retain(|line| {
            let (name, rest) = line.split_at(line.find([' ', '(']).unwrap_or(0));
            if !rest.starts_with(" = ") {
                return true;
            }
            let previous = self.latest.insert(name.into(), line.clone());
            !(self.forgotten.remove(name) && previous.as_ref() == Some(line))
        });
    }
}
