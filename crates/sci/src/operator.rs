//! The operators on 16-bit words.

pub(crate) type Word = i16;

#[derive(Clone, Copy)]
pub(crate) struct Operator {
    pub name: &'static str,
    pub shape: Shape,
    /// `None` is a division by zero. A unary operator gets its operand on the right of a zero.
    pub apply: fn(Word, Word) -> Option<Word>,
}

/// How an operator takes its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    One,
    OneOrTwo,
    Two,
    /// Two or more, combined from the left.
    Many,
    /// Two or more, each compared with the next until one comparison fails.
    Chain,
}

pub(crate) const DIVISION_BY_ZERO: &str = "division by zero";

pub(crate) const OPERATORS: &[Operator] = &[
    op("+", Shape::Many, |a, b| Some(a.wrapping_add(b))),
    op("-", Shape::OneOrTwo, |a, b| Some(a.wrapping_sub(b))),
    op("*", Shape::Many, |a, b| Some(a.wrapping_mul(b))),
    op("/", Shape::Two, |a, b| (b != 0).then(|| a.wrapping_div(b))),
    op("mod", Shape::Two, |a, b| (b != 0).then(|| a.wrapping_rem_euclid(b))),
    op("&", Shape::Many, |a, b| Some(a & b)),
    op("|", Shape::Many, |a, b| Some(a | b)),
    op("^", Shape::Many, |a, b| Some(a ^ b)),
    op("<<", Shape::Two, |a, b| Some(a.unbounded_shl(unsigned(b)))),
    op(">>", Shape::Two, |a, b| Some(unsigned(a).unbounded_shr(unsigned(b)) as Word)),
    op("~", Shape::One, |_, a| Some(!a)),
    op("not", Shape::One, |_, a| truth(a == 0)),
    op("!", Shape::One, |_, a| truth(a == 0)),
    op("==", Shape::Chain, |a, b| truth(a == b)),
    op("!=", Shape::Chain, |a, b| truth(a != b)),
    op("<", Shape::Chain, |a, b| truth(a < b)),
    op("<=", Shape::Chain, |a, b| truth(a <= b)),
    op(">", Shape::Chain, |a, b| truth(a > b)),
    op(">=", Shape::Chain, |a, b| truth(a >= b)),
    op("u<", Shape::Chain, |a, b| truth(unsigned(a) < unsigned(b))),
    op("u<=", Shape::Chain, |a, b| truth(unsigned(a) <= unsigned(b))),
    op("u>", Shape::Chain, |a, b| truth(unsigned(a) > unsigned(b))),
    op("u>=", Shape::Chain, |a, b| truth(unsigned(a) >= unsigned(b))),
];

impl Operator {
    pub fn named(name: &str) -> Option<&'static Self> {
        OPERATORS.iter().find(|operator| operator.name == name)
    }
}

impl Shape {
    /// The fewest and the most operands.
    pub fn counts(self) -> (usize, usize) {
        match self {
            Self::One => (1, 1),
            Self::OneOrTwo => (1, 2),
            Self::Two => (2, 2),
            Self::Many | Self::Chain => (2, usize::MAX),
        }
    }
}

pub(crate) fn unsigned(word: Word) -> u32 {
    word.cast_unsigned().into()
}

const fn op(name: &'static str, shape: Shape, apply: fn(Word, Word) -> Option<Word>) -> Operator {
    Operator { name, shape, apply }
}

fn truth(holds: bool) -> Option<Word> {
    Some(holds.into())
}
