//! Groups to expressions, by operator precedence.
//!
//! Every operator is first read as infix, with an operand that may be missing on either side.
//! Whether it may stand like that is checked when it is applied. So `2 * -3` is an error about a
//! postfix `*`, as it is in CindyJS.

mod brackets;

use crate::groups::{Group, Item};
use crate::lexer::{Kind, SUBSCRIPTS, SUPERSCRIPTS, Token};
use crate::{Expr, ExprId, MAX_BRACKET_DEPTH, Operator, Span, SyntaxError, Tree};

pub(crate) struct Builder<'a> {
    pub(crate) source: &'a str,
    pub(crate) tree: Tree,
    /// The first misshapen expression. Any error of token order is reported before it.
    misshapen: Option<SyntaxError>,
}

/// A finished expression, with what its parent must know about how it was written.
#[derive(Clone, Copy)]
pub(crate) struct Operand {
    pub(crate) id: ExprId,
    /// Includes enclosing parentheses.
    pub(crate) span: Span,
    /// The token that an error about it points at. Brackets have none.
    pub(crate) head: Option<Span>,
    pub(crate) ends_in_superscript: bool,
}

/// The operators that still wait for their right operand, and the latest operand.
#[derive(Default)]
struct Stack {
    waiting: Vec<Waiting>,
    latest: Option<Operand>,
}

struct Waiting {
    left: Option<Operand>,
    operator: Operator,
    span: Span,
    rightward: u8,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(source: &'a str) -> Self {
        Self { source, tree: Tree::default(), misshapen: None }
    }

    pub(crate) fn script(mut self, group: &Group) -> Result<Tree, SyntaxError> {
        let elements = self.elements(&group.items, false)?;
        if let Some(closer) = group.closer {
            return Err(self.error("Closing bracket never opened.", closer.span));
        }
        if let Some(comma) = group.items.iter().find_map(comma) {
            let description = "comma may only be used to delimit list elements";
            return Err(SyntaxError::at(self.source, description, comma));
        }
        self.tree.root = self.or_empty(elements.first().copied().flatten(), Span::default());
        self.misshapen.map_or(Ok(self.tree), Err)
    }

    /// The expressions between the commas.
    pub(crate) fn elements(
        &mut self,
        items: &[Item],
        in_braces: bool,
    ) -> Result<Vec<Option<Operand>>, SyntaxError> {
        if items.is_empty() {
            return Ok(Vec::new());
        }
        stacker::maybe_grow(64 << 10, 1 << 20, || {
            items
                .split(|item| comma(item).is_some())
                .map(|items| self.expression(items, in_braces))
                .collect()
        })
    }

    fn expression(
        &mut self,
        items: &[Item],
        mut expects_key: bool,
    ) -> Result<Option<Operand>, SyntaxError> {
        let mut stack = Stack::default();
        for (index, item) in items.iter().enumerate() {
            let Token { kind, span } = match item {
                Item::Token(token) => *token,
                Item::Group(opener, group) => {
                    let tight = Operator::Take.binding().rightward;
                    let is_index = stack.waiting.last().is_some_and(|last| last.rightward <= tight);
                    stack.latest = Some(self.bracketed(*opener, group, stack.latest, is_index)?);
                    continue;
                }
            };
            match kind {
                Kind::Operator(operator) => {
                    self.push(&mut stack, operator, span, &mut expects_key)?
                }
                Kind::Subscript => {
                    self.script_number(&mut stack, Operator::Take, SUBSCRIPTS, span)?
                }
                Kind::Superscript => {
                    self.script_number(&mut stack, Operator::Power, SUPERSCRIPTS, span)?
                }
                Kind::Name | Kind::Number | Kind::Text if stack.latest.is_some() => {
                    return Err(self.error("Missing operator", span));
                }
                Kind::Name | Kind::Number | Kind::Text => {
                    stack.latest = Some(self.leaf(kind, span))
                }
                _ => return Err(self.unreadable(kind, span, &items[index..])),
            }
        }
        self.reduce(&mut stack, u8::MAX)?;
        Ok(stack.latest)
    }

    fn leaf(&mut self, kind: Kind, span: Span) -> Operand {
        let expr = match kind {
            Kind::Name => Expr::Variable(self.compact(span).into()),
            Kind::Number => Expr::Number(self.compact(span).parse().unwrap_or(f64::NAN)),
            _ => {
                let quoted = &self.source[span.range()];
                Expr::Text(quoted[1..quoted.len() - 1].replace("\"\"", "\"").into())
            }
        };
        self.add(expr, span, Some(span))
    }

    fn push(
        &mut self,
        stack: &mut Stack,
        operator: Operator,
        span: Span,
        expects_key: &mut bool,
    ) -> Result<(), SyntaxError> {
        if let (Operator::Take, None, Some(last)) =
            (operator, stack.latest, stack.waiting.last_mut())
            && last.operator == Operator::Define
        {
            (last.operator, last.span) = (Operator::Undefine, span);
            return Ok(());
        }
        let mut binding = operator.binding();
        self.reduce(stack, binding.leftward)?;
        if operator == Operator::Key && std::mem::take(expects_key) {
            // The colon of a dictionary entry takes everything up to the next comma.
            binding = Operator::Comma.binding();
        }
        let left = stack.latest.take();
        stack.waiting.push(Waiting { left, operator, span, rightward: binding.rightward });
        Ok(())
    }

