//! The lines with which mdBook and MkDocs bring another file into a page. Pure.

const SCISSORS: &str = "--8<--";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    MdBook,
    MkDocs,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Directive<'a> {
    pub tool: Tool,
    pub path: &'a str,
    /// Line numbers or a section's name, as they follow the path and a colon.
    part: &'a str,
}

/// What a line is to the reader of a file.
pub(super) enum Role<'a> {
    Text,
    Nothing,
    Directive(Directive<'a>),
}

/// Tells the role of each line in turn. MkDocs takes a list of files between two lines of scissors.
#[derive(Default)]
pub(super) struct Reader {
    in_list: bool,
}

impl Reader {
    /// `rest` holds the lines after this one.
    pub(super) fn role<'a>(&mut self, line: &'a str, rest: &[(usize, &str)]) -> Role<'a> {
        let line = line.trim();
        let directive = |tool, target: &'a str| {
            let (path, part) = match target.split_once(':') {
                Some((path, part)) if !part.starts_with("//") => (path, part),
                _ => (target, ""),
            };
            Role::Directive(Directive { tool, path, part })
        };
        if line == SCISSORS {
            // Scissors alone are also a way to draw a line.
            let list = rest.iter().map(|(_, line)| line.trim());
            let end = list.clone().position(|line| line == SCISSORS || line.contains(' '));
            let opens = end.is_some_and(|end| rest[end].1.trim().starts_with([';', '-']));
            if !self.in_list && !opens {
                return Role::Text;
            }
            self.in_list = !self.in_list;
            Role::Nothing
        } else if self.in_list {
            let is_file = !line.is_empty() && !line.starts_with(';');
            if is_file { directive(Tool::MkDocs, line) } else { Role::Nothing }
        } else if let Some(target) = mkdocs_target(line) {
            if target.starts_with(';') { Role::Nothing } else { directive(Tool::MkDocs, target) }
        } else {
            mdbook_target(line).map_or(Role::Text, |target| directive(Tool::MdBook, target))
        }
    }
}

/// A quick look. Where it says no, each line is text.
pub(super) fn may_occur(text: &str) -> bool {
    let has = |part: &str| memchr::memmem::find(text.as_bytes(), part.as_bytes()).is_some();
    has("-8<-") || has("{{") && has("include")
}

fn mkdocs_target(line: &str) -> Option<&str> {
    let rest = line.strip_prefix('-')?.trim_start_matches('-').strip_prefix("8<-")?;
    let quoted = rest.trim_start_matches('-').trim_start();
    ['"', '\''].into_iter().find_map(|quote| quoted.strip_prefix(quote)?.strip_suffix(quote))
}

fn mdbook_target(line: &str) -> Option<&str> {
    let inside = line.strip_prefix("{{")?.strip_suffix("}}")?.trim().strip_prefix('#')?;
    let (command, target) = inside.split_once(char::is_whitespace)?;
    ["include", "rustdoc_include"].contains(&command).then(|| target.trim())
}

impl Directive<'_> {
    /// The lines of `text` that are meant, with their numbers.
    pub(super) fn select<'t>(&self, text: &'t str) -> Result<Vec<(usize, &'t str)>, String> {
        let all: Vec<_> = (1..).zip(text.lines()).collect();
        let is_section = self.part.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let mut lines = match self.part {
            "" => all,
            name if is_section => {
                let find = |is_start| {
                    all.iter().position(|(_, line)| self.bound(line) == Some((is_start, name)))
                };
                let start = find(true).ok_or_else(|| format!("it has no section `{name}`"))?;
                all[start..find(false).unwrap_or(all.len()).max(start)].to_vec()
            }
            spans => {
                let mut lines = Vec::new();
                for span in spans.split(',') {
                    let span = self.span(span, all.len());
                    let (first, last) = span.ok_or("its line numbers cannot be read")?;
                    lines.extend(all.iter().filter(|(number, _)| (first..=last).contains(number)));
                }
                lines
            }
        };
        if is_section || self.tool == Tool::MkDocs {
            lines.retain(|(_, line)| self.bound(line).is_none());
        }
        Ok(lines)
    }

    fn span(&self, text: &str, count: usize) -> Option<(usize, usize)> {
        let number = |text: &str, default| match text.strip_prefix('-') {
            _ if text.is_empty() => Some(default),
            Some(back) => Some((count + 1).saturating_sub(back.parse().ok()?)),
            None => text.parse().ok(),
        };
        // One number is one line to mdBook, and the first of all the rest to MkDocs.
        let alone = (text, if self.tool == Tool::MdBook { text } else { "" });
        let (first, last) = text.split_once(':').unwrap_or(alone);
        Some((number(first, 1)?, number(last, count)?))
    }

    /// Whether `line` starts or ends a section, and which.
    fn bound<'t>(&self, line: &'t str) -> Option<(bool, &'t str)> {
        let (line, words) = match self.tool {
            Tool::MdBook => (line, ["ANCHOR:", "ANCHOR_END:"]),
            Tool::MkDocs => (line.split_once("-8<-")?.1, ["[start:", "[end:"]),
        };
        words.into_iter().zip([true, false]).find_map(|(word, is_start)| {
            let rest = line.split_once(word)?.1.trim_start();
            let mut names = rest.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-');
            Some((is_start, names.next()?))
        })
    }
}
