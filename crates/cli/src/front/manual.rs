//! `:help`, from the pages of a language's reference.

/// The pages of a reference: each one's file name without `.md`, and its Markdown.
pub type Manual = &'static [(&'static str, &'static str)];

/// The sections that describe `topic`: a name, an operator, a page or a heading.
pub(super) fn look_up(manual: Manual, topic: &str) -> Option<String> {
    let same = |text: &str| text.eq_ignore_ascii_case(topic);
    let sections_where = |matches: &dyn Fn(&str) -> bool| {
        let all = manual.iter().flat_map(|(_, page)| sections(page));
        let found: Vec<_> = all.filter(|(heading, _)| matches(heading)).map(|it| it.1).collect();
        (!found.is_empty()).then(|| found.join("\n\n"))
    };
    let page =
        || manual.iter().find(|(name, _)| same(name)).map(|(_, page)| page.trim().to_owned());
    sections_where(&|heading| signatures(heading).any(|it| name_in(it) == topic))
        .or_else(|| sections_where(&|heading| signatures(heading).map(name_in).any(same)))
        .or_else(page)
        .or_else(|| sections_where(&same))
        .or_else(|| {
            sections_where(&|heading| signatures(heading).any(|it| has_operator(it, topic)))
        })
}

/// The documented name that `topic` is most likely a slip for.
pub(super) fn nearest(manual: Manual, topic: &str) -> Option<&'static str> {
    let headings = manual.iter().flat_map(|(_, page)| sections(page)).map(|(heading, _)| heading);
    let distance = |name: &str| strsim::osa_distance(&name.to_lowercase(), &topic.to_lowercase());
    let best = headings.flat_map(signatures).map(name_in).min_by_key(|name| distance(name))?;
    (distance(best) <= topic.len().div_ceil(3)).then_some(best)
}

/// Each heading's text, with all from that heading up to the next one that is not below it.
fn sections(page: &str) -> Vec<(&str, &str)> {
    let (mut headings, mut offset, mut in_fence) = (Vec::new(), 0, false);
    for line in page.split_inclusive('\n') {
        in_fence ^= line.starts_with("```");
        let text = line.trim_start_matches('#');
        if !in_fence && line.starts_with('#') && text.starts_with(' ') {
            headings.push((offset, line.len() - text.len(), text.trim()));
        }
        offset += line.len();
    }
    let section = |(index, &(start, level, text)): (usize, &(usize, usize, _))| {
        let next = headings[index + 1..].iter().find(|next| next.1 <= level);
        (text, page[start..next.map_or(page.len(), |next| next.0)].trim_end())
    };
    headings.iter().enumerate().map(section).collect()
}

fn signatures(heading: &str) -> impl Iterator<Item = &str> {
    heading.split('`').skip(1).step_by(2)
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
