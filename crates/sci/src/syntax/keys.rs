//! The literals for keys, which follow a backquote. Their values are those of the PC's BIOS.

use crate::operator::Word;

/// The rows of the keyboard, each with the scan code that its first key has under Alt.
const ROWS: [(&str, u16); 4] =
    [("1234567890", 0x78), ("qwertyuiop", 0x10), ("asdfghjkl", 0x1e), ("zxcvbnm", 0x2c)];
const F1: u16 = 0x3b;

/// `^c` is a control key, `@x` an Alt key and `#2` a function key. A single character is itself.
pub(super) fn code(key: &str) -> Result<Word, String> {
    let mut characters = key.chars();
    let code = match (characters.next(), characters.next()) {
        (Some('^'), Some(letter)) if letter.is_ascii_alphabetic() => Some(letter as u16 & 0x1f),
        (Some('@'), Some(key)) => ROWS.iter().find_map(|(row, first)| {
            Some((first + row.find(key.to_ascii_lowercase())? as u16) << 8)
        }),
        (Some('#'), Some(_)) => match key[1..].parse::<u16>() {
            Ok(number @ 1..=10) => Some((F1 + number - 1) << 8),
            _ => None,
        },
        (Some(only), None) => u16::try_from(only).ok(),
        _ => None,
    };
    code.map(u16::cast_signed).ok_or_else(|| format!("`{key}` is not a key"))
}
