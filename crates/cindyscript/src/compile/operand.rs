//! Operands: expressions as their users hold them.

use std::rc::Rc;

use crate::diagnostic::Site;
use crate::value::{Slot, Value};
use crate::vm::{Code, Variable, Vm};

pub(crate) trait Eval: 'static {
    fn eval(&self, vm: &mut Vm) -> Value;

    /// The cell, if this is a mere variable or literal.
    #[inline(always)]
    fn cell(&self) -> Option<&Slot> {
        None
    }
}

pub(crate) enum Operand {
    Cell(Cell),
    /// `variable + number` or `variable - number`, as in most indices and recursive calls. The code
    /// does the same for any value.
    Shifted(Rc<Variable>, f64, Code),
    Code(Code),
}

/// A variable, or a literal in a variable that has no name.
pub(crate) struct Cell {
    pub(super) variable: Rc<Variable>,
    site: Site,
}

/// Expands `body` once for each combination of the named operands' kinds.
macro_rules! specialize {
    (=> $body:expr) => { $body };
    ($operand:ident $(, $rest:ident)* => $body:expr) => {
        match $operand {
            $crate::compile::Operand::Cell($operand) => specialize!($($rest),* => $body),
            $crate::compile::Operand::Shifted(_, _, $operand)
            | $crate::compile::Operand::Code($operand) => specialize!($($rest),* => $body),
        }
    };
}
pub(crate) use specialize;

impl Operand {
    pub(super) fn constant(value: Value, site: Site) -> Self {
        let variable = Variable::new("");
        variable.set(value);
        Self::variable(Rc::new(variable), site)
    }

    pub(super) fn variable(variable: Rc<Variable>, site: Site) -> Self {
        Self::Cell(Cell { variable, site })
    }

    pub(super) fn cell_variable(&self) -> Option<Rc<Variable>> {
        if let Self::Cell(cell) = self { Some(Rc::clone(&cell.variable)) } else { None }
    }

    /// A variable and a number whose sum is the value, whenever that variable holds a real.
    pub(super) fn plain_real(&self) -> Option<(Rc<Variable>, f64)> {
        match self {
            Self::Cell(cell) => Some((Rc::clone(&cell.variable), 0.0)),
            Self::Shifted(variable, amount, _) => Some((Rc::clone(variable), *amount)),
            Self::Code(_) => None,
        }
    }

    /// The value, if it is there without running anything.
    #[inline]
    pub(super) fn peek(&self) -> Option<Value> {
        match self {
            Self::Cell(cell) => cell.variable.value.get_ready(),
            Self::Shifted(..) | Self::Code(_) => None,
        }
    }
}

impl From<Operand> for Code {
    fn from(operand: Operand) -> Self {
        match operand {
            Operand::Shifted(.., code) | Operand::Code(code) => code,
            Operand::Cell(cell) => Box::new(move |vm| cell.eval(vm)),
        }
    }
}

impl Eval for Operand {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm) -> Value {
        match self {
            Self::Cell(cell) => cell.eval(vm),
            Self::Shifted(variable, amount, code) => variable
                .value
                .scalar()
                .as_real()
                .map_or_else(|| code(vm), |x| Value::real(x + amount)),
            Self::Code(code) => code(vm),
        }
    }
}

impl Eval for Code {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm) -> Value {
        self(vm)
    }
}

impl Eval for Cell {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm) -> Value {
        self.variable.value.get_ready().unwrap_or_else(|| self.eval_unready(vm))
    }

    #[inline(always)]
    fn cell(&self) -> Option<&Slot> {
        Some(&self.variable.value)
    }
}

impl Cell {
    #[cold]
    #[inline(never)]
    fn eval_unready(&self, vm: &mut Vm) -> Value {
        let variable = &self.variable;
        if variable.is_set() {
            return vm.force(variable.value.get());
        }
        let element = vm.elements.named(&variable.name);
        if element.is_none() && !variable.warned.replace(true) {
            vm.warn(
                &self.site,
                &format!("Warning: Accessing undefined variable: {}", variable.name),
            );
        }
        element.into()
    }
}
