//! From what a project's pages hold to a configuration for them. Pure.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::document::is_markdown;
use crate::engine::Registration;
use crate::project::{Entry, Suggestion};
use crate::show::{self, say};

const OPTIONS: &str = r#"
# Leave out what Git ignores, such as build output.
gitignore = true
# exclude = ["vendor/**"]

# With --watch, run again when one of these changes too.
# watch = ["src/**"]

# Let `...` in an expectation stand for any text.
# wildcard = true

# Say nothing of blocks that look like examples and are not run.
# unread-note = false

# Code to run before each page, such as the imports that a manual takes for granted.
# [options]
# setup = "..."
"#;

/// What the pages under a folder hold.
#[derive(Default)]
pub(crate) struct Findings {
    engines: IndexMap<String, Use>,
    /// Pages with examples that the search of a folder would miss.
    others: Vec<String>,
}

#[derive(Default)]
struct Use {
    base: Option<Registration>,
    blocks: usize,
    pages: Vec<String>,
    /// `None` for the engine's usual one.
    formats: BTreeSet<Option<&'static str>>,
}

impl Findings {
    pub(crate) fn add(&mut self, entry: &Entry, suggestions: Vec<Suggestion>) {
        if !suggestions.is_empty() && !is_markdown(&entry.path) {
            self.others.push(entry.key.clone());
        }
        for suggestion in suggestions {
            let found = self.engines.entry(suggestion.engine).or_default();
            found.base = suggestion.base;
            found.blocks += suggestion.blocks;
            found.formats.insert(suggestion.format);
            found.pages.push(entry.key.clone());
            found.pages.dedup();
        }
    }

    /// Whether the configuration names an engine.
    pub(crate) fn has_work(&self) -> bool {
        self.engines.keys().any(|name| self.caveat(name).is_none())
    }

    /// Why an engine that was found is not turned on.
    fn caveat(&self, engine: &str) -> Option<&'static str> {
        self.engines.get(engine)?.base?.caveat
    }

    /// A line for each engine.
    pub(crate) fn summary(&self) -> String {
        let mut out = String::new();
        for (name, Use { blocks, pages, .. }) in &self.engines {
            let pages = show::visible(&show::clip(&pages.join(", "), 100));
            say!(out, "{name}: {} of examples in {pages}", show::counted(*blocks, "block"));
            out.extend(self.caveat(name).map(|reason| format!("  left off, since {reason}\n")));
        }
        if out.is_empty() { "found no examples\n".into() } else { out }
    }

    pub(crate) fn configuration(&self) -> String {
        let mut out = String::from("version = 1\n\n");
        let mut names: Vec<_> =
            self.engines.keys().filter(|name| self.caveat(name).is_none()).collect();
        say!(out, "# Each engine takes the blocks of a page that are in its language.");
        match names[..] {
            [] => say!(out, "# engine = \"python\""),
            _ => say!(out, "engine = {}", one_or_list(&names)),
        }
        for (name, reason) in
            self.engines.keys().filter_map(|name| Some((name, self.caveat(name)?)))
        {
            names.push(name);
            say!(
                out,
                "\n# There are examples for `{name}` too. It is left off, since\n# {reason}."
            );
            say!(out, "# engine = {}", one_or_list(&names));
            names.pop();
        }
        if !self.others.is_empty() {
            say!(
                out,
                "\n# Pages besides the Markdown ones.\ninclude = {}",
                list(&self.others.iter().map(|key| glob(key)).collect::<Vec<_>>())
            );
        }
        out += OPTIONS;
        for (name, found) in &self.engines {
            if let Some((option, value)) = found.base.and_then(|base| base.required) {
                say!(out, "\n# [engines.{name}.options]\n# {option} = {}", string(value));
            }
        }
        for (name, found) in
            self.engines.iter().filter(|(_, found)| found.formats.iter().any(Option::is_some))
        {
            let usual = found.base.map(|engine| engine.format);
            let formats: Vec<_> =
                found.formats.iter().filter_map(|format| format.or(usual)).collect();
            say!(
                out,
                "\n# How these pages state their results.\n[engines.{name}]\nformat = \"{}\"",
                formats.join("+")
            );
        }
        out
    }
}

/// The pattern that matches the path `key`.
fn glob(key: &str) -> String {
    let escape = |c: char| "\\*?[]{}!#".contains(c).then_some('\\').into_iter().chain([c]);
    key.chars().flat_map(escape).collect()
}

fn one_or_list(names: &[&String]) -> String {
    if let [only] = names { string(only) } else { list(names) }
}

fn list(items: &[impl AsRef<str>]) -> String {
    format!("[{}]", items.iter().map(|item| string(item.as_ref())).collect::<Vec<_>>().join(", "))
}

/// A JSON string is a TOML one too.
fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7f', "\\u007f")
}
