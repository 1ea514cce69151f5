//! The syntax tree.

use std::ops::{Index, Range};

use crate::Operator;

/// A parsed script. Its expressions lie side by side, so that no depth makes dropping it recurse.
#[derive(Debug, Default)]
pub struct Tree {
    pub(crate) nodes: Vec<(Expr, Span)>,
    pub(crate) root: ExprId,
}

/// The place of an expression in its [`Tree`].
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub struct ExprId(pub(crate) u32);

/// A range of bytes in the source.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

/// An expression.
#[derive(Debug)]
pub enum Expr {
    /// Nothing, as in the second argument of `if(c, , x)`.
    Empty,
    /// A numeric literal.
    Number(f64),
    /// A string literal, without its quotes.
    Text(Box<str>),
    /// A variable's name, without the spaces inside it.
    Variable(Box<str>),
    /// `[a, b]` or `(a, b)`.
    List(Vec<ExprId>),
    /// `{"key": value}`. An item that does not start with a string literal and a colon is `None`.
    Dictionary(Vec<Option<(Box<str>, ExprId)>>),
    /// Statements separated by `;`. Empty ones are left out.
    Sequence(Vec<ExprId>),
    /// A prefix or postfix operator.
    Unary(Operator, ExprId),
    /// An infix operator.
    Binary(Operator, ExprId, ExprId),
    /// `object.name`.
    Field(ExprId, Box<str>),
    /// `|a|`.
    Norm(ExprId),
    /// `|a, b|`.
    Distance(ExprId, ExprId),
    /// `name(a, b, modifier -> c)`.
    Call(Box<Call>),
}

/// A call of a function.
#[derive(Debug)]
pub struct Call {
    /// The name in lower case, since function names ignore case.
    pub name: Box<str>,
    /// The arguments that are not modifiers.
    pub args: Vec<ExprId>,
    /// The modifiers in order. Of several with one name, the last one counts.
    pub modifiers: Vec<(Box<str>, ExprId)>,
}

impl Tree {
    /// The whole script.
    pub fn root(&self) -> ExprId {
        self.root
    }

    /// Where an expression stands in the source.
    pub fn span(&self, id: ExprId) -> Span {
        self.nodes[id.0 as usize].1
    }

    /// An expression and all that it contains, in no fixed order.
    pub fn descendants(&self, id: ExprId) -> impl Iterator<Item = ExprId> {
        let mut pending = vec![id];
        std::iter::from_fn(move || pending.pop().inspect(|&id| pending.extend(self[id].children())))
    }

    /// A line for an expression and for each that it contains, indented by depth, with its span.
    pub fn outline(&self, id: ExprId) -> impl Iterator<Item = String> {
        let mut pending = vec![(id, 0)];
        std::iter::from_fn(move || {
            let (id, depth) = pending.pop()?;
            pending.extend(self[id].children().into_iter().rev().map(|child| (child, depth + 1)));
            Some(format!("{}{} {:?}", "  ".repeat(depth), self[id].label(), self.span(id).range()))
        })
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.nodes[id.0 as usize].0
    }
}

impl Expr {
    fn label(&self) -> String {
        match self {
            Self::List(_) => "List".to_owned(),
            Self::Sequence(_) => "Sequence".to_owned(),
            Self::Norm(_) => "Norm".to_owned(),
            Self::Distance(..) => "Distance".to_owned(),
            Self::Unary(operator, _) | Self::Binary(operator, ..) => format!("{operator:?}"),
            Self::Field(_, name) => format!("Field({name:?})"),
            Self::Dictionary(entries) => {
                let keys: Vec<_> = entries.iter().map(|entry| Some(&entry.as_ref()?.0)).collect();
                format!("Dictionary({keys:?})")
            }
            Self::Call(call) => {
                let modifiers: Vec<_> = call.modifiers.iter().map(|entry| &entry.0).collect();
                format!("Call({:?}, {modifiers:?})", call.name)
            }
            leaf => format!("{leaf:?}"),
        }
    }

    /// The expressions directly inside it, in the order of the source, with modifiers last.
    pub fn children(&self) -> Vec<ExprId> {
        match self {
            Self::Empty | Self::Number(_) | Self::Text(_) | Self::Variable(_) => Vec::new(),
            Self::List(items) | Self::Sequence(items) => items.clone(),
            Self::Dictionary(entries) => entries.iter().flatten().map(|entry| entry.1).collect(),
            Self::Unary(_, only) | Self::Field(only, _) | Self::Norm(only) => vec![*only],
            Self::Binary(_, left, right) | Self::Distance(left, right) => vec![*left, *right],
            Self::Call(call) => call
                .args
                .iter()
                .copied()
                .chain(call.modifiers.iter().map(|entry| entry.1))
                .collect(),
        }
    }
}

impl ExprId {
    /// Its number among the expressions of the tree.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Span {
    /// The bytes that it covers.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}
