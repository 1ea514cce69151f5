//! Finds the calls in a piece of code for `refcheck coverage`.
//!
//! These are scanners, not parsers, because a signature in a heading, such as `f(‹list›, …)`, must
//! be read too.

use refcheck_doctest::Builtin;

/// Calls written `name(a, b, modifier -> c)`. Modifiers are no arguments, and names ignore case.
pub(super) fn in_cindyscript(code: &str) -> Vec<Builtin> {
    let mut calls = Vec::new();
    let mut open: Vec<Bracket> = Vec::new();
    let mut name = String::new();
    let mut rest = code;
    while let Some(character) = rest.chars().next() {
        if let Some(after) = skip_comment(rest) {
            rest = after;
            continue;
        }
        rest = &rest[character.len_utf8()..];
        if character.is_whitespace() {
            continue;
        }
        if let Some(bracket) = open.last_mut() {
            bracket.see(character, rest);
        }
        match character {
            '"' => rest = rest.split_once('"').map_or("", |(_, after)| after),
            '(' => open.push(Bracket { name: name.to_lowercase(), ..Bracket::default() }),
            '[' | '{' => open.push(Bracket::default()),
            ')' | ']' | '}' => calls.extend(open.pop().and_then(Bracket::into_call)),
            _ => {}
        }
        if character.is_alphabetic() || character.is_ascii_digit() && !name.is_empty() {
            name.push(character);
        } else {
            name.clear();
        }
    }
    calls
}

/// An open bracket, and what has been seen directly inside it.
#[derive(Default)]
struct Bracket {
    name: String,
    filled: bool,
    commas: usize,
    modifiers: usize,
    ellipsis: bool,
    /// Inside `|a, b|`, a comma separates no arguments.
    in_bars: bool,
}

impl Bracket {
    fn see(&mut self, character: char, rest: &str) {
        self.filled |= character != ')';
        match character {
            ',' if !self.in_bars => self.commas += 1,
            '|' => self.in_bars = !self.in_bars,
            '→' => self.modifiers += 1,
            '-' if rest.starts_with('>') => self.modifiers += 1,
            '…' => self.ellipsis = true,
            '.' if rest.starts_with("..") => self.ellipsis = true,
            _ => {}
        }
    }

    fn into_call(self) -> Option<Builtin> {
        let arity = (usize::from(self.filled) + self.commas).saturating_sub(self.modifiers);
        (!self.name.is_empty()).then(|| Builtin::new(self.name, (!self.ellipsis).then_some(arity)))
    }
}

/// What follows the comment that `code` starts with, if it starts with one.
fn skip_comment(code: &str) -> Option<&str> {
    if code.starts_with("//") {
        return Some(code.find('\n').map_or("", |end| &code[end..]));
    }
    let mut rest = code.strip_prefix("/*")?;
    let mut depth = 1;
    while depth > 0 && !rest.is_empty() {
        (depth, rest) = match (rest.strip_prefix("/*"), rest.strip_prefix("*/")) {
            (Some(after), _) => (depth + 1, after),
            (_, Some(after)) => (depth - 1, after),
            _ => (depth, &rest[rest.ceil_char_boundary(1)..]),
        };
    }
    Some(rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(find: fn(&str) -> Vec<Builtin>, code: &str) -> String {
        find(code).iter().map(Builtin::to_string).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn cindyscript_calls_have_their_arity() {
        let code =
            r#"Draw([1, 2], size -> max(|a, b|)); "no(1)" /* a /* b */ no() */ 2*pi (); // no()"#;
        assert_eq!(found(in_cindyscript, code), "max/1 draw/1 pi/0");
        assert_eq!(found(in_cindyscript, "f(‹a›,‹b›) + g(‹a›,…)"), "f/2 g");
    }
}
