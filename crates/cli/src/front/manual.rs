//! `:help`, from the pages of a language's reference.

pub use refcheck_lsp::reference::Pages as Manual;
use refcheck_lsp::reference::{Section, sections};

/// The sections that describe `topic`: a name, an operator, a page or a heading.
pub(super) fn look_up(manual: Manual, topic: &str) -> Option<String> {
    let same = |text: &str| text.eq_ignore_ascii_case(topic);
    let sections_where = |matches: &dyn Fn(&Section) -> bool| {
        let found: Vec<_> = sections(manual).filter(matches).map(|it| it.whole).collect();
        (!found.is_empty()).then(|| found.join("\n\n"))
    };
    let page =
        || manual.iter().find(|(name, _)| same(name)).map(|(_, page)| page.trim().to_owned());
    sections_where(&|section| section.signatures().any(|it| name_in(it) == topic))
        .or_else(|| sections_where(&|section| section.signatures().map(name_in).any(same)))
        .or_else(page)
        .or_else(|| sections_where(&|section| same(section.heading)))
        .or_else(|| {
            sections_where(&|section| section.signatures().any(|it| has_operator(it, topic)))
        })
}

/// The documented name that `topic` is most likely a slip for.
pub(super) fn nearest(manual: Manual, topic: &str) -> Option<&'static str> {
    let names = sections(manual).flat_map(|section| section.signatures()).map(name_in);
    let distance = |name: &str| strsim::osa_distance(&name.to_lowercase(), &topic.to_lowercase());
    let best = names.min_by_key(|name| distance(name))?;
    (distance(best) <= topic.len().div_ceil(3)).then_some(best)
}

/// The name in `name(a)`, `(name a)` or `["name", a]`.
fn name_in(signature: &str) -> &str {
    let rest = signature.trim_start_matches(['(', '[', '"']);
    rest.split(['(', ')', '"', ' ', ',']).next().unwrap_or(rest)
}

/// Whether `signature` is like `a ++ b` or `a_k`, for that operator.
fn has_operator(signature: &str, operator: &str) -> bool {
    let mut symbols = signature.split(|c: char| c.is_alphanumeric() || " ‹›".contains(c));
    symbols.any(|symbol| symbol == operator)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MANUAL: Manual = &[(
        "lists",
        "# Lists\n\n### `sum(a)`, `total(a)`\n\nAdds.\n\n```\n# no heading\n```\n\n### `a ++ b`\n\nJoins.\n",
    )];

    #[test]
    fn finds_names_operators_and_pages() {
        let sum = "### `sum(a)`, `total(a)`\n\nAdds.\n\n```\n# no heading\n```";
        assert_eq!(look_up(MANUAL, "Total").as_deref(), Some(sum));
        assert_eq!(look_up(MANUAL, "++").as_deref(), Some("### `a ++ b`\n\nJoins."));
        assert_eq!(look_up(MANUAL, "lists").as_deref(), Some(MANUAL[0].1.trim()));
        assert_eq!((look_up(MANUAL, "+"), look_up(MANUAL, "totl")), (None, None));
        assert_eq!((nearest(MANUAL, "totl"), nearest(MANUAL, "draw")), (Some("total"), None));
    }
}
