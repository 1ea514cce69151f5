//! The examples of a document, as its engines' formats find them. Pure.

mod hidden;
mod reader;
mod share;
#[cfg(test)]
mod tests;
mod unread;

use std::collections::HashMap;

use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::example::Example;
use crate::format::Found;

pub(crate) use reader::Reader;
pub(crate) use unread::Unread;

pub(crate) struct Page {
    /// In the order of their lines, with the code that is only run.
    pub examples: Vec<Example>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Page {
    /// Fails if an engine's options make no sense to its format.
    pub(crate) fn read(document: &Document, readers: &[Reader]) -> Result<Self, String> {
        let Found { mut examples, mut findings } = share::find_all(document, readers)?;
        hidden::apply(document, readers, &mut examples, &mut findings);
        let mut seen = HashMap::with_capacity(examples.len());
        for example in &mut examples {
            if let Some(heading) = document.heading_above(example.line)
                && example.heading.is_empty()
            {
                example.heading = heading.text.clone();
            }
            example.id = example.fingerprint();
            let count = seen.entry(example.id.clone()).and_modify(|count| *count += 1).or_insert(1);
            if *count > 1 {
                example.id += &format!(".{count}");
            }
        }
        findings.extend(document.findings.iter().cloned());
        findings.sort_by_key(|&(line, _)| line);
        findings.dedup();
        let place = |(line, finding)| document.source.place(line, finding);
        Ok(Self { examples, diagnostics: findings.into_iter().map(place).collect() })
    }

    pub(crate) fn counted(&self) -> impl Iterator<Item = &Example> {
        self.examples.iter().filter(|example| example.counts())
    }

    /// Whether the page promises anything. One that does not is not run.
    pub(crate) fn has_expectations(&self) -> bool {
        self.examples.iter().any(Example::is_checked)
    }
}
