//! Which engines and formats would read the blocks of a page that go unread.

use super::lineup::EngineSpec;
use crate::document::Document;
use crate::engine::Registration;
use crate::example::Example;
use crate::format::{self, Dialect, Format};
use crate::page::Unread;
use crate::show;

/// Blocks that one engine would run.
pub(crate) struct Suggestion {
    pub engine: String,
    /// The built-in engine that it is, or is based on.
    pub base: Option<Registration>,
    /// The format, unless the engine reads that one anyway.
    pub format: Option<&'static str>,
    /// The name of a fence that the engine would have to claim.
    pub fence: Option<String>,
    pub blocks: usize,
}

/// `in_use` are the page's engines, and `read` their examples. `built_in` has the default first.
pub(super) fn suggest(
    document: &Document,
    read: &[Example],
    in_use: &[EngineSpec],
    built_in: &[EngineSpec],
) -> Vec<Suggestion> {
    let mut unread = Unread::new(document, read);
    let mut suggestions = Vec::new();
    let mut add = |spec: &EngineSpec, format: &dyn Format, fence: Option<&str>, blocks| {
        if blocks == 0 {
            return;
        }
        let format = (!reads(spec, format)).then_some(format.name());
        let (engine, fence) = (spec.name.clone(), fence.map(str::to_owned));
        let base = spec.registration().copied();
        suggestions.push(Suggestion { engine, base, format, fence, blocks });
    };
    let is_default = |spec: &EngineSpec| built_in.first().is_some_and(|e| e.name == spec.name);
    let others = built_in.iter().filter(|e| in_use.iter().all(|spec| spec.name != e.name));
    let markers = format::ALL[0];
    // A block that names its language is for that language, in whichever format.
    for spec in in_use.iter().chain(others.clone()) {
        let unusual = format::ALL.iter().filter(|format| !reads(spec, **format));
        for &format in spec.formats.iter().chain(unusual) {
            let blocks = unread.claim(format, &spec.dialect, |name| spec.dialect.claims(name));
            add(spec, format, None, blocks.len());
        }
    }
    // Of the rest, the format tells.
    for spec in in_use.iter().filter(|spec| !is_default(spec)) {
        for &format in format::ALL.iter().filter(|format| format.suits_any_language()) {
            add(spec, format, None, unread.claim(format, &spec.dialect, str::is_empty).len());
            let fences = unread.names().map(str::to_owned).collect();
            let dialect = Dialect { fences, ..spec.dialect.clone() };
            let names =
                unread.claim(format, &dialect, |name| reads(spec, format) && name != "text");
            names
                .chunk_by(|a, b| a == b)
                .for_each(|same| add(spec, format, Some(same[0]), same.len()));
        }
    }
    for spec in others.filter(|spec| is_default(spec) || !reads(spec, markers)) {
        let blocks = unread.claim(spec.formats[0], &spec.dialect, |_| true);
        add(spec, spec.formats[0], None, blocks.len());
    }
    suggestions
}

fn reads(spec: &EngineSpec, format: &dyn Format) -> bool {
    spec.formats.iter().any(|own| own.name() == format.name())
}

impl Suggestion {
    /// What to do so that its blocks run, besides those of the engines that are `busy`.
    pub(super) fn advice(&self, busy: &[&EngineSpec]) -> String {
        if let Some(fence) = &self.fence {
            return format!(
                "fences = [{fence:?}] under [engines.{}] in refcheck.toml",
                self.engine
            );
        }
        let mut names: Vec<_> = busy.iter().map(|spec| &*spec.name).collect();
        names.extend(Some(&*self.engine).filter(|name| !names.contains(name)));
        let mut flags = format!("--engine {}", show::quote(&names.join("+")));
        if let Some(format) = self.format {
            let used = busy.iter().flat_map(|spec| &spec.formats).map(|format| format.name());
            let mut formats: Vec<_> = used.chain([format]).collect();
            formats.sort_unstable();
            formats.dedup();
            flags += &format!(" --format {}", formats.join("+"));
        }
        let is_built_in = |base: &Registration| base.name == self.engine;
        match self.base.filter(is_built_in).and_then(|base| base.required) {
            Some((option, value)) => format!("{flags} --set {option}={value}"),
            None => flags,
        }
    }
}
