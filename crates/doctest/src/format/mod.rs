//! The ways in which pages state examples. Pure. A new format needs a module and a row in [`ALL`].

mod comments;
mod contract;
mod markers;
mod pairs;
mod session;

pub(crate) use contract::{Dialect, Format, Found};

/// The first is the default.
pub(crate) const ALL: &[&dyn Format] =
    &[&markers::Markers, &session::Session, &comments::Comments, &pairs::Pairs];

/// The formats that `text` names, with `+` between them.
pub(crate) fn named(text: &str) -> Result<Vec<&'static dyn Format>, String> {
    let find = |name: &str| {
        ALL.iter().copied().find(|format| format.name() == name.trim()).ok_or_else(|| {
            let names: Vec<_> = ALL.iter().map(|format| format.name()).collect();
            format!("there is no format `{name}`; the formats are {}", names.join(", "))
        })
    };
    text.split('+').map(find).collect()
}
