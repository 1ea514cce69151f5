//! The lines that open and close a fenced block.

const BULLETS: [char; 7] = [' ', '\t', '-', '*', '+', '.', ')'];

#[derive(Clone, Copy)]
pub(super) struct Fence<'a> {
    pub sign: char,
    pub length: usize,
    pub info: &'a str,
}

impl<'a> Fence<'a> {
    pub(super) fn on(line: &'a str) -> Option<Self> {
        let line = line.trim_start();
        let sign = line.chars().next().filter(|sign| matches!(sign, '`' | '~'))?;
        let rest = line.trim_start_matches(sign);
        let length = line.len() - rest.len();
        let is_fence = length >= 3 && (sign == '~' || !rest.contains('`'));
        is_fence.then(|| Self { sign, length, info: rest.trim() })
    }

    /// Also after the bullet or number of a list item.
    pub(super) fn opening(line: &'a str) -> Option<Self> {
        Self::on(line.trim_start_matches(|c: char| c.is_ascii_digit() || BULLETS.contains(&c)))
    }

    pub(super) fn is_closed_by(self, line: &str) -> bool {
        Fence::on(line).is_some_and(|other| other.info.is_empty() && self.is_matched_by(other))
    }

    pub(super) fn is_matched_by(self, other: Fence) -> bool {
        other.sign == self.sign && other.length >= self.length
    }
}

pub(crate) fn is_fence(line: &str) -> bool {
    Fence::on(line).is_some()
}

/// The language in an info string, in lower case, and the words after it. Each site generator has
/// its own way to attach more: `js{1,2}`, `js:line-numbers`, `js,ignore`, `{#id .js}`, `{js}` and
/// `{code-block} js`.
pub(super) fn name_and_tags(info: &str) -> (String, String) {
    let mut info = info.trim();
    if let Some(inside) = info.strip_prefix('{') {
        let (attributes, after) = inside.split_once('}').unwrap_or((inside, ""));
        let class = attributes.split_whitespace().find_map(|word| word.strip_prefix('.'));
        info = match class {
            Some(class) => class,
            None if attributes.contains("code") || attributes == "doctest" => after.trim(),
            None if attributes.trim_start().starts_with(char::is_alphabetic) => attributes.trim(),
            None => "",
        };
    }
    let end = info.find(|c: char| c.is_whitespace() || "{[(:,=".contains(c));
    let (name, tags) = info.split_at(end.unwrap_or(info.len()));
    (name.to_lowercase(), tags.trim().into())
}
