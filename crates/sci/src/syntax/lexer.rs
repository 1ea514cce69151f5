//! Text to tokens.

use chumsky::prelude::*;

use super::{Atom, keys};
use crate::operator::Word;
use crate::{Error, ErrorKind, Span};

#[derive(Clone, PartialEq)]
pub(super) enum Token {
    Open(char),
    Close(char),
    Address,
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
    let (mut tokens, spans): (Vec<_>, Vec<_>) =
        lexemes.into_iter().map(locate).collect::<Result<_, _>>()?;
    // In the name of a file, `_` and `\` stand for themselves.
    for (index, span) in spans.iter().enumerate().skip(2) {
        if let [Token::Open('('), Token::Atom(Atom::Name(head)), Token::Atom(operand)] =
            &mut tokens[index - 2..=index]
            && &**head == "include"
            && text[span.start..].starts_with(['"', '{'])
        {
            *operand = Atom::Path(text[span.start + 1..span.end - 1].into());
        }
    }
    Ok((tokens, spans))
}

/// DOS editors end a file with Ctrl-Z, and may leave anything after it.
const END_OF_FILE: char = '\x1a';

fn lexer<'a>() -> impl Parser<'a, &'a str, Vec<(Lexeme, SimpleSpan)>> {
    // SCI Companion's headers also have the comments of C.
    let comment = choice((
        just(";").or(just("//")).then(none_of(['\n', '\r', END_OF_FILE]).repeated()).ignored(),
        just("/*").then(any().and_is(just("*/").not()).repeated()).then(just("*/")).ignored(),
        just(END_OF_FILE).then(any().repeated()).ignored(),
    ));
    // A comma only sets the messages of a send apart for the reader.
    let blank = any().filter(|c: &char| c.is_ascii_whitespace() || matches!(c, ',' | '\0'));
    let space = blank.ignored().or(comment).repeated().boxed();
    let string = |open: char, close: char| {
        let escape = just('\\').then(any().or_not()).ignored();
        let content = escape.or(none_of([close]).ignored()).repeated().to_slice();
        let string = just(open).ignore_then(content).then(just(close).or_not());
        let lexeme = string.map(move |(content, end)| match end {
            Some(_) if open == '\'' => atom(Ok(Atom::Said)),
            Some(_) => atom(unescape(content).map(|text| Atom::String(text.into()))),
            None => Err((ErrorKind::Unfinished, "this string is never closed".to_owned())),
        });
        lexeme.boxed()
    };
    let key = choice((
        just('#').then(text::digits(10)).ignored(),
        one_of("^@").then(any().filter(char::is_ascii_alphanumeric)).ignored(),
        any().ignored(),
    ));
    let key =
        just('`').ignore_then(key.to_slice()).map(|key| atom(keys::code(key).map(Atom::Number)));
    let in_word = |c: &char| c.is_alphanumeric() || "!#$%&*+-./<=>\\^_|~".contains(*c);
    // The mark of a selector ends its word, so `x:5` is two tokens.
    let mark = one_of(":?");
    let inner = any().filter(in_word).or(just('\'')).repeated();
    let name = any().filter(in_word).then(inner).then(mark.or_not()).ignored();
    let lexeme = choice((
        one_of("([").map(|c| Ok(Token::Open(c))),
        one_of(")]").map(|c| Ok(Token::Close(c))),
        just('@').to(Ok(Token::Address)),
        name.or(mark.ignored()).to_slice().map(|text| atom(Ok(word(text)))),
        string('"', '"'),
        string('{', '}'),
        string('\'', '\''),
        key,
        any().map(|c: char| Err((ErrorKind::Compile, format!("unexpected character {c:?}")))),
    ));
    let located = lexeme.map_with(|lexeme, extra| (lexeme, extra.span())).boxed();
    space.clone().ignore_then(located.then_ignore(space).repeated().collect())
}

fn atom(atom: Result<Atom, String>) -> Lexeme {
    Ok(Token::Atom(atom.unwrap_or_else(|message| Atom::Faulty(message.into()))))
}

/// A number, which wraps like every other value, or else a name.
fn word(text: &str) -> Atom {
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    let (radix, digits) = match magnitude.as_bytes().first() {
        Some(b'$') => (16, &magnitude[1..]),
        Some(b'%') => (2, &magnitude[1..]),
        Some(b'0'..=b'9') => (10, magnitude),
        _ => return Atom::Name(text.into()),
    };
    let shift_in = |value: Word, digit: char| {
        Some(value.wrapping_mul(radix as Word).wrapping_add(digit.to_digit(radix)? as Word))
    };
    match digits.chars().try_fold(0, shift_in).filter(|_| !digits.is_empty()) {
        Some(value) if text.starts_with('-') => Atom::Number(value.wrapping_neg()),
        Some(value) => Atom::Number(value),
        // A selector or a file may be named `3dView:` or `100.shm`.
        None => Atom::Name(text.into()),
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
                literal if !literal.is_alphanumeric() => literal,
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