    /// A subscript or a superscript is an operator together with its right operand.
    fn script_number(
        &mut self,
        stack: &mut Stack,
        operator: Operator,
        alphabet: &str,
        span: Span,
    ) -> Result<(), SyntaxError> {
        let binding = operator.binding();
        self.reduce(stack, binding.leftward)?;
        let ascii =
            |c| Some(alphabet.chars().zip("0123456789+-".chars()).find(|pair| pair.0 == c)?.1);
        let digits: String = self.source[span.range()].chars().filter_map(ascii).collect();
        let number = self.add(Expr::Number(digits.parse().unwrap_or(f64::NAN)), span, Some(span));
        let waiting = Waiting { left: stack.latest, operator, span, rightward: binding.rightward };
        let applied = self.apply(waiting, Some(number))?;
        stack.latest =
            Some(Operand { ends_in_superscript: operator == Operator::Power, ..applied });
        Ok(())
    }

    /// Applies the waiting operators that bind at least as tightly as `leftward`.
    fn reduce(&mut self, stack: &mut Stack, leftward: u8) -> Result<(), SyntaxError> {
        while let Some(waiting) = stack.waiting.pop_if(|last| last.rightward <= leftward) {
            stack.latest = Some(self.apply(waiting, stack.latest)?);
        }
        Ok(())
    }

    fn apply(&mut self, waiting: Waiting, right: Option<Operand>) -> Result<Operand, SyntaxError> {
        let Waiting { left, operator, span: head, rightward } = waiting;
        if left.is_some_and(|left| left.ends_in_superscript)
            && rightward <= Operator::Power.binding().rightward
        {
            return Err(self.error("Operator not allowed after superscript", head));
        }
        if let Some(misuse) = operator.misuse(left.is_some(), right.is_some()) {
            let token =
                if operator == Operator::Undefine { ":=_".to_owned() } else { self.compact(head) };
            return Err(SyntaxError::at(self.source, misuse, head).quoting(&token));
        }
        let span = left.map_or(head, |left| left.span).to(right.map_or(head, |right| right.span));
        let expr = match (operator, left, right) {
            (Operator::Semicolon, ..) => self.sequence(left, right),
            (Operator::Field, Some(object), Some(field)) => match &self.tree[field.id] {
                Expr::Variable(name) => Expr::Field(object.id, name.clone()),
                _ => self.misshapen(|this| this.error("Field name must be identifier", head)),
            },
            (Operator::Define | Operator::Bind, Some(target), _)
                if let Some(place) = self.bad_parameter(target, head) =>
            {
                self.misshapen(|this| {
                    SyntaxError::at(this.source, "Function argument must be an identifier", place)
                })
            }
            (_, Some(left), Some(right)) => Expr::Binary(operator, left.id, right.id),
            (_, left, right) => Expr::Unary(operator, self.or_empty(left.or(right), head)),
        };
        Ok(self.add(expr, span, Some(head)))
    }

    /// Extends the statements on the left, so that a long script stays flat.
    fn sequence(&mut self, left: Option<Operand>, right: Option<Operand>) -> Expr {
        let mut statements =
            match left.map(|left| (left, &mut self.tree.nodes[left.id.0 as usize].0)) {
                Some((Operand { head: Some(_), .. }, Expr::Sequence(statements))) => {
                    std::mem::take(statements)
                }
                _ => left.map(|left| left.id).into_iter().collect(),
            };
        statements.extend(right.map(|right| right.id));
        Expr::Sequence(statements)
    }

    fn bad_parameter(&self, target: Operand, operator: Span) -> Option<Span> {
        let Expr::Call(call) = &self.tree[target.id] else { return None };
        let bad = *call.args.iter().find(|&&arg| !matches!(self.tree[arg], Expr::Variable(_)))?;
        let is_token = matches!(self.tree[bad], Expr::Number(_) | Expr::Text(_) | Expr::Call(_));
        Some(if is_token { self.tree.span(bad) } else { operator })
    }

    fn misshapen(&mut self, error: impl FnOnce(&Self) -> SyntaxError) -> Expr {
        if self.misshapen.is_none() {
            self.misshapen = Some(error(self));
        }
        Expr::Empty
    }

    fn unreadable(&self, kind: Kind, span: Span, rest: &[Item]) -> SyntaxError {
        match kind {
            Kind::UnterminatedComment => self
                .error("Unterminated comment", Span { end: span.start + 2, ..span })
                .incomplete_if(true),
            Kind::TooDeep => {
                self.error(&format!("Brackets are nested more than {MAX_BRACKET_DEPTH} deep"), span)
            }
            _ => {
                let run = rest[1..].iter().fold(span, |run, item| match item {
                    Item::Token(Token { kind: Kind::Invalid, span }) if span.start == run.end => {
                        run.to(*span)
                    }
                    _ => run,
                });
                self.error("Invalid token", run)
                    .incomplete_if(self.source[run.range()].starts_with('"'))
            }
        }
    }

    pub(crate) fn add(&mut self, expr: Expr, span: Span, head: Option<Span>) -> Operand {
        let id = ExprId(self.tree.nodes.len() as u32);
        self.tree.nodes.push((expr, span));
        Operand { id, span, head, ends_in_superscript: false }
    }

    pub(crate) fn or_empty(&mut self, operand: Option<Operand>, span: Span) -> ExprId {
        operand.unwrap_or_else(|| self.add(Expr::Empty, span, None)).id
    }

    fn error(&self, description: &str, token: Span) -> SyntaxError {
        SyntaxError::at(self.source, description, token).quoting(&self.compact(token))
    }

    /// A token's text without the spaces inside it.
    fn compact(&self, token: Span) -> String {
        let text = &self.source[token.range()];
        if text.contains([' ', '\t']) { text.replace([' ', '\t'], "") } else { text.to_owned() }
    }
}

fn comma(item: &Item) -> Option<Span> {
    match item {
        Item::Token(Token { kind: Kind::Operator(Operator::Comma), span }) => Some(*span),
        _ => None,
    }
}
