//! Makes units, keeps them, and starts them.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::take;
use std::rc::Rc;

use cindyscript_native::{Backend, Op};

use super::gate::Gate;
use super::lower::{Root, lower};
use super::runtime::layout;
use super::unit::{Unit, Workshop};
use crate::value::Value;
use crate::vm::{Function, Heat, Jit, Vm};

/// Owns the units. They refer to functions, whose loops refer back to units.
#[derive(Default)]
struct Tier {
    workshop: Option<Rc<Workshop>>,
    units: Vec<Rc<Unit>>,
}

/// A long session forgets all its units now and then, since those of ended scripts are among them.
const MAX_UNITS: usize = 500;

/// Runs the body of a function whose parameters are bound.
pub(super) fn run_function(vm: &mut Vm, function: &Rc<Function>) -> Value {
    let Some(unit) = unit(vm, &function.heat, Root::Function(function)) else {
        return (function.body)(vm);
    };
    // Of two parameters with one name, the last has the value.
    let parameters = function.parameters.iter().rev();
    let mut arguments: smallvec::SmallVec<[Value; 4]> =
        parameters.map(|parameter| parameter.value.replace(Value::UNDEFINED)).collect();
    arguments.reverse();
    start(vm, &unit, &mut arguments)
}

/// Takes the values and gives the result, unless closures must do the work.
#[inline]
pub(super) fn run(vm: &mut Vm, heat: &Heat, root: Root, values: &mut [Value]) -> Option<Value> {
    unit(vm, heat, root).map(|unit| start(vm, &unit, values))
}

/// Calls a function from a unit, inside of its frame.
fn call(vm: &mut Vm, function: &Rc<Function>, arguments: &mut [Value]) -> Value {
    let is_hot = function.heat.warm(&vm.tiering, 1);
    let hot = is_hot.then(|| run(vm, &function.heat, Root::Function(function), arguments));
    hot.flatten().unwrap_or_else(|| {
        let parameters = function.parameters.iter().zip(arguments);
        parameters.for_each(|(parameter, value)| vm.shadow(parameter, take(value)));
        (function.body)(vm)
    })
}

#[inline]
fn start(vm: &mut Vm, unit: &Unit, values: &mut [Value]) -> Value {
    let running = &unit.workshop.running;
    running.set(running.get() + 1);
    vm.tiering.stop = vm.watch.stop.as_ptr().expose_provenance();
    vm.finally(|vm| unit.run(vm, values), |_| running.set(running.get() - 1))
}

#[inline]
fn unit(vm: &mut Vm, heat: &Heat, root: Root) -> Option<Rc<Unit>> {
    if !vm.has_room_to_inline() {
        return None;
    }
    let known =
        heat.unit.borrow().as_ref().and_then(|unit| unit.upgrade()?.downcast::<Unit>().ok());
    known.filter(|unit| !unit.is_stale(vm)).or_else(|| new_unit(vm, heat, root))
}

#[cold]
#[inline(never)]
fn new_unit(vm: &mut Vm, heat: &Heat, root: Root) -> Option<Rc<Unit>> {
    // What is redefined again and again waits ever longer.
    if heat.unit.take().is_some() && (vm.tiering.mode() != Jit::Always || heat.lowerings.get() > 8)
    {
        heat.cool(1 << heat.lowerings.get().min(30));
        return None;
    }
    let Some(workshop) = workshop(vm) else {
        vm.tiering.set_mode(Jit::Off);
        return None;
    };
    forget_stale_units(vm, &workshop);
    heat.lowerings.set(heat.lowerings.get() + 1);
    let Some((program, tasks)) = lower(vm, root, call) else {
        heat.cool(16 << heat.lowerings.get().min(30));
        return None;
    };
    let headers =
        program.steps.iter().enumerate().filter(|(_, step)| matches!(step.op, Op::Header { .. }));
    let start = (!matches!(root, Root::Loop(..))).then_some(None);
    let gates =
        start.into_iter().chain(headers.map(|(at, _)| Some(at))).map(|at| (at, Gate::default()));
    let unit = Rc::new(Unit {
        gates: gates.collect(),
        program,
        tasks,
        function: if let Root::Function(function) = root {
            Some(Rc::clone(function))
        } else {
            None
        },
        epoch: vm.tiering.epoch.get(),
        workshop,
        lessons: Cell::new(0),
        retired: RefCell::default(),
        spare_stack: Cell::default(),
    });
    heat.unit.replace(Some(Rc::downgrade(&(Rc::clone(&unit) as Rc<dyn Any>))));
    vm.extensions.get_mut::<Tier>().units.push(Rc::clone(&unit));
    Some(unit)
}

fn workshop(vm: &mut Vm) -> Option<Rc<Workshop>> {
    let workshop = &mut vm.extensions.get_mut::<Tier>().workshop;
    if workshop.is_none() {
        let (backend, layout) = (RefCell::new(Backend::new()?), layout()?);
        *workshop = Some(Rc::new(Workshop { backend, layout, running: Cell::new(0) }));
    }
    workshop.clone()
}

/// No new unit may call the code of an old one, which may still be running.
fn forget_stale_units(vm: &mut Vm, workshop: &Workshop) {
    let (epoch, is_idle) = (vm.tiering.epoch.clone(), workshop.running.get() == 0);
    let units = &mut vm.extensions.get_mut::<Tier>().units;
    if is_idle && units.len() >= MAX_UNITS {
        epoch.advance();
    }
    let stale = units.iter().filter(|unit| unit.epoch != epoch.get());
    stale.filter_map(|unit| unit.function.as_ref()).for_each(|function| function.heat.entry.set(0));
    if is_idle {
        units.retain(|unit| unit.epoch == epoch.get());
    }
}
