//! The lines that `Prints` and `Printf` write.

use std::iter::{self, Peekable};
use std::str::Chars;

use super::Step;
use crate::code::Strings;
use crate::limits::{LARGEST_COUNT, LINE_BYTES};
use crate::operator::{Word, unsigned};

pub(super) fn prints(arguments: &[Word], strings: &Strings) -> Step<String> {
    match *arguments {
        [word] => string(word, strings).map(str::to_owned),
        _ => Err(format!("`Prints` takes 1 operand, not {}", arguments.len())),
    }
}

pub(super) fn printf(arguments: &[Word], strings: &Strings) -> Step<String> {
    let (&format, values) = arguments.split_first().ok_or("`Printf` needs a format")?;
    // As in any call, a missing argument is 0.
    let mut values = values.iter().copied();
    let mut format = string(format, strings)?.chars().peekable();
    let mut line = String::new();
    while let Some(c) = format.next() {
        if c != '%' || format.next_if_eq(&'%').is_some() {
            line.push(c);
            continue;
        }
        let field = Field::read(&mut format)?;
        let value = values.next().unwrap_or(0);
        let text = match format.next() {
            Some('d') => value.to_string(),
            Some('u') => unsigned(value).to_string(),
            Some('x') => format!("{value:x}"),
            Some('s') => string(value, strings)?.to_owned(),
            Some('c') => char::from_u32(unsigned(value)).unwrap_or('\u{fffd}').to_string(),
            Some(other) => return Err(format!("unknown conversion `%{}`", other.escape_debug())),
            None => return Err("the format ends in the middle of a conversion".into()),
        };
        field.write(&text, &mut line);
        if line.len() > LINE_BYTES {
            return Err(format!("the line is longer than {} MiB", LINE_BYTES >> 20));
        }
    }
    Ok(line)
}

fn string(word: Word, strings: &Strings) -> Step<&str> {
    strings.get(word).ok_or_else(|| format!("{word} is not a string"))
}

/// What stands between `%` and the letter of a conversion.
#[derive(Default)]
struct Field {
    left: bool,
    zeros: bool,
    width: usize,
}

impl Field {
    fn read(format: &mut Peekable<Chars>) -> Step<Self> {
        let mut field = Self::default();
        while let Some(flag) = format.next_if(|c| matches!(c, '-' | '0')) {
            *if flag == '-' { &mut field.left } else { &mut field.zeros } = true;
        }
        while let Some(digit) = format.next_if(char::is_ascii_digit) {
            field.width = field.width * 10 + usize::from(digit as u8 - b'0');
            if field.width > LARGEST_COUNT {
                return Err(format!("a field is wider than {LARGEST_COUNT}"));
            }
        }
        Ok(field)
    }

    fn write(&self, text: &str, line: &mut String) {
        let padding = |c| iter::repeat_n(c, self.width.saturating_sub(text.chars().count()));
        if self.left {
            line.extend(text.chars().chain(padding(' ')));
        } else if self.zeros {
            let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
            line.extend(sign.chars().chain(padding('0')).chain(digits.chars()));
        } else {
            line.extend(padding(' ').chain(text.chars()));
        }
    }
}
