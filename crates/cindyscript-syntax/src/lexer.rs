//! Text to tokens.

use chumsky::error::EmptyErr;
use chumsky::prelude::*;
use unicode_general_category::{GeneralCategory, get_general_category};

use crate::{Operator, Span, operator};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Number,
    Name,
    Text,
    Subscript,
    Superscript,
    Operator(Operator),
    Open(char),
    Close(char),
    Bar,
    /// A character that starts no token.
    Invalid,
    UnterminatedComment,
    /// A bracket beyond [`crate::MAX_BRACKET_DEPTH`].
    TooDeep,
}

/// The digits from 0 to 9, then the plus and the minus sign.
pub(crate) const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋";
pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

pub(crate) fn tokens(source: &str) -> Vec<Token> {
    // Every text is a sequence of tokens, since `Invalid` matches any character.
    lexer().parse(source).into_output().unwrap_or_default()
}

fn lexer<'a>() -> impl Parser<'a, &'a str, Vec<Token>> {
    let space = matching(|c| matches!(c, ' ' | '\t' | '\n' | '\r'));
    let line_end = |c| matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}');
    let line_comment = just("//").ignore_then(matching(move |c| !line_end(c)).repeated());
    let gap = choice((space, line_comment, block_comment())).repeated();
    let quoted = matching(|c| c != '"').repeated().delimited_by(just('"'), just('"'));
    let bracket = select! {
        c @ ('(' | '[' | '{') => Kind::Open(c),
        c @ (')' | ']' | '}') => Kind::Close(c),
        '|' => Kind::Bar,
    };
    let kind = choice((
        bracket,
        name().to(Kind::Name),
        number().to(Kind::Number),
        just("/*").then(any().repeated()).to(Kind::UnterminatedComment),
        longest_operator().map(Kind::Operator),
        quoted.repeated().at_least(1).to(Kind::Text),
        script_number(SUBSCRIPTS).to(Kind::Subscript),
        script_number(SUPERSCRIPTS).to(Kind::Superscript),
        any().to(Kind::Invalid),
    ));
    let token = kind.map_with(|kind, extra| {
        let span: SimpleSpan = extra.span();
        Token { kind, span: Span { start: span.start as u32, end: span.end as u32 } }
    });
    gap.clone().ignore_then(token.then_ignore(gap).repeated().collect())
}

fn matching<'a>(test: impl Fn(char) -> bool + Clone) -> impl Parser<'a, &'a str, ()> + Clone {
    any().filter(move |&c| test(c)).ignored()
}

/// Spaces and tabs may stand inside names and numbers.
fn spaced<'a, O>(
    next: impl Parser<'a, &'a str, O> + Clone,
) -> impl Parser<'a, &'a str, ()> + Clone {
    matching(|c| c == ' ' || c == '\t').repeated().then(next).ignored()
}

fn starts_name(c: char) -> bool {
    use GeneralCategory::*;
    if c.is_ascii() {
        return c.is_ascii_alphabetic() || c == '\'';
    }
    matches!(
        get_general_category(c),
        UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
    )
}

fn name<'a>() -> impl Parser<'a, &'a str, ()> + Clone {
    let rest = spaced(matching(|c| starts_name(c) || c.is_ascii_digit())).repeated();
    let run_variable = just('#').then(spaced(one_of('1'..='9')).or_not()).ignored();
    matching(starts_name).ignore_then(rest).or(run_variable)
}

fn number<'a>() -> impl Parser<'a, &'a str, ()> + Clone {
    let digit = matching(|c| c.is_ascii_digit());
    let digits = spaced(digit.clone()).repeated();
    let exponent =
        spaced(one_of("eE")).then(spaced(one_of("+-")).or_not()).then(digits.clone().at_least(1));
    // The dot of `1..3` starts a range, and that of `a_1.x` a field.
    let fraction = spaced(just('.'))
        .then(spaced(just('.')).not())
        .then(exponent.clone().rewind().ignored().or(spaced(name()).not()))
        .then(digits.clone());
    let with_whole_part = digit.then(digits.clone()).then(fraction.or_not()).ignored();
    let fraction_only = just('.').ignore_then(digits.at_least(1));
    with_whole_part.or(fraction_only).then_ignore(exponent.or_not())
}

fn script_number<'a>(alphabet: &'static str) -> impl Parser<'a, &'a str, ()> + Clone {
    let index = move |c| alphabet.chars().position(|known| known == c);
    let sign = matching(move |c| index(c) >= Some(10));
    let digit = matching(move |c| index(c).is_some_and(|value| value < 10));
    sign.ignore_then(spaced(digit.clone())).or(digit.clone()).then_ignore(spaced(digit).repeated())
}

fn longest_operator<'a>() -> impl Parser<'a, &'a str, Operator> + Clone {
    custom(|input| {
        let start = input.cursor();
        let mut longest = None;
        for _ in 0..operator::LONGEST {
            if input.next().is_none() {
                break;
            }
            if let Some(operator) = Operator::spelled(input.slice_since(&start..)) {
                longest = Some((operator, input.save()));
            }
        }
        let (operator, end) = longest.ok_or_else(EmptyErr::default)?;
        input.rewind(end);
        Ok(operator)
    })
}

/// Comments nest. Counting the levels needs no stack, however many there are.
fn block_comment<'a>() -> impl Parser<'a, &'a str, ()> + Clone {
    just("/*").ignore_then(custom(|input| {
        let mut depth = 1u32;
        while depth > 0 {
            match (input.next().ok_or_else(EmptyErr::default)?, input.peek()) {
                ('/', Some('*')) => depth += 1,
                ('*', Some('/')) => depth -= 1,
                _ => continue,
            }
            input.skip();
        }
        Ok(())
    }))
}
