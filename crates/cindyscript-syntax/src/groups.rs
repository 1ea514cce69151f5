//! Tokens to nested groups in brackets.

use chumsky::prelude::*;

use crate::MAX_BRACKET_DEPTH;
use crate::lexer::{Kind, Token};

#[derive(Debug)]
pub(crate) enum Item {
    Token(Token),
    Group(Token, Box<Group>),
}

/// What follows an opening bracket, or the start of the script.
#[derive(Debug, Default)]
pub(crate) struct Group {
    pub(crate) items: Vec<Item>,
    /// The closing bracket of any shape that ends it, or `None` at the end of the text.
    pub(crate) closer: Option<Token>,
}

pub(crate) fn group(mut tokens: Vec<Token>) -> Group {
    cut_at_depth_limit(&mut tokens);
    // Any tokens form a group, since a missing or a wrong closing bracket is accepted here.
    script().parse(&tokens).into_output().unwrap_or_default()
}

fn script<'a>() -> impl Parser<'a, &'a [Token], Group> {
    let token = |test: fn(Kind) -> bool| any().filter(move |token: &Token| test(token.kind));
    let group = |(items, closer)| Group { items, closer };
    let nested = |(opener, group)| Item::Group(opener, Box::new(group));
    let contents = recursive(|contents| {
        let plain = token(|kind| !matches!(kind, Kind::Open(_) | Kind::Close(_) | Kind::Bar));
        let bracketed = token(|kind| matches!(kind, Kind::Open(_))).then(contents).map(nested);
        // Bars do not nest directly: between two of them, the next bar closes.
        let without_bars = plain.map(Item::Token).or(bracketed).boxed();
        let between_bars =
            without_bars.clone().repeated().collect().then(any().or_not()).map(group);
        let barred = token(|kind| kind == Kind::Bar).then(between_bars).map(nested);
        without_bars.or(barred).repeated().collect().then(any().or_not()).map(group)
    });
    contents.then_ignore(any().repeated())
}

fn cut_at_depth_limit(tokens: &mut Vec<Token>) {
    let mut depth = 0usize;
    let too_deep = tokens.iter().position(|token| {
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_BRACKET_DEPTH
    });
    if let Some(index) = too_deep {
        tokens.truncate(index + 1);
        tokens[index].kind = Kind::TooDeep;
    }
}
