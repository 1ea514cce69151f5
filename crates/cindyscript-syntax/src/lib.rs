//! Turns CindyScript source text into a syntax tree with spans.
//!
//! There are three steps: text becomes tokens, tokens are grouped by their brackets, and operator
//! precedence shapes each group. The first two never fail. They pass what they cannot read on to
//! the third, which therefore reports the same first error as CindyJS.
//!
//! This crate is a part of `cindyscript` and has no stable interface of its own.

mod error;
mod groups;
mod lexer;
mod operator;
mod precedence;
mod tree;

pub use error::SyntaxError;
pub use operator::Operator;
pub use tree::{Call, Expr, ExprId, Span, Tree};

/// How deep brackets may nest.
pub const MAX_BRACKET_DEPTH: usize = 1000;

/// Parses a whole script.
pub fn parse(source: &str) -> Result<Tree, SyntaxError> {
    if u32::try_from(source.len()).is_err() {
        return Err(SyntaxError::bare("The script is larger than 4 GB", Span::default()));
    }
    precedence::Builder::new(source).script(&groups::group(lexer::tokens(source)))
}
