//! Finds the result comments in code of any language.

pub(super) const ARROWS: [&str; 4] = ["=>", "➔", "→", "⇒"];
const OPENERS: [&str; 5] = ["//", "#", ";", "--", "/*"];
const LONG_QUOTES: [&str; 3] = ["`", "\"\"\"", "'''"];

/// Its lines count from 0 in the code.
pub(super) struct Comment<'a> {
    pub first: usize,
    pub last: usize,
    /// Where on its first line it opens, and where its arrow ends.
    pub column: usize,
    pub arrow_end: usize,
    pub opener: &'static str,
    /// What it says on each line.
    pub texts: Vec<&'a str>,
    /// The `*/` and what follows that on the last line.
    pub closer: &'a str,
}

pub(super) fn results<'a>(lines: &[&'a str]) -> Vec<Comment<'a>> {
    let mut comments: Vec<Comment> = Vec::new();
    let mut long_quote = None;
    let mut at = 0;
    while at < lines.len() {
        let found = opening(lines[at], &lines[at + 1..], &mut long_quote);
        let Some(comment) = found.and_then(|start| read(lines, at, start)) else {
            at += 1;
            continue;
        };
        at = comment.last + 1;
        // A comment for each printed line states one result.
        let is_alone = lines[comment.first][..comment.column].trim().is_empty();
        match comments.last_mut().filter(|last| is_alone && last.last + 1 == comment.first) {
            Some(last) if last.opener == comment.opener && last.closer.is_empty() => {
                last.last = comment.last;
                last.texts.extend(comment.texts);
            }
            _ => comments.push(comment),
        }
    }
    comments
}

/// The opener of the result comment that `text` starts with, and the text after its arrow.
fn arrow(text: &str) -> Option<(&'static str, &str)> {
    let opener = OPENERS.into_iter().find(|opener| text.starts_with(opener))?;
    let rest = text[opener.len()..].trim_start_matches(&opener[opener.len() - 1..]).trim_start();
    Some((opener, ARROWS.iter().find_map(|arrow| rest.strip_prefix(arrow))?))
}

/// Where a result comment opens on `line`, outside strings. `long_quote` is one that is still open.
fn opening(line: &str, later: &[&str], long_quote: &mut Option<&'static str>) -> Option<usize> {
    let start = line.trim_start();
    let is_comment = ["//", "# ", "-- ", "; ", ";;"].iter().any(|sign| start.starts_with(sign));
    if long_quote.is_none() && is_comment {
        return arrow(start).map(|_| line.len() - start.len());
    }
    let mut rest = line;
    loop {
        if let Some(quote) = *long_quote {
            rest = after_closing(rest, quote)?;
            *long_quote = None;
        }
        if arrow(rest).is_some() {
            return Some(line.len() - rest.len());
        }
        let first = rest.chars().next()?;
        // Each further sign of a long rule would be looked through again.
        if "/#;-".contains(first) && rest[1..].starts_with(first) {
            rest = rest.trim_start_matches(first);
            continue;
        }
        let long = LONG_QUOTES.into_iter().find(|quote| rest.starts_with(quote));
        let (quote, after) = rest.split_at(long.map_or(first.len_utf8(), str::len));
        // A quote that is never closed is an apostrophe, or part of a regular expression.
        rest = match "`\"'".contains(first).then(|| after_closing(after, quote)).flatten() {
            Some(after) => after,
            None => {
                *long_quote = long.filter(|quote| later.iter().any(|line| line.contains(quote)));
                after
            }
        };
    }
}

/// The text after the first `quote` that no backslash escapes.
pub(super) fn after_closing<'a>(text: &'a str, quote: &str) -> Option<&'a str> {
    let mut characters = text.chars();
    loop {
        if let Some(rest) = characters.as_str().strip_prefix(quote) {
            return Some(rest);
        } else if characters.next()? == '\\' {
            characters.next();
        }
    }
}

fn read<'a>(lines: &[&'a str], first: usize, column: usize) -> Option<Comment<'a>> {
    let (opener, text) = arrow(&lines[first][column..])?;
    let arrow_end = lines[first].len() - text.len();
    let (mut texts, mut closer) = (vec![text], "");
    if opener == "/*" {
        let mut later = lines[first + 1..].iter();
        while !texts[texts.len() - 1].contains("*/") {
            let line = later.next()?.trim_start();
            texts.push(line.strip_prefix("* ").unwrap_or(line));
        }
        let last = texts.last_mut()?;
        (*last, closer) = last.split_at(last.find("*/")?);
    } else {
        let later = lines[first + 1..].iter().map_while(|line| {
            let line = line.trim_start();
            let text = line.strip_prefix(opener)?.trim_start_matches(&opener[1..]);
            Some(text).filter(|_| arrow(line).is_none())
        });
        let (mut depth, mut is_empty) = (depth_of(text), text.trim().is_empty());
        for text in later {
            if depth <= 0 && !is_empty {
                break;
            }
            (depth, is_empty) = (depth + depth_of(text), is_empty && text.trim().is_empty());
            texts.push(text);
        }
        // Then those were comments of the author's.
        if depth > 0 || is_empty {
            texts.truncate(1);
        }
    }
    let texts: Vec<_> = texts.into_iter().map(str::trim).collect();
    Some(Comment { first, last: first + texts.len() - 1, column, arrow_end, opener, texts, closer })
}

/// The characters of `text` that stand outside its strings, with their offsets.
pub(super) fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let (offset, first) = (text.len() - rest.len(), rest.chars().next()?);
            let (quote, after) = rest.split_at(first.len_utf8());
            let string = "`\"'".contains(first).then(|| after_closing(after, quote)).flatten();
            rest = string.unwrap_or(after);
            if string.is_none() {
                return Some((offset, first));
            }
        }
    })
}

/// How many more brackets `text` opens than it closes.
pub(super) fn depth_of(text: &str) -> isize {
    let step = |(_, c)| isize::from("([{".contains(c)) - isize::from(")]}".contains(c));
    unquoted(text).map(step).sum()
}
