//! Calls of kernels.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8};

use super::builder::Emitter;
use super::state::{Entry, Typed};
use crate::kernel::{Kernel, Parts};
use crate::kinds::Shape;

impl Emitter<'_> {
    /// Replaces the operands by the result of the first of the step's kernels that fits them.
    pub(super) fn call_kernel(&mut self, arity: usize) -> Option<()> {
        let base = self.state.stack.len() - arity;
        let fits = |kernel: &&Kernel| {
            kernel.takes.len() == arity
                && kernel.takes.iter().zip(&self.state.stack[base..]).all(takes)
                && self.gives(kernel.gives.kinds())
        };
        let (kernel, mut parts) = (self.step().kernels.iter().find(fits)?, Vec::new());
        for (position, shape) in (base..).zip(kernel.takes) {
            let end = parts.len() + shape.parts();
            parts.extend(self.view(position)?.parts);
            parts.resize_with(end, || self.float(0.0));
            if kernel.needs_plain_lists && !matches!(self.state.stack[position], Entry::Typed(_)) {
                let [list, _] = self.words(position);
                let attachments = self.attachments(list);
                self.guard_word(attachments, IntCC::Equal, 0);
            }
        }
        self.make_room_to_spill(size_of::<Parts>() / 8);
        self.spill_words(&parts);
        let (function, numbers) = (kernel.function as *const (), self.pointer(self.spill()));
        let has_shape = self.call(function.expose_provenance(), &[numbers], I8);
        self.guard(has_shape);
        let parts: Vec<_> = (0..kernel.gives.parts() as i32)
            .map(|index| self.load(F64, self.spill().plus(8 * index)))
            .collect();
        let result = match kernel.gives {
            Shape::Boolean => Typed::boolean(self.compare(parts[0], FloatCC::GreaterThan, 0.0)),
            Shape::Complex => self.number([parts[0], parts[1]]),
            Shape::Grid(grid) => self.grid(grid, &parts),
            shape => Typed::new(shape, &parts),
        };
        self.give(arity, result)
    }
}

fn takes((&wanted, entry): (&Shape, &Entry)) -> bool {
    let found = match entry {
        Entry::Typed(typed) => Some(typed.shape),
        _ => entry.seen().grid().map(Shape::Grid),
    };
    match (wanted, found) {
        (Shape::Real | Shape::Complex, Some(Shape::Real | Shape::Angle)) => true,
        _ => found == Some(wanted),
    }
}
