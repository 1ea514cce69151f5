//! What machine code asks of a unit.
#![allow(unsafe_code)]

use std::mem::offset_of;

use cindyscript_native::{Departure, Grid, Layout, Locals, Program, Runtime};

use super::unit::Unit;
use crate::limits::{MAX_LIST_LENGTH, Watch};
use crate::value::{ObjectLayout, Value};
use crate::vm::Vm;

// SAFETY: `Value` is two such words, and `layout` has its offsets from the compiler or from checked
// samples. A unit's tasks own all that its steps have addresses of. `Task::perform_openly` and
// `Unit::try_step` ask only for the step's bindings and place. Lowering makes a task an attempt only if
// it runs no script's code, and the tier frees no unit while any is running.
unsafe impl Runtime for Unit {
    type Machine = Vm;
    type Value = Value;

    fn layout(&self) -> &Layout {
        &self.workshop.layout
    }

    #[inline]
    fn program(&self) -> &Program {
        &self.program
    }

    #[inline]
    fn attempt(
        &self,
        vm: &mut Vm,
        step: usize,
        locals: Locals<Value>,
        operands: &mut [Value],
    ) -> Option<Value> {
        self.try_step(vm, step, locals, operands)
    }

    #[inline]
    fn open(
        &self,
        vm: &mut Vm,
        step: usize,
        locals: Locals<Value>,
        operands: &mut [Value],
    ) -> Value {
        self.tasks[step].perform_openly(vm, false, locals, operands)
    }

    #[inline]
    fn is_current(&self, vm: &Vm) -> bool {
        !self.is_stale(vm)
    }

    fn resume(&self, vm: &mut Vm, departure: Departure, stack: Vec<Value>) -> Value {
        self.finish(vm, departure, stack)
    }

    fn blame(&self, vm: &mut Vm, step: usize) {
        vm.note_abort(&self.tasks[step].surroundings.calls);
    }

    #[inline(always)]
    fn pack(grid: Grid, numbers: &[f64]) -> Value {
        #[inline(always)]
        fn list<T: Into<Value>>(length: u32, item: impl Fn(usize) -> T) -> Value {
            match length {
                2 => [item(0), item(1)].into(),
                3 => [item(0), item(1), item(2)].into(),
                _ => [item(0), item(1), item(2), item(3)].into(),
            }
        }
        let row = |row: usize| list(grid.columns, |k| numbers[row * grid.columns as usize + k]);
        if grid.rows == 0 { row(0) } else { list(grid.rows, row) }
    }

    #[inline]
    fn prepare_assignment(value: &Value) {
        value.unmark();
    }
}

pub(super) fn layout() -> Option<Layout> {
    let objects = ObjectLayout::find()?;
    let [depth, calls, call_room] = Vm::CALL_FIELDS.map(|offset| offset as i32);
    Some(Layout {
        count: ObjectLayout::COUNT,
        list: objects.list,
        usage: objects.usage,
        no_usage: objects.no_usage,
        label: objects.label,
        longest_list: MAX_LIST_LENGTH,
        text: objects.text,
        record_kind: objects.record_kind,
        entries: objects.entries,
        entry_count: objects.entry_count,
        entry_size: objects.entry_size,
        entry_key: objects.entry_key,
        entry_value: objects.entry_value,
        stop: offset_of!(Vm, tiering.stop) as i32,
        stack_floor: (offset_of!(Vm, watch) + Watch::FLOOR) as i32,
        depth,
        calls,
        call_room,
    })
}
