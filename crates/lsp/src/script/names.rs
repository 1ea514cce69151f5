//! The names in CindyScript, and where they are defined.
//!
//! Code that is being typed does not parse, so this looks only at tokens and brackets.

use std::ops::Range;

use crate::document::Unit;

#[derive(Clone)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    /// Where in the document it starts.
    pub start: usize,
    /// For an opening bracket, the index of its partner, or of the end if it has none.
    end: usize,
}

pub(super) struct Definition<'a> {
    pub name: Token<'a>,
    /// `None` for a variable.
    pub parameters: Option<Vec<Token<'a>>>,
    /// The bytes up to the `:=`, and those of all of it.
    pub head: Range<usize>,
    pub whole: Range<usize>,
}

pub(super) struct Tokens<'a>(Vec<Token<'a>>);

impl Token<'_> {
    pub(super) fn bytes(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    fn is_name(&self) -> bool {
        self.text.starts_with(char::is_alphabetic)
    }

    fn opens(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

impl<'a> Tokens<'a> {
    pub(super) fn new(unit: &'a Unit) -> Self {
        let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::new());
        let mut rest = unit.code.trim_start();
        while !rest.is_empty() {
            let (text, after) = rest.split_at(length(rest));
            let token =
                Token { text, start: unit.start + unit.code.len() - rest.len(), end: usize::MAX };
            if token.opens() {
                open.push(tokens.len());
            } else if let Some(partner) = open.pop_if(|_| token.closes()) {
                tokens[partner].end = tokens.len();
            }
            tokens.extend((!text.starts_with("//") && !text.starts_with("/*")).then_some(token));
            rest = after.trim_start();
        }
        Self(tokens)
    }

    fn text(&self, index: usize) -> &str {
        self.0.get(index).map_or("", |token| token.text)
    }

    /// The indices from `first` on that lie in no further bracket, up to the end of its own.
    fn level(&self, first: usize) -> impl Iterator<Item = usize> {
        let next = |&at: &usize| {
            self.0.get(at).map(|t| if t.opens() { t.end.saturating_add(1) } else { at + 1 })
        };
        std::iter::successors(Some(first), next)
            .take_while(|&at| self.0.get(at).is_some_and(|t| !t.closes()))
    }

    /// Whether the name at `index` is that of a field, as in `A.x`.
    fn is_field(&self, index: usize) -> bool {
        index > 0 && self.text(index - 1) == "."
    }

    /// The name at `offset`, and the number of its arguments if it is called.
    pub(super) fn name_at(&self, offset: usize) -> Option<(&Token<'a>, Option<usize>)> {
        let touches =
            |token: &Token| token.is_name() && (token.start..=token.bytes().end).contains(&offset);
        let index = self.0.iter().position(touches).filter(|&index| !self.is_field(index))?;
        let arguments = (self.text(index + 1) == "(").then(|| self.arguments(index + 1));
        Some((&self.0[index], arguments.map(|arguments| arguments.len())))
    }

    /// The first token of each argument in the bracket at `open`, but for modifiers.
    fn arguments(&self, open: usize) -> Vec<Token<'a>> {
        let starts = self.level(open + 1).filter(|&at| at == open + 1 || self.text(at - 1) == ",");
        starts.filter(|&at| self.text(at + 1) != "->").map(|at| self.0[at].clone()).collect()
    }

    /// The innermost call around `offset`, and how many arguments come before that.
    pub(super) fn call_at(&self, offset: usize) -> Option<(&Token<'a>, usize)> {
        let is_around = |&at: &usize| {
            let (token, is_call) = (&self.0[at], self.text(at) == "(" && self.0[at - 1].is_name());
            is_call
                && token.start < offset
                && self.0.get(token.end).is_none_or(|end| offset <= end.start)
        };
        let open = (1..self.0.len()).rfind(is_around)?;
        let commas =
            self.level(open + 1).filter(|&at| self.text(at) == "," && self.0[at].start < offset);
        Some((&self.0[open - 1], commas.count()))
    }

    /// Whether `offset` lies in a string.
    pub(super) fn is_in_string(&self, offset: usize) -> bool {
        self.0.iter().any(|token| {
            token.text.starts_with('"') && (token.start + 1..token.bytes().end).contains(&offset)
        })
    }

    pub(super) fn definitions(&self) -> Vec<Definition<'a>> {
        let definition = |(index, name): (usize, &Token<'a>)| {
            let is_part = index > 0 && matches!(self.text(index - 1), "." | "_" | ":");
            let is_call = self.text(index + 1) == "(";
            let sign = if is_call { self.0[index + 1].end.checked_add(1)? } else { index + 1 };
            let defines =
                matches!(self.text(sign), ":=" | "::=") || !is_call && self.text(sign) == "=";
            if !name.is_name() || is_part || !defines {
                return None;
            }
            let last =
                self.level(sign).take_while(|&at| !matches!(self.text(at), ";" | ",")).last()?;
            let last =
                if self.0[last].opens() { self.0[last].end.min(self.0.len() - 1) } else { last };
            Some(Definition {
                name: name.clone(),
                parameters: is_call.then(|| self.arguments(index + 1)),
                head: name.start..self.0[sign - 1].bytes().end,
                whole: name.start..self.0[last].bytes().end,
            })
        };
        self.0.iter().enumerate().filter_map(definition).collect()
    }
}

/// That of the token or the comment that `text` starts with.
fn length(text: &str) -> usize {
    let up_to = |end: Option<usize>| end.unwrap_or(text.len());
    if text.starts_with("//") {
        up_to(text.find('\n'))
    } else if text.starts_with("/*") {
        // Comments nest.
        let (mut depth, mut at) = (1, 2);
        while depth > 0 && at < text.len() {
            let step = match &text.as_bytes()[at..] {
                [b'/', b'*', ..] => 1,
                [b'*', b'/', ..] => -1,
                _ => 0,
            };
            (depth, at) = (depth + step, at + if step == 0 { 1 } else { 2 });
        }
        at
    } else if let Some(inside) = text.strip_prefix('"') {
        up_to(inside.find('"').map(|end| end + 2))
    } else if text.starts_with(char::is_alphabetic) {
        up_to(text.find(|c: char| !c.is_alphanumeric() && c != '\''))
    } else {
        let signs = ["::=", ":=", "==", "=:=", "->", "..", "!=", "<=", ">=", "~="];
        let sign = signs.into_iter().find(|sign| text.starts_with(sign));
        sign.map_or(text.ceil_char_boundary(1), str::len)
    }
}
