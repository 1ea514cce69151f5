//! The accumulator machine. It keeps its own stack, so deep recursion costs no native stack.

mod format;

use std::mem;
use std::sync::atomic::AtomicBool;

use crate::code::{Call, Image, Import, Op, Procedure, Target, Variable};
use crate::limits::{CALL_DEPTH, LARGEST_COUNT, WORDS};
use crate::operator::{DIVISION_BY_ZERO, Word};
use crate::{Error, ErrorKind};

/// The message of an error at the current op.
type Step<T = ()> = Result<T, String>;

/// Where one call keeps `argc`, its arguments and its temporaries on the stack, in that order.
#[derive(Clone, Copy, Default)]
struct Frame {
    start: usize,
    arguments: usize,
    temporaries: usize,
    end: usize,
    return_to: usize,
}

/// The variables that outlive a call.
struct Statics<'a> {
    blocks: &'a mut [Vec<Word>],
    imports: &'a [Import],
}

#[derive(Default)]
struct Stack {
    words: Vec<Word>,
    frame: Frame,
    callers: Vec<Frame>,
}

/// Runs from `entry` to the top level's `Return`, and gives the accumulator.
pub(crate) fn run(
    image: &mut Image,
    entry: usize,
    stop: &AtomicBool,
    print: &mut dyn FnMut(&str),
) -> Result<Word, Error> {
    let Image { ops, spans, blocks, procedures, bindings, imports, strings, .. } = image;
    let mut statics = Statics { blocks, imports };
    let mut stack = Stack::default();
    let (mut accumulator, mut operand, mut next) = (0, 0, entry);
    loop {
        let at = next;
        let fail = |message: String| Error::new(ErrorKind::Run, spans[at], message);
        next += 1;
        match ops[at] {
            Op::Constant(word) => accumulator = word,
            Op::Load(variable) => {
                accumulator = *stack.word(&mut statics, variable, 0).map_err(fail)?
            }
            Op::Store(variable) => {
                *stack.word(&mut statics, variable, 0).map_err(fail)? = accumulator
            }
            Op::LoadAt(variable) => {
                accumulator = *stack.word(&mut statics, variable, accumulator).map_err(fail)?;
            }
            Op::StoreAt(variable) => {
                let index = stack.pop();
                *stack.word(&mut statics, variable, index).map_err(fail)? = accumulator;
            }
            Op::Push => stack.words.push(accumulator),
            Op::PushOperand => stack.words.push(operand),
            Op::Drop(count) => stack.words.truncate(stack.words.len() - count),
            Op::Unary(operator) => accumulator = (operator.apply)(0, accumulator).unwrap_or(0),
            Op::Binary(operator) => {
                operand = accumulator;
                accumulator = (operator.apply)(stack.pop(), operand)
                    .ok_or_else(|| fail(DIVISION_BY_ZERO.into()))?;
            }
            Op::Case => accumulator = (stack.words.last() == Some(&accumulator)).into(),
            Op::Fail(ref error) => return Err(Error { kind: ErrorKind::Run, ..(**error).clone() }),
            Op::Jump(to) => {
                if to <= at {
                    Error::if_stopped(stop, spans[at])?;
                }
                next = to;
            }
            Op::JumpIf(to) if accumulator != 0 => next = to,
            Op::JumpUnless(to) if accumulator == 0 => next = to,
            Op::JumpIf(_) | Op::JumpUnless(_) => {}
            Op::Call(ref call) => {
                Error::if_stopped(stop, spans[at])?;
                let start = stack.gather_arguments(call).map_err(fail)?;
                let target = match call.target {
                    Target::Imported(import) => imports[import].procedure.unwrap_or(call.target),
                    target => target,
                };
                let line = match target {
                    Target::Imported(import) => Err(imports[import].missing.clone()),
                    Target::Prints => format::prints(&stack.words[start..], strings),
                    Target::Printf => format::printf(&stack.words[start..], strings),
                    Target::Binding(binding) => {
                        let (name, procedure) = &bindings[binding];
                        let undefined = || fail(format!("`{name}` is announced, but not defined"));
                        let procedure = procedures[procedure.ok_or_else(undefined)?];
                        stack.enter(procedure, start, next).map_err(fail)?;
                        next = procedure.entry;
                        continue;
                    }
                };
                print(&line.map_err(fail)?);
                stack.words.truncate(start);
                accumulator = 0;
            }
            Op::Return => match stack.leave() {
                Some(return_to) => next = return_to,
                None => return Ok(accumulator),
            },
            Op::Initialize { block, offset, ref words } => {
                statics.blocks[block][offset..][..words.len()].copy_from_slice(words);
            }
            Op::Bind { binding, procedure } => bindings[binding].1 = Some(procedure),
        }
    }
}

impl Stack {
    fn pop(&mut self) -> Word {
        self.words.pop().unwrap_or_default()
    }

    fn word<'a>(
        &'a mut self,
        statics: &'a mut Statics,
        variable: Variable,
        index: Word,
    ) -> Step<&'a mut Word> {
        let Frame { start, temporaries, end, .. } = self.frame;
        let (words, offset, area) = match variable {
            Variable::Static { block, offset } => (&mut statics.blocks[block][..], offset, "block"),
            Variable::Imported(import) => {
                let Import { variable, missing, .. } = &statics.imports[import];
                let variable = variable.ok_or_else(|| missing.clone())?;
                return self.word(statics, variable, index);
            }
            Variable::Parameter(offset) => (&mut self.words[start..end], offset, "frame"),
            Variable::Temporary(offset) => {
                (&mut self.words[start..end], temporaries - start + offset, "frame")
            }
        };
        let word = offset.checked_add_signed(index.into()).and_then(|at| words.get_mut(at));
        word.ok_or_else(|| format!("index {index} is outside the variable's {area}"))
    }

    /// Puts what each `&rest` passes on among the pushed arguments. Returns where they start.
    fn gather_arguments(&mut self, call: &Call) -> Step<usize> {
        let start = self.words.len() - call.pushed;
        let too_many = || format!("a call has more than {LARGEST_COUNT} arguments");
        for &(before, first) in call.rests.iter().rev() {
            let own = &self.words[self.frame.start..=self.frame.start + self.frame.arguments];
            let passed = own.get(first..).unwrap_or_default().to_vec();
            self.words.splice(start + before..start + before, passed);
            if self.words.len() - start > LARGEST_COUNT {
                break;
            }
        }
        if self.words.len() - start > LARGEST_COUNT { Err(too_many()) } else { Ok(start) }
    }

    fn enter(&mut self, procedure: Procedure, start: usize, return_to: usize) -> Step {
        let arguments = self.words.len() - start;
        let temporaries = start + 1 + arguments.max(procedure.parameters);
        let end = temporaries + procedure.temporaries;
        if self.callers.len() == CALL_DEPTH {
            return Err(format!("calls are nested more than {CALL_DEPTH} deep"));
        }
        if end > WORDS {
            return Err(format!("the calls in progress take more than {WORDS} words"));
        }
        self.words.insert(start, arguments as Word);
        self.words.resize(end, 0);
        let frame = Frame { start, arguments, temporaries, end, return_to };
        self.callers.push(mem::replace(&mut self.frame, frame));
        Ok(())
    }

    /// Where to go on, or `None` at the top level.
    fn leave(&mut self) -> Option<usize> {
        let left = mem::replace(&mut self.frame, self.callers.pop()?);
        self.words.truncate(left.start);
        Some(left.return_to)
    }
}
