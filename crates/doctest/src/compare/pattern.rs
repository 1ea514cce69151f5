//! `~` patterns: JavaScript regular expressions that must match a whole value.

const MAX_QUICK_STEPS: f64 = 1e7;

/// The compiler recurses over groups, and takes quadratic time over alternatives.
const MAX_PARTS: usize = 500;

pub(crate) struct Pattern<'a> {
    pub source: &'a str,
    regex: regress::Regex,
}

impl<'a> Pattern<'a> {
    pub(crate) fn new(source: &'a str) -> Result<Self, String> {
        for (sign, parts) in [("(", "groups"), ("|", "alternatives")] {
            let escaped = source.matches(&format!("\\{sign}")).count();
            if source.matches(sign).count() - escaped > MAX_PARTS {
                return Err(format!("it has over {MAX_PARTS} {parts}"));
            }
        }
        let compile = |source: &str| regress::Regex::new(source).map_err(|error| error.to_string());
        // `a)(b` would be valid once it is wrapped.
        compile(source)?;
        Ok(Self { source, regex: compile(&format!("^(?:{source})$"))? })
    }

    /// This may backtrack for years, and cannot be interrupted, unless it [`Self::is_quick_for`].
    pub(crate) fn matches(&self, value: &str) -> bool {
        self.regex.find(value).is_some()
    }

    pub(crate) fn is_quick_for(&self, value: &str) -> bool {
        worst_case_steps(self.source, value.len()) <= MAX_QUICK_STEPS
    }
}

/// An upper bound: each repetition can end anywhere, and each choice doubles the paths.
fn worst_case_steps(pattern: &str, length: usize) -> f64 {
    let ends = length as f64 + 1.0;
    let mut steps = ends.max(pattern.len() as f64);
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            ')' if matches!(characters.peek(), Some('*' | '+' | '{')) => return f64::INFINITY,
            '*' | '+' | '{' => steps *= ends,
            '?' | '|' => steps *= 2.0,
            _ => {}
        }
    }
    steps
}
