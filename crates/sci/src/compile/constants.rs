//! `define`, `enum`, and expressions that are computed while compiling.

use std::rc::Rc;

use super::symbols::{Symbol, new_name};
use super::{Compiled, Compiler, MANY, check_count};
use crate::limits::{BRACKET_DEPTH, EXPANDED_TOKENS, descend};
use crate::operator::{DIVISION_BY_ZERO, Operator, Shape, Word};
use crate::syntax::{Atom, Kind, Node, too_deep};
use crate::{Error, Span};

impl Compiler<'_> {
    /// Takes in the `define` and `enum` forms, and returns the others with their names replaced.
    pub(super) fn expand_top_level(&mut self, forms: &[Node]) -> Compiled<Vec<Node>> {
        let mut rest = Vec::new();
        for form in forms {
            match form.form() {
                Some(("define", operands)) => {
                    check_count("define", (2, MANY), operands.len(), form.span)?;
                    self.symbols.set(new_name(&operands[0])?, Symbol::Define(operands[1..].into()));
                }
                Some(("enum", operands)) => self.enumeration(operands)?,
                _ => self.expand(form, None, 0, &mut rest)?,
            }
        }
        Ok(rest)
    }

    pub(super) fn constant(&mut self, node: &Node) -> Compiled<Word> {
        let not_constant = || Error::compile(node.span, "expected a constant");
        match &node.kind {
            Kind::Atom(Atom::Number(value)) => return Ok(*value),
            Kind::Atom(Atom::String(text)) => return self.string(text, node.span),
            Kind::Atom(Atom::Name(name)) => return Err(self.misused(name, "constant", node.span)),
            _ => {}
        }
        let (name, operands) = node.form().ok_or_else(not_constant)?;
        let operator = Operator::named(name).ok_or_else(not_constant)?;
        check_count(name, operator.shape.counts(), operands.len(), node.span)?;
        let each = operands.iter().map(|operand| descend(|| self.constant(operand)));
        let values = each.collect::<Compiled<Vec<_>>>()?;
        let apply = operator.apply;
        let value = match values[..] {
            [only] => apply(0, only),
            _ if operator.shape == Shape::Chain => {
                Some(values.windows(2).all(|pair| apply(pair[0], pair[1]) == Some(1)).into())
            }
            _ => values[1..].iter().try_fold(values[0], |left, &right| apply(left, right)),
        };
        value.ok_or_else(|| Error::compile(node.span, DIVISION_BY_ZERO))
    }

    /// A constant that must be `least` or more.
    pub(super) fn count(&mut self, node: &Node, least: usize, what: &str) -> Compiled<usize> {
        let count = usize::try_from(self.constant(node)?).ok().filter(|&count| count >= least);
        count.ok_or_else(|| Error::compile(node.span, format!("{what} must be at least {least}")))
    }

    fn string(&mut self, text: &Rc<str>, span: Span) -> Compiled<Word> {
        let word = self.image.strings.intern(text);
        word.ok_or_else(|| Error::compile(span, "there are too many different strings"))
    }

    fn enumeration(&mut self, mut items: &[Node]) -> Compiled {
        let mut next = 0;
        if let [start, rest @ ..] = items
            && start
                .name()
                .is_none_or(|name| matches!(self.symbols.get(name), Some(Symbol::Define(_))))
        {
            next = self.expanded_constant(start)?;
            items = rest;
        }
        while let [name, rest @ ..] = items {
            items = rest;
            if let [equals, value, rest @ ..] = items
                && equals.is("=")
            {
                next = self.expanded_constant(value)?;
                items = rest;
            }
            self.symbols.set(new_name(name)?, Symbol::Constant(next));
            next = next.wrapping_add(1);
        }
        Ok(())
    }

    fn expanded_constant(&mut self, node: &Node) -> Compiled<Word> {
        let mut nodes = Vec::new();
        self.expand(node, None, 0, &mut nodes)?;
        match &nodes[..] {
            [only] => self.constant(only),
            _ => Err(Error::compile(node.span, "expected a single constant")),
        }
    }

    /// What a `define` stands for takes the place of its `usage`, so that errors point there.
    fn expand(
        &mut self,
        node: &Node,
        usage: Option<Span>,
        depth: usize,
        out: &mut Vec<Node>,
    ) -> Compiled {
        let span = usage.unwrap_or(node.span);
        Error::if_stopped(self.stop, span)?;
        self.expanded += usize::from(usage.is_some());
        if self.expanded > EXPANDED_TOKENS {
            let message = format!("the defines stand for more than {EXPANDED_TOKENS} tokens");
            return Err(Error::compile(span, message));
        }
        if depth > BRACKET_DEPTH {
            return Err(match usage {
                Some(_) => {
                    Error::compile(span, "this define contains itself, or is nested too deeply")
                }
                None => too_deep(span),
            });
        }
        let expand_all = |compiler: &mut Self, items: &[Node], usage, out: &mut Vec<Node>| {
            descend(|| {
                items.iter().try_for_each(|item| compiler.expand(item, usage, depth + 1, out))
            })
        };
        let mut inner = Vec::new();
        let kind = match &node.kind {
            Kind::Atom(Atom::Name(name)) => match self.symbols.get(name).cloned() {
                Some(Symbol::Define(tokens)) => return expand_all(self, &tokens, Some(span), out),
                Some(Symbol::Constant(value)) => Kind::Atom(Atom::Number(value)),
                _ => node.kind.clone(),
            },
            Kind::Atom(_) => node.kind.clone(),
            Kind::List(items) => {
                expand_all(self, items, usage, &mut inner)?;
                Kind::List(inner.into())
            }
            Kind::Square(items) => {
                expand_all(self, items, usage, &mut inner)?;
                Kind::Square(inner.into())
            }
        };
        out.push(Node { kind, span });
        Ok(())
    }
}
