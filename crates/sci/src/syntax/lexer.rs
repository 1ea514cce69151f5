//! Text to tokens.

use chumsky::prelude::*;

use super::Atom;
use crate::operator::Word;
use crate::{Error, ErrorKind, Span};

#[derive(Clone, PartialEq)]
pub(super) enum Token {
    Open(char),
    Close(char),
    Atom(Atom),
}

/// The lexer accepts any text. It marks what is wrong with it, to keep the messages our own.
type Lexeme = Result<Token, (ErrorKind, String)>;

pub(super) fn tokens(text: &str, source: usize) -> Result<(Vec<Token>, Vec<Span>), Error> {
    let lexemes = lexer().parse(text).into_output().unwrap_or_default();
    let locate = |(lexeme, range): (Lexeme, SimpleSpan)| {
        let span = Span { source, start: range.start, end: range.end };
        match lexeme {
            Ok(token) => Ok((token, span)),
            Err((kind @ ErrorKind::Unfinished, message)) => {
                Err(Error::new(kind, Span { end: span.start + 1, ..span }, message))
            }
            Err((kind, message)) => Err(Error::new(kind, span, message)),
        }
    };
    lexemes.into_iter().map(locate).collect()
}

fn lexer<'a>() -> impl Parser<'a, &'a str, Vec<(Lexeme, SimpleSpan)>> {
    let comment = just(';').then(none_of("\n\r").repeated()).ignored();
    let space = any().filter(char::is_ascii_whitespace).ignored().or(comment).repeated();
    let string = |open: char, close: char| {
        let escape = just('\\').then(any().or_not()).ignored();
        let content = escape.or(none_of([close]).ignored()).repeated().to_slice();
        just(open).ignore_then(content).then(just(close).or_not()).map(|(content, end)| match end {
            Some(_) => atom(unescape(content).map(|text| Atom::String(text.into()))),
            None => Err((ErrorKind::Unfinished, "this string is never closed".to_owned())),
        })
    };
    let character = just('`').ignore_then(any()).map(|c: char| {
        let code = u16::try_from(c).map_err(|_| format!("`{c}` does not fit a word"));
        atom(code.map(|code| Atom::Number(code.cast_signed())))
    });
    let in_word = |c: &char| c.is_alphanumeric() || "!#$%&*+,-./:<=>?@^_|~".contains(*c);
    let lexeme = choice((
        one_of("([").map(|c| Ok(Token::Open(c))),
        one_of(")]").map(|c| Ok(Token::Close(c))),
        any().filter(in_word).repeated().at_least(1).to_slice().map(|text| atom(word(text))),
        string('"', '"').boxed(),
        string('{', '}').boxed(),
        character,
        any().map(|c: char| atom(Err(format!("unexpected character {c:?}")))),
    ));
    let located = lexeme.map_with(|lexeme, extra| (lexeme, extra.span())).boxed();
    space.ignore_then(located.then_ignore(space).repeated().collect())
}

fn atom(atom: Result<Atom, String>) -> Lexeme {
    atom.map(Token::Atom).map_err(|message| (ErrorKind::Compile, message))
}

/// A number, which wraps like every other value, or else a name.
fn word(text: &str) -> Result<Atom, String> {
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    let (radix, digits) = match magnitude.as_bytes().first() {
        Some(b'$') => (16, &magnitude[1..]),
        Some(b'%') => (2, &magnitude[1..]),
        Some(b'0'..=b'9') => (10, magnitude),
        _ => return Ok(Atom::Name(text.into())),
    };
    let shift_in = |value: Word, digit: char| {
        Some(value.wrapping_mul(radix as Word).wrapping_add(digit.to_digit(radix)? as Word))
    };
    match digits.chars().try_fold(0, shift_in).filter(|_| !digits.is_empty()) {
        Some(value) if text.starts_with('-') => Ok(Atom::Number(value.wrapping_neg())),
        Some(value) => Ok(Atom::Number(value)),
        None => Err(format!("`{text}` is not a number")),
    }
}

fn unescape(content: &str) -> Result<String, String> {
    let mut text = String::new();
    let mut chars = content.chars().peekable();
    while let Some(c) = chars.next() {
        text.push(match c {
            '_' => ' ',
            '\\' => match chars.next().unwrap_or_default() {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                literal @ ('_' | '"' | '{' | '}' | '\\') => literal,
                high => match (high.to_digit(16), chars.next().and_then(|low| low.to_digit(16))) {
                    (Some(high), Some(low)) => char::from((high * 16 + low) as u8),
                    _ => return Err(format!("unknown escape `\\{}`", high.escape_debug())),
                },
            },
            _ if c.is_ascii_whitespace() => {
                while chars.next_if(char::is_ascii_whitespace).is_some() {}
                ' '
            }
            _ => c,
        });
    }
    Ok(text)
}
