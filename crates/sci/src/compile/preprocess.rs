//! `include`, `define`, `enum` and `#if`: all that works on tokens, before they mean anything.

use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use super::constants;
use super::form::{Compiled, MANY, check_count};
use super::symbols::{Symbol, Symbols};
use crate::host::Host;
use crate::limits::{BRACKET_DEPTH, EXPANDED_TOKENS, INCLUDE_DEPTH, descend};
use crate::operator::Word;
use crate::syntax::{self, Atom, Kind, Node, too_deep};
use crate::{Error, Span};

pub(super) struct Preprocessor<'a> {
    symbols: &'a mut Symbols,
    host: &'a mut dyn Host,
    stop: &'a AtomicBool,
    /// Tokens that `define`s have stood for so far.
    expanded: usize,
    /// Each file is read once, so headers may include each other.
    included: Vec<usize>,
    include_depth: usize,
    pub lacks_file: bool,
    /// Why the first `enum` without known values has none.
    pub doubt: Option<Error>,
}

/// An `#if` that has not reached its `#endif`.
struct Conditional {
    is_active: bool,
    was_taken: bool,
    span: Span,
}

impl<'a> Preprocessor<'a> {
    pub fn new(
        source: usize,
        symbols: &'a mut Symbols,
        host: &'a mut dyn Host,
        stop: &'a AtomicBool,
    ) -> Self {
        let included = vec![source];
        Self {
            symbols,
            host,
            stop,
            expanded: 0,
            included,
            include_depth: 0,
            lacks_file: false,
            doubt: None,
        }
    }

