//! The headings of a language's reference, for an editor's help and for `:help`.

/// The pages of a reference: each one's file name without `.md`, and its Markdown.
pub type Pages = &'static [(&'static str, &'static str)];

/// A heading, and what stands under it.
pub struct Section {
    /// Its text.
    pub heading: &'static str,
    /// What follows, up to the next heading.
    pub body: &'static str,
    /// All from this heading up to the next one that is not below it.
    pub whole: &'static str,
}

impl Section {
    /// The code spans of its heading.
    pub fn signatures(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.heading.split('`').skip(1).step_by(2)
    }
}

/// Those of all pages, in their order.
pub fn sections(pages: Pages) -> impl Iterator<Item = Section> {
    pages.iter().flat_map(|(_, page)| sections_of(page))
}

fn sections_of(page: &'static str) -> Vec<Section> {
    let (mut headings, mut offset, mut in_fence) = (Vec::new(), 0, false);
    for line in page.split_inclusive('\n') {
        in_fence ^= line.starts_with("```");
        let text = line.trim_start_matches('#');
        if !in_fence && line.starts_with('#') && text.starts_with(' ') {
            headings.push((offset..offset + line.len(), line.len() - text.len(), text.trim()));
        }
        offset += line.len();
    }
    let section = |index: usize| {
        let (line, level, heading) = &headings[index];
        let end = |level: usize| {
            let next = headings[index + 1..].iter().find(|next| next.1 <= level);
            next.map_or(page.len(), |next| next.0.start)
        };
        let (body, whole) = (&page[line.end..end(usize::MAX)], &page[line.start..end(*level)]);
        Section { heading, body, whole: whole.trim_end() }
    };
    (0..headings.len()).map(section).collect()
}
