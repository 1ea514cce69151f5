//! What CindyScript's reference says of each function and constant.

use std::collections::BTreeMap;

use crate::reference::{Pages, sections};

/// How many lines of an entry's examples go with its text.
const EXAMPLE_LINES: usize = 6;

/// The entries by their names, in lower case for a function.
pub(crate) struct Manual(BTreeMap<String, Vec<Entry>>);

pub(super) struct Entry {
    /// Such as `take(list, index)`, or `pi`.
    pub signature: &'static str,
    /// In Markdown.
    pub text: String,
}

impl Manual {
    /// Each code span of a heading that is a name or a call starts an entry.
    pub(crate) fn new(pages: Pages) -> Self {
        let mut entries = BTreeMap::<_, Vec<_>>::new();
        for section in sections(pages) {
            for signature in section.signatures() {
                let name = signature.strip_suffix(')').and_then(|call| call.split_once('('));
                let name = name.map_or(signature.into(), |(name, _)| name.to_lowercase());
                if name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphanumeric)
                {
                    entries
                        .entry(name)
                        .or_default()
                        .push(Entry { signature, text: excerpt(section.body) });
                }
            }
        }
        Self(entries)
    }

    /// Those of the function `name` if it `is_called`, and else of the constant.
    pub(super) fn entries(&self, name: &str, is_called: bool) -> impl Iterator<Item = &Entry> {
        let all = self.0.get(&if is_called { name.to_lowercase() } else { name.into() });
        all.into_iter().flatten().filter(move |entry| entry.signature.contains('(') == is_called)
    }

    pub(super) fn constants(&self) -> impl Iterator<Item = &Entry> {
        self.0.values().flatten().filter(|entry| !entry.signature.contains('('))
    }
}

/// The prose up to the first examples, and the start of those.
fn excerpt(body: &str) -> String {
    let is_code = |line: &&str| line.starts_with("    ");
    let prose: Vec<_> = body.lines().take_while(|line| !is_code(line)).collect();
    let code = body.lines().skip(prose.len()).take_while(is_code).map(|line| &line[4..]);
    let mut code: Vec<_> =
        code.filter(|line| !line.starts_with(['-', 'D'])).take(EXAMPLE_LINES + 1).collect();
    // The last example may be cut in two.
    if code.len() > EXAMPLE_LINES {
        code.truncate(code.iter().rposition(|line| line.starts_with('>')).unwrap_or(0));
    }
    let code = if code.is_empty() {
        String::new()
    } else {
        format!("\n\n```text\n{}\n```", code.join("\n"))
    };
    format!("{}{code}", without_links(prose.join("\n").trim()))
}

/// They lead to other pages of the manual, which an editor does not have.
fn without_links(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once("](")
        && let Some((start, (_, rest))) = before.rfind('[').zip(after.split_once(')'))
    {
        plain.extend([&before[..start], &before[start + 1..]]);
        text = rest;
    }
    plain + text
}
