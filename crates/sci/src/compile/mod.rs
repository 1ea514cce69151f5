//! Nested lists to code. Every name is resolved here, so the machine looks nothing up.

mod constants;
mod control;
mod declarations;
mod expressions;
mod procedures;
mod symbols;

use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;

use crate::code::{Image, Op, Variable};
use crate::operator::OPERATORS;
use crate::syntax::Node;
use crate::{Error, Span};
pub(crate) use symbols::Symbols;

/// One compiled text.
pub(crate) struct Unit {
    pub entry: usize,
    pub has_value: bool,
}

type Compiled<T = ()> = Result<T, Error>;

/// A built-in form that is no operator: its name, its fewest and most operands, and its compiler.
struct Form(&'static str, usize, usize, fn(&mut Compiler, &str, &[Node], Span) -> Compiled);

const MANY: usize = usize::MAX;

struct Compiler<'a> {
    symbols: &'a mut Symbols,
    image: &'a mut Image,
    stop: &'a AtomicBool,
    /// Tokens that `define`s have stood for so far.
    expanded: usize,
    /// Bodies wait for the end of the text, so that they can use what is declared below them.
    waiting: Vec<procedures::Waiting>,
    /// `None` at the top level.
    frame: Option<Frame>,
    /// The loops around the code being compiled, the innermost last.
    loops: Vec<control::Loop>,
    /// Words that unfinished expressions hold on the stack.
    height: usize,
}

/// The variables of the procedure being compiled.
#[derive(Default)]
struct Frame {
    variables: FxHashMap<Rc<str>, Variable>,
    parameters: usize,
    temporaries: usize,
}

/// Compiles a text. On failure no name has changed its meaning.
pub(crate) fn unit(
    forms: &[Node],
    symbols: &mut Symbols,
    image: &mut Image,
    stop: &AtomicBool,
) -> Compiled<Unit> {
    let (waiting, loops) = Default::default();
    let mut compiler =
        Compiler { symbols, image, stop, expanded: 0, waiting, frame: None, loops, height: 0 };
    let result = compiler.top_level(forms);
    symbols.settle(result.is_ok());
    result
}

pub(crate) fn builtin_names() -> impl Iterator<Item = &'static str> {
    let operators = OPERATORS.iter().map(|operator| operator.name);
    forms().map(|form| form.0).chain(operators).chain(declarations::KEYWORDS.iter().copied())
}

fn forms() -> impl Iterator<Item = &'static Form> {
    [expressions::FORMS, control::FORMS, procedures::FORMS].into_iter().flatten()
}

impl Compiler<'_> {
    fn top_level(&mut self, forms: &[Node]) -> Compiled<Unit> {
        let forms = self.expand_top_level(forms)?;
        let entry = self.here();
        self.bind_procedures_ahead(&forms)?;
        let mut has_value = false;
        for form in &forms {
            if !self.declaration(form)? {
                self.expression(form)?;
                has_value = true;
            }
        }
        if !has_value && let Some(main) = declarations::main_procedure(&forms) {
            self.call(main, &[], main.span)?;
            has_value = true;
        }
        self.compile_waiting()?;
        self.emit(Op::Return, Span { source: 0, start: 0, end: 0 });
        Ok(Unit { entry, has_value })
    }

    fn here(&self) -> usize {
        self.image.ops.len()
    }

    /// Returns the address of the op.
    fn emit(&mut self, op: Op, span: Span) -> usize {
        match &op {
            Op::Push | Op::PushOperand => self.height += 1,
            Op::Binary(_) | Op::StoreAt(_) => self.height -= 1,
            Op::Drop(count) => self.height -= count,
            Op::Call(call) => self.height -= call.pushed,
            _ => {}
        }
        self.image.ops.push(op);
        self.image.spans.push(span);
        self.here() - 1
    }

    /// Makes the jumps at these addresses lead to the next op.
    fn land(&mut self, jumps: impl IntoIterator<Item = usize>) {
        let here = self.here();
        for jump in jumps {
            if let Op::Jump(to) | Op::JumpIf(to) | Op::JumpUnless(to) = &mut self.image.ops[jump] {
                *to = here;
            }
        }
    }
}

fn check_count(name: &str, (least, most): (usize, usize), found: usize, span: Span) -> Compiled {
    let wanted = match most {
        _ if (least..=most).contains(&found) => return Ok(()),
        MANY => format!("at least {least}"),
        _ if least == most => least.to_string(),
        _ => format!("{least} or {most}"),
    };
    let plural = if wanted.ends_with('1') { "" } else { "s" };
    Err(Error::compile(span, format!("`{name}` takes {wanted} operand{plural}, not {found}")))
}
