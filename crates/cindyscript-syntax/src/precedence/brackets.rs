//! What a pair of brackets means: grouping, a list, a dictionary, a norm or a call.

use super::{Builder, Operand};
use crate::error::position;
use crate::groups::Group;
use crate::lexer::{Kind, Token};
use crate::{Call, Expr, ExprId, Operator, Span, SyntaxError};

impl Builder<'_> {
    /// Reads a group. An operand just before it is the `function` that it calls.
    pub(crate) fn bracketed(
        &mut self,
        opener: Token,
        group: &Group,
        function: Option<Operand>,
        is_index: bool,
    ) -> Result<Operand, SyntaxError> {
        let in_braces = opener.kind == Kind::Open('{');
        let elements = self.elements(&group.items, in_braces)?;
        let span = opener.span.to(self.matching_closer(opener, group.closer)?);
        let refuse =
            |description: &str| Err(SyntaxError::at(self.source, description, opener.span));
        if let Some(function) = function {
            let call = match &self.tree[function.id] {
                _ if in_braces => refuse("{…} not yet defined for operators."),
                Expr::Variable(_) if function.head.is_some() && is_index => {
                    refuse("Function call in indexing construct must be enclosed in parentheses")
                }
                Expr::Variable(name) if function.head.is_some() => {
                    let call = self.call(name.to_lowercase(), elements, span)?;
                    Ok(self.add(Expr::Call(Box::new(call)), function.span.to(span), function.head))
                }
                _ => Err(self.not_a_name("Function name must be an identifier", function)),
            };
            let help = "an item of a list is written `l_1`, and one of a matrix `m_1_2`";
            return call.map_err(|mut error| {
                error.help = error.help.or((opener.kind == Kind::Open('[')).then_some(help));
                error
            });
        }
        let expr = match (opener.kind, &elements[..]) {
            (Kind::Open('('), &[Some(only)]) => {
                return Ok(Operand { id: only.id, span, head: None, ends_in_superscript: false });
            }
            (Kind::Open('{'), _) => {
                Expr::Dictionary(elements.iter().map(|e| self.entry((*e)?.id)).collect())
            }
            (Kind::Open(_), _) => {
                Expr::List(elements.iter().map(|e| self.or_empty(*e, span)).collect())
            }
            (_, &[only]) => Expr::Norm(self.or_empty(only, span)),
            (_, &[from, to]) => Expr::Distance(self.or_empty(from, span), self.or_empty(to, span)),
            _ => return refuse(&format!("Don't support |…| with {} arguments", elements.len())),
        };
        Ok(self.add(expr, span, None))
    }

    fn matching_closer(&self, opener: Token, closer: Option<Token>) -> Result<Span, SyntaxError> {
        let text = |token: Token| &self.source[token.span.range()];
        let end = Span { start: self.source.len() as u32, end: self.source.len() as u32 };
        let (closing, place) = closer.map_or(("EOF", end), |closer| (text(closer), closer.span));
        if let ("(", ")") | ("[", "]") | ("{", "}") | ("|", "|") = (text(opener), closing) {
            return Ok(place);
        }
        let (from, to) = (position(self.source, opener.span), position(self.source, place));
        let description = format!("Opening {} at {from} closed by {closing} at {to}", text(opener));
        Err(SyntaxError::bare(description, closer.unwrap_or(opener).span)
            .incomplete_if(closer.is_none()))
    }

    fn call(
        &mut self,
        name: String,
        elements: Vec<Option<Operand>>,
        span: Span,
    ) -> Result<Call, SyntaxError> {
        let mut call = Call {
            name: name.into(),
            args: Vec::with_capacity(elements.len()),
            modifiers: Vec::new(),
        };
        for element in elements {
            let id = self.or_empty(element, span);
            match (element, &self.tree[id]) {
                (
                    Some(arrow @ Operand { head: Some(_), .. }),
                    &Expr::Binary(Operator::Modifier, key, value),
                ) => {
                    let Expr::Variable(key) = &self.tree[key] else {
                        return Err(self.not_a_name("Modifier name must be an identifier", arrow));
                    };
                    match call.modifiers.iter_mut().find(|(known, _)| known == key) {
                        Some(earlier) => earlier.1 = value,
                        None => call.modifiers.push((key.clone(), value)),
                    }
                }
                _ => call.args.push(id),
            }
        }
        Ok(call)
    }

    fn entry(&self, id: ExprId) -> Option<(Box<str>, ExprId)> {
        let Expr::Binary(Operator::Key, key, value) = self.tree[id] else { return None };
        let Expr::Text(key) = &self.tree[key] else { return None };
        Some((key.clone(), value))
    }

    fn not_a_name(&self, description: &str, operand: Operand) -> SyntaxError {
        match operand.head {
            Some(head) => SyntaxError::at(self.source, description, head),
            None => SyntaxError::bare(description, operand.span),
        }
    }
}
