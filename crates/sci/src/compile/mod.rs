//! Nested lists to code. Names are resolved here, or else linked before the code runs.

mod assignments;
mod compiler;
mod constants;
mod control;
mod engine;
mod expressions;
mod form;
mod names;
mod objects;
mod preprocess;
mod procedures;
mod script;
mod symbols;
mod variables;

use std::sync::atomic::AtomicBool;

use compiler::{Compiler, Form};
use preprocess::Preprocessor;
pub(crate) use symbols::Symbols;

use crate::code::{Image, Target};
use crate::host::Host;
use crate::operator::OPERATORS;
use crate::{Error, Span, syntax};

const FORMS: &[&[Form]] = &[assignments::FORMS, control::FORMS];

/// A text to compile.
pub(crate) struct Text<'a> {
    pub text: &'a str,
    pub source: usize,
    /// Whether other files are loaded with it.
    pub has_company: bool,
    /// Whether script 0 calls its main procedure.
    pub start: bool,
}

/// One compiled text.
pub(crate) struct Unit {
    pub entry: usize,
    pub has_value: bool,
    /// The imports for the unknown names that its procedures use, each with its first place.
    pub unknown: Vec<(usize, Span)>,
}

/// Compiles a text. On failure no name has changed its meaning.
pub(crate) fn unit(
    text: &Text,
    symbols: &mut Symbols,
    image: &mut Image,
    host: &mut dyn Host,
    stop: &AtomicBool,
) -> Result<Unit, Error> {
    let imports = image.imports.len();
    let mut compile = || {
        let mut forms = Vec::new();
        let mut preprocessor = Preprocessor::new(text.source, symbols, host, stop);
        preprocessor.expand_all(&syntax::parse(text.text, text.source)?, None, 0, &mut forms)?;
        let is_open =
            text.has_company || preprocessor.lacks_file || script::is_part_of_game(&forms);
        preprocessor.doubt.filter(|_| !is_open).map_or(Ok(()), Err)?;
        let entry = image.ops.len();
        let (waiting, frame, loops, height, imported, unknown) = Default::default();
        let mut compiler = Compiler {
            forms: FORMS,
            symbols,
            image,
            host,
            stop,
            is_open,
            waiting,
            frame,
            loops,
            height,
            imported,
            unknown,
        };
        let has_value = compiler.top_level(&forms, text.start)?;
        Ok(Unit { entry, has_value, unknown: compiler.unknown })
    };
    let result = compile();
    if result.is_err() {
        image.imports.truncate(imports);
    }
    symbols.settle(result.is_ok());
    result
}

pub(crate) fn builtin_names() -> impl Iterator<Item = &'static str> {
    let forms = FORMS.iter().copied().flatten().map(|form| form.0);
    let operators = OPERATORS.iter().map(|operator| operator.name);
    let procedures = Target::BUILT_IN.map(|(name, _)| name);
    forms.chain(operators).chain(procedures).chain(form::DECLARATIONS.iter().copied())
}