    /// Adds `nodes` to `out`, with the directives carried out and the names replaced. What a
    /// `define` stands for takes the place of its `usage`, so that errors point there.
    pub fn expand_all(
        &mut self,
        nodes: &[Node],
        usage: Option<Span>,
        depth: usize,
        out: &mut Vec<Node>,
    ) -> Compiled {
        let mut open = Vec::new();
        let mut nodes = nodes.iter();
        while let Some(node) = nodes.next() {
            if !self.conditional(node, &mut nodes, &mut open, depth)?
                && open.last().is_none_or(|it| it.is_active)
            {
                descend(|| self.expand(node, usage, depth, out))?;
            }
        }
        open.pop().map_or(Ok(()), |it| Err(Error::compile(it.span, "this has no `#endif`")))
    }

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
            let message = "this define contains itself, or is nested too deeply";
            return Err(usage.map_or_else(|| too_deep(span), |_| Error::compile(span, message)));
        }
        let mut inner = Vec::new();
        let kind = match (&node.kind, node.form()) {
            (_, Some(("define", operands))) => {
                check_count("define", (1, MANY), operands.len(), span)?;
                self.symbols.set(name_of(&operands[0])?, Symbol::Define(operands[1..].into()));
                return Ok(());
            }
            (_, Some(("enum", operands))) => return self.enumeration(operands, depth),
            (_, Some(("include", operands))) if depth == 0 => {
                return self.include(operands, span, out);
            }
            // The words of these are no names of the program.
            (_, Some(("use" | "synonyms" | "selectors" | "classdef", _))) if depth == 0 => {
                node.kind.clone()
            }
            (Kind::Atom(Atom::Name(name)), _) => match self.symbols.get(name).cloned() {
                Some(Symbol::Define(tokens)) => {
                    return self.expand_all(&tokens, Some(span), depth + 1, out);
                }
                _ => node.kind.clone(),
            },
            (Kind::Atom(_), _) => node.kind.clone(),
            (Kind::List(items), _) => {
                self.expand_all(items, usage, depth + 1, &mut inner)?;
                Kind::List(inner.into())
            }
            (Kind::Square(items), _) => {
                self.expand_all(items, usage, depth + 1, &mut inner)?;
                Kind::Square(inner.into())
            }
        };
        out.push(Node { kind, span });
        Ok(())
    }

    fn include(&mut self, operands: &[Node], span: Span, out: &mut Vec<Node>) -> Compiled {
        let part = |node: &Node| match &node.kind {
            Kind::Atom(Atom::Name(text)) => Some(text.to_string()),
            Kind::Atom(Atom::Number(number)) => Some(number.to_string()),
            _ => None,
        };
        let name = match operands {
            [Node { kind: Kind::Atom(Atom::Path(text)), .. }] => Some(text.to_string()),
            // A drive letter is a token of its own.
            [drive, _] if drive.name().is_some_and(|it| it.ends_with(':')) => {
                operands.iter().map(part).collect()
            }
            [only] => part(only),
            _ => None,
        };
        let name =
            name.ok_or_else(|| Error::compile(span, "`include` takes the name of one file"))?;
        if self.include_depth == INCLUDE_DEPTH {
            return Err(Error::compile(
                span,
                format!("includes are nested more than {INCLUDE_DEPTH} deep"),
            ));
        }
        match self.host.include(&name, span.source).map_err(|why| Error::compile(span, why))? {
            Some((source, _)) if self.included.contains(&source) => {}
            Some((source, text)) => {
                self.included.push(source);
                self.include_depth += 1;
                self.expand_all(&syntax::parse(&text, source)?, None, 0, out)?;
                self.include_depth -= 1;
            }
            None => {
                self.lacks_file = true;
                self.host
                    .warn(Error::compile(span, format!("cannot find the included file `{name}`")));
            }
        }
        Ok(())
    }

    fn enumeration(&mut self, mut items: &[Node], depth: usize) -> Compiled {
        let mut next = Ok(0);
        let is_known = |node: &Node| {
            node.name().is_some_and(|name| {
                matches!(
                    self.symbols.get(name),
                    Some(Symbol::Define(_) | Symbol::Constant(_) | Symbol::Unavailable(_))
                )
            })
        };
        // A known name is the start, unless the whole form is only being repeated.
        if let [start, rest @ ..] = items
            && (start.name().is_none()
                || is_known(start)
                    && rest.first().is_some_and(|it| !it.is("="))
                    && !rest.iter().filter(|it| it.name().is_some() && !it.is("=")).all(is_known))
        {
            next = self.value(start, depth);
            items = rest;
        }
        while let [name, rest @ ..] = items {
            items = rest;
            if let [equals, value, rest @ ..] = items
                && equals.is("=")
            {
                next = self.value(value, depth);
                items = rest;
            }
            match &mut next {
                Ok(word) => {
                    let number = Node { kind: Kind::Atom(Atom::Number(*word)), span: name.span };
                    self.symbols.set(name_of(name)?, Symbol::Define([number].into()));
                    *word = word.wrapping_add(1);
                }
                Err(error) => {
                    self.symbols.set_unavailable(name_of(name)?, &error.message);
                    self.doubt.get_or_insert_with(|| error.clone());
                }
            }
        }
        Ok(())
    }

    /// Returns false if `node` is no directive.
    fn conditional(
        &mut self,
        node: &Node,
        rest: &mut std::slice::Iter<Node>,
        open: &mut Vec<Conditional>,
        depth: usize,
    ) -> Compiled<bool> {
        let name = node.name().map_or("", |name| name);
        let fail = |what| Error::compile(node.span, format!("`{name}` has no {what}"));
        let was_taken = match name {
            "#if" | "#ifdef" | "#ifndef" => false,
            "#elif" | "#elifdef" | "#elifndef" | "#else" | "#endif" => {
                open.pop().ok_or_else(|| fail("`#if`"))?.was_taken
            }
            _ => return Ok(false),
        };
        let is_wanted = !was_taken && open.last().is_none_or(|outer| outer.is_active);
        let is_active = match name {
            "#endif" => return Ok(true),
            "#else" => is_wanted,
            _ => {
                let test = rest.next().ok_or_else(|| fail("condition"))?;
                is_wanted
                    && match name.strip_suffix("def") {
                        Some(start) => self.symbols.has(name_of(test)?) != start.ends_with('n'),
                        None => self.holds(test, depth)?,
                    }
            }
        };
        open.push(Conditional { is_active, was_taken: was_taken || is_active, span: node.span });
        Ok(true)
    }

    fn holds(&mut self, test: &Node, depth: usize) -> Compiled<bool> {
        match self.value(test, depth) {
            Err(Error { message, span, .. }) if self.lacks_file => {
                self.host.warn(Error::compile(span, format!("{message}, so this counts as false")));
                Ok(false)
            }
            value => Ok(value? != 0),
        }
    }

    fn value(&mut self, node: &Node, depth: usize) -> Compiled<Word> {
        let mut nodes = Vec::new();
        descend(|| self.expand(node, None, depth + 1, &mut nodes))?;
        let [only] = &nodes[..] else {
            return Err(Error::compile(node.span, "expected a single constant"));
        };
        constants::evaluate(only, &mut |leaf| {
            let name = name_of(leaf).map_err(|_| Error::compile(leaf.span, "expected a number"))?;
            let message = match self.symbols.get(name) {
                Some(&Symbol::Constant(word)) => return Ok(word),
                Some(_) => format!("`{name}` is not a constant"),
                None => format!("unknown name `{name}`"),
            };
            Err(Error::compile(leaf.span, message))
        })
    }
}

fn name_of(node: &Node) -> Compiled<&Rc<str>> {
    node.name().ok_or_else(|| Error::compile(node.span, "expected a name"))
}
