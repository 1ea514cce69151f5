//! Text to expressions. A JSON library would lose the places and the digits of long numbers.

mod atom;

use std::sync::atomic::AtomicBool;

use unicode_normalization::UnicodeNormalization;

use crate::limits::{BRACKET_DEPTH, with_stack};
use crate::value::Expr;
use crate::{Error, ErrorKind, Span};

/// Reads any number of expressions.
pub(crate) fn program(text: &str, source: usize, stop: &AtomicBool) -> Result<Vec<Expr>, Error> {
    let mut reader = Reader { text, source, stop, at: 0, open: Vec::new() };
    let mut program = Vec::new();
    while reader.peek().is_some() {
        program.push(reader.expr()?);
    }
    Ok(program)
}

struct Reader<'a> {
    text: &'a str,
    source: usize,
    stop: &'a AtomicBool,
    at: usize,
    /// Where the brackets around `at` were opened.
    open: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn expr(&mut self) -> Result<Expr, Error> {
        let next = self.peek();
        let start = self.at;
        match next {
            Some('[') => self.call(),
            Some('{') => self.object(),
            Some('"') => {
                let text = self.string()?;
                atom::shorthand(&text).map_err(|error| self.invalid(start, error.message))
            }
            Some('-' | '0'..='9') => {
                let word = self.word();
                self.number(word, start)
            }
            _ => match self.word() {
                "true" => Ok(Expr::Bool(true)),
                "false" => Ok(Expr::Bool(false)),
                "" => Err(self.expected("an expression")),
                _ => Err(self.invalid(start, "a symbol must stand in double quotes")),
            },
        }
    }

    fn call(&mut self) -> Result<Expr, Error> {
        let start = self.at;
        let mut parts = Vec::new();
        self.bracketed(']', |reader| reader.expr().map(|part| parts.push(part)))?;
        if !matches!(parts.first(), Some(Expr::Symbol(_) | Expr::Call(_))) {
            return Err(self.invalid(start, r#"a call must start with a head, such as "List""#));
        }
        let head = parts.remove(0);
        Ok(Expr::apply(head, parts, Some(self.span(start))))
    }

    fn object(&mut self) -> Result<Expr, Error> {
        let start = self.at;
        let mut forms = Vec::new();
        self.bracketed('}', |reader| reader.member().map(|form| forms.extend(form)))?;
        match <[Expr; 1]>::try_from(forms) {
            Ok([form]) => Ok(form),
            Err(_) => Err(self.invalid(
                start,
                r#"an object must have exactly one of the keys "num", "str", "sym", "fn" and "dict""#,
            )),
        }
    }

    /// One key and its value. Metadata gives `None`.
    fn member(&mut self) -> Result<Option<Expr>, Error> {
        let key = self.key()?;
        let next = self.peek();
        let start = self.at;
        Ok(Some(match key.as_str() {
            "fn" if next == Some('[') => self.call()?,
            "fn" => return Err(self.expected("`[`")),
            "num" if matches!(next, Some('-' | '0'..='9')) => self.expr()?,
            "num" => {
                self.string().and_then(|text| self.number(&atom::spelled_number(&text), start))?
            }
            "dict" if next == Some('{') => self.dictionary()?,
            "dict" => return Err(self.expected("`{`")),
            "str" => Expr::String(self.string()?.into()),
            "sym" => atom::symbol(&self.string()?),
            _ => return self.skip_json().map(|()| None),
        }))
    }

    fn dictionary(&mut self) -> Result<Expr, Error> {
        let start = self.at;
        let mut entries = Vec::new();
        self.bracketed('}', |reader| {
            let pair = vec![Expr::String(reader.key()?.into()), reader.datum()?];
            entries.push(Expr::call("KeyValuePair", pair));
            Ok(())
        })?;
        Ok(Expr::apply(Expr::Symbol("Dictionary".into()), entries, Some(self.span(start))))
    }

    /// In a dictionary, a JSON string is a string and an array is a list.
    fn datum(&mut self) -> Result<Expr, Error> {
        match self.peek() {
            Some('"') => Ok(Expr::String(self.string()?.into())),
            Some('[') => {
                let mut items = Vec::new();
                self.bracketed(']', |reader| reader.datum().map(|item| items.push(item)))?;
                Ok(Expr::call("List", items))
            }
            _ => self.expr(),
        }
    }

    fn key(&mut self) -> Result<String, Error> {
        let key = self.string()?;
        if self.eat(':') { Ok(key) } else { Err(self.expected("`:`")) }
    }

    fn skip_json(&mut self) -> Result<(), Error> {
        match self.peek() {
            Some('[') => self.bracketed(']', Self::skip_json),
            Some('{') => {
                self.bracketed('}', |reader| reader.key().and_then(|_| reader.skip_json()))
            }
            Some('"') => self.string().map(drop),
            _ if self.rest().starts_with("null") => {
                self.at += "null".len();
                Ok(())
            }
            _ => self.expr().map(drop),
        }
    }

    /// Reads from an opening bracket to `close`, with commas between the items.
    fn bracketed(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let start = self.at;
        self.open.push(start);
        self.at += 1;
        if self.open.len() > BRACKET_DEPTH {
            let message = format!("brackets are nested more than {BRACKET_DEPTH} deep");
            return Err(Error { span: Some(self.span(start)), ..Error::limit(message) });
        }
        let mut first = true;
        while !self.eat(close) {
            if !first && !self.eat(',') {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            first = false;
            Error::if_stopped(self.stop)?;
            with_stack(|| item(self))?;
        }
        self.open.pop();
        Ok(())
    }

    fn string(&mut self) -> Result<String, Error> {
        if !self.eat('"') {
            return Err(self.expected("a string in double quotes"));
        }
        let start = self.at - 1;
        let mut escaped = false;
        let length = self.rest().find(|c| {
            let ends = matches!(c, '\n' | '\r') || (c == '"' && !escaped);
            escaped = c == '\\' && !escaped;
            ends
        });
        self.at += length.unwrap_or(self.rest().len());
        if !self.rest().starts_with('"') {
            return Err(self.invalid(start, "this string is not closed on its line"));
        }
        self.at += 1;
        serde_json::from_str::<String>(&self.text[start..self.at])
            .map(|text| if text.is_ascii() { text } else { text.nfc().collect() })
            .map_err(|_| self.invalid(start, "this string has a bad escape or a control character"))
    }

    fn number(&self, text: &str, start: usize) -> Result<Expr, Error> {
        match atom::number(text) {
            Some(Ok(number)) => Ok(number.into()),
            Some(Err(error)) => Err(self.invalid(start, error.message)),
            None => Err(self.invalid(start, "this is not a number")),
        }
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "+-._".contains(c));
        self.at += rest.len() - after.len();
        &rest[..rest.len() - after.len()]
    }

    /// Skips white space and `//` comments, and looks at what follows.
    fn peek(&mut self) -> Option<char> {
        loop {
            let rest = self.rest().trim_start_matches([' ', '\t', '\n', '\r']);
            self.at = self.text.len() - rest.len();
            if !rest.starts_with("//") {
                return rest.chars().next();
            }
            self.at += rest.find(['\n', '\r']).unwrap_or(rest.len());
        }
    }

    fn eat(&mut self, ascii: char) -> bool {
        let found = self.peek() == Some(ascii);
        self.at += usize::from(found);
        found
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, start: usize) -> Span {
        Span { source: self.source, start, end: self.at }
    }

    fn invalid(&self, start: usize, message: impl Into<String>) -> Error {
        Error { kind: ErrorKind::Syntax, message: message.into(), span: Some(self.span(start)) }
    }

    fn expected(&mut self, what: &str) -> Error {
        let found = self.peek();
        let start = self.at;
        match (found, self.open.last()) {
            (Some(found), _) => {
                self.at += found.len_utf8();
                let shown = match found {
                    '"' | '\'' => found.to_string(),
                    _ => found.escape_debug().to_string(),
                };
                self.invalid(start, format!("expected {what}, found `{shown}`"))
            }
            (None, Some(&bracket)) => Error {
                kind: ErrorKind::Unfinished,
                message: "this bracket is never closed".into(),
                span: Some(Span { source: self.source, start: bracket, end: bracket + 1 }),
            },
            (None, None) => self.invalid(start, format!("expected {what}")),
        }
    }
}
