//! Makes a page's or an engine's text safe and short enough to show.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const RED: Style = AnsiColor::Red.on_default();
pub(crate) const GREEN: Style = AnsiColor::Green.on_default();
pub(crate) const YELLOW: Style = AnsiColor::Yellow.on_default();

/// The most characters of one line that a report holds.
pub(crate) const WIDTH: usize = 400;

/// One line in which every character can be seen, and none can steer a terminal.
pub(crate) fn visible(text: &str) -> String {
    let body = text.trim_end_matches(' ');
    let mut shown = String::with_capacity(text.len());
    for character in body.chars() {
        match character {
            '\0'..='\x1f' => shown.extend(char::from_u32(0x2400 + u32::from(character))),
            _ if is_invisible(character) => {
                let _ = write!(shown, "<U+{:04X}>", u32::from(character));
            }
            _ => shown.push(character),
        }
    }
    shown + &"·".repeat(text.len() - body.len())
}

fn is_invisible(character: char) -> bool {
    character.is_control()
        || character.is_whitespace() && character != ' '
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// A line of source, in which tabs and trailing spaces mean nothing.
pub(crate) fn code(line: &str) -> String {
    visible(&line.trim_end_matches(' ').replace('\t', "    "))
}

/// At most `width` characters of `text`, and an ellipsis if there are more.
pub(crate) fn clip(text: &str, width: usize) -> String {
    match (text.len() > width).then(|| text.char_indices().nth(width)).flatten() {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// At most `count` clipped lines, and one that says how many more there are.
pub(crate) fn clip_lines<'a>(
    lines: impl IntoIterator<Item = &'a str>,
    count: usize,
) -> Vec<String> {
    let mut lines = lines.into_iter();
    let mut kept: Vec<_> = lines.by_ref().take(count).map(|line| clip(line, WIDTH)).collect();
    match lines.count() {
        0 => {}
        more => kept.push(format!("… {}", counted(more, "more line"))),
    }
    kept
}

pub(crate) fn borrowed(lines: &[String]) -> Vec<&str> {
    lines.iter().map(String::as_str).collect()
}

/// `1 page`, `2 pages`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Styled text without its styles.
pub(crate) fn plain(styled: &str) -> String {
    anstream::adapter::strip_str(styled).to_string()
}

/// Text for an XML or HTML element or attribute. Line breaks stay.
pub(crate) fn markup(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(code).collect();
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;")];
    entities.iter().fold(lines.join("\n"), |text, (raw, entity)| text.replace(raw, entity))
}

/// Appends a formatted line to a `String`, which cannot fail.
macro_rules! say {
    ($out:expr, $($format:tt)*) => {{
        $out.push_str(&format!($($format)*));
        $out.push('\n');
    }};
}
pub(crate) use say;

/// `word` as the platform's shell reads it back.
pub(crate) fn quote(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "/.:_-=+,@".contains(c)) {
        word.into()
    } else if cfg!(windows) {
        format!("\"{}\"", word.replace('"', "\\\""))
    } else {
        format!("'{}'", word.replace('\'', "'\\''"))
    }
}
