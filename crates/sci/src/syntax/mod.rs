//! Text to nested lists. What the lists mean is the compiler's concern.

mod keys;
mod lexer;

use std::rc::Rc;

use chumsky::prelude::*;

use crate::limits::BRACKET_DEPTH;
use crate::operator::Word;
use crate::{Error, ErrorKind, Span};
use lexer::Token;

#[derive(Clone)]
pub(crate) struct Node {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Atom {
    Number(Word),
    String(Rc<str>),
    Name(Rc<str>),
    /// The string after `include`, as it was written.
    Path(Rc<str>),
    /// `'look/door'`, a pattern for the game's text parser.
    Said,
    /// A literal without a value, and why. It is an error only where a value is needed.
    Faulty(Rc<str>),
}

#[derive(Clone)]
pub(crate) enum Kind {
    Atom(Atom),
    /// `( … )`
    List(Rc<[Node]>),
    /// `[ … ]`
    Square(Rc<[Node]>),
}

impl Node {
    pub fn name(&self) -> Option<&Rc<str>> {
        if let Kind::Atom(Atom::Name(name)) = &self.kind { Some(name) } else { None }
    }

    pub fn is(&self, word: &str) -> bool {
        self.name().is_some_and(|name| &**name == word)
    }

    pub fn list(&self) -> Option<&[Node]> {
        if let Kind::List(items) = &self.kind { Some(items) } else { None }
    }

    pub fn square(&self) -> Option<&[Node]> {
        if let Kind::Square(items) = &self.kind { Some(items) } else { None }
    }

    /// The name that a list starts with, and the rest of the list.
    pub fn form(&self) -> Option<(&str, &[Node])> {
        let (head, rest) = self.list()?.split_first()?;
        Some((head.name()?, rest))
    }
}

pub(crate) fn parse(text: &str, source: usize) -> Result<Vec<Node>, Error> {
    let (tokens, spans) = lexer::tokens(text, source)?;
    check_brackets(&tokens, &spans)?;
    let whole = Span { source, start: 0, end: text.len() };
    let nodes = forms(&spans).parse(&tokens).into_output();
    nodes.ok_or_else(|| Error::compile(whole, "the brackets do not match"))
}

fn forms<'a>(spans: &'a [Span]) -> impl Parser<'a, &'a [Token], Vec<Node>> {
    let node = recursive(move |node| {
        let items = node.repeated().collect::<Vec<Node>>().map(Rc::from);
        let between = |open, close| {
            items.clone().delimited_by(just(Token::Open(open)), just(Token::Close(close)))
        };
        let plain = choice((
            select! { Token::Atom(atom) => Kind::Atom(atom) },
            between('(', ')').map(Kind::List),
            between('[', ']').map(Kind::Square),
        ))
        .map_with(move |kind, extra| Node { kind, span: covered(spans, extra.span()) })
        .boxed();
        // `@x` is read as `(@ x)`.
        let address = just(Token::Address).ignore_then(plain.clone()).map_with(move |of, extra| {
            let span = covered(spans, extra.span());
            let head = Node { kind: Kind::Atom(Atom::Name("@".into())), span };
            Node { kind: Kind::List([head, of].into()), span }
        });
        plain.or(address).boxed()
    });
    node.repeated().collect()
}

fn covered(spans: &[Span], tokens: SimpleSpan) -> Span {
    Span { end: spans[tokens.end - 1].end, ..spans[tokens.start] }
}

/// Bounds the depth before anything recurses, and blames the bracket that lacks its partner.
fn check_brackets(tokens: &[Token], spans: &[Span]) -> Result<(), Error> {
    let mut open = Vec::new();
    for (index, (token, &span)) in tokens.iter().zip(spans).enumerate() {
        match *token {
            Token::Open(_) if open.len() == BRACKET_DEPTH => return Err(too_deep(span)),
            Token::Open(bracket) => open.push((if bracket == '(' { ')' } else { ']' }, span)),
            Token::Close(found) => match open.pop() {
                Some((wanted, _)) if wanted == found => {}
                Some((wanted, _)) => {
                    return Err(Error::compile(
                        span,
                        format!("expected `{wanted}`, found `{found}`"),
                    ));
                }
                None => return Err(Error::compile(span, format!("this `{found}` closes nothing"))),
            },
            Token::Address
                if !matches!(tokens.get(index + 1), Some(Token::Open(_) | Token::Atom(_))) =>
            {
                return Err(Error::compile(span, "`@` needs a variable after it"));
            }
            Token::Atom(_) | Token::Address => {}
        }
    }
    match open.pop() {
        Some((_, span)) => {
            Err(Error::new(ErrorKind::Unfinished, span, "this bracket is never closed"))
        }
        None => Ok(()),
    }
}

pub(crate) fn too_deep(span: Span) -> Error {
    Error::compile(span, format!("brackets are nested more than {BRACKET_DEPTH} deep"))
}
