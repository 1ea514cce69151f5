//! What all forms have in common.

use crate::{Error, Span};

pub(super) type Compiled<T = ()> = Result<T, Error>;

pub(super) const MANY: usize = usize::MAX;

/// The forms of the top level. Elsewhere these words are free to be names.
pub(super) const DECLARATIONS: &[&str] = &[
    "procedure",
    "local",
    "global",
    "string",
    "define",
    "enum",
    "script#",
    "text#",
    "include",
    "use",
    "public",
    "extern",
    "synonyms",
    "class",
    "instance",
    "classdef",
    "selectors",
];

pub(super) fn check_count(
    name: &str,
    (least, most): (usize, usize),
    found: usize,
    span: Span,
) -> Compiled {
    let wanted = match most {
        _ if (least..=most).contains(&found) => return Ok(()),
        MANY => format!("at least {least}"),
        _ if least == most => least.to_string(),
        _ => format!("{least} or {most}"),
    };
    let plural = if wanted.ends_with('1') { "" } else { "s" };
    Err(Error::compile(span, format!("`{name}` takes {wanted} operand{plural}, not {found}")))
}
