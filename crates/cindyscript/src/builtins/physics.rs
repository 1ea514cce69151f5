//! Masses, springs and the simulation that moves them.

use cindyscript_geometry::Id;
use cindyscript_math::Complex;
use cindyscript_physics::{Push, Role, Tolerance, Vector};

use crate::compile::{Builtin, Call, function};
use crate::value::Value;
use crate::vm::Vm;

/// Whether the argument has a role.
macro_rules! test {
    ($name:literal, $role:ident) => {{
        fn has_role(vm: &mut Vm, id: Option<Id>) -> bool {
            vm.elements.lab.elements(Role::$role).any(|other| Some(other) == id)
        }
        function!($name, has_role(vm, value))
    }};
}

/// The elements that have a role: all of them, or those incident to the argument.
macro_rules! all {
    ($name:literal, $role:ident) => {{
        fn list(vm: &mut Vm) -> Value {
            vm.elements.handles(vm.elements.lab.elements(Role::$role))
        }
        function!($name, list(vm))
    }};
    ($name:literal, $role:ident, incident) => {{
        fn list(vm: &mut Vm, id: Option<Id>) -> Value {
            incident(vm, id, Role::$role)
        }
        function!($name, list(vm, element))
    }};
}

pub(super) const BUILTINS: &[Builtin] = &[
    all!("allmasses", Mass),
    all!("allmasses", Mass, incident),
    all!("allsprings", Spring),
    all!("allsprings", Spring, incident),
    test!("ismass", Mass),
    test!("isspring", Spring),
    test!("issun", Sun),
    test!("isbouncer", Bouncer),
    function!("simulation", Vm::simulation(vm)),
    function!("addforce", add_force(vm, mass, force)),
    function!("setforce", set_force(vm, mass, force)),
    function!("force", force(call, position)),
    function!("setsimulationspeed", set_speed(call, speed)),
    function!("setsimulationaccuracy", set_accuracy(call, parts)),
    function!("setsimulationquality", set_quality(call, level)),
];

fn incident(vm: &Vm, id: Option<Id>, role: Role) -> Value {
    let mut found = id.map_or(Vec::new(), |id| vm.elements.construction.incidences(id));
    found.retain(|&id| vm.elements.lab.elements(role).any(|other| other == id));
    vm.elements.handles(found)
}

fn add_force(vm: &mut Vm, id: Id, force: [Complex; 2]) {
    push(vm, id, |push| push.force += vector(force));
}

fn set_force(vm: &mut Vm, id: Id, force: [Complex; 2]) {
    push(vm, id, |push| *push = Push { force: vector(force), is_alone: true });
}

fn push(vm: &mut Vm, id: Id, change: impl FnOnce(&mut Push)) {
    let slot = vm.push_slot();
    if let Some(mass) = vm.elements.lab.masses_mut().iter_mut().find(|mass| mass.id == id) {
        change(&mut mass.pushes[slot]);
    }
}

/// The probe's mass, charge and radius are 1, or else 0 once any of them is given.
fn force(call: &mut Call, position: [Complex; 2]) -> [f64; 2] {
    let given = ["mass", "charge", "radius"].map(|name| call.modifier::<f64>(name));
    let body = given.map(|value| value.unwrap_or(if given == [None; 3] { 1.0 } else { 0.0 }));
    call.vm.apply_simulation();
    let elements = &call.vm.elements;
    let force = elements.lab.force_at(&elements.construction, vector(position), body);
    [force.re, force.im]
}

fn vector([x, y]: [Complex; 2]) -> Vector {
    Vector::new(x.re, y.re)
}

fn set_speed(call: &mut Call, speed: f64) {
    if call.is_in_applet("setsimulationspeed") {
        call.vm.stage().animation.speed = speed;
    }
}

/// CindyJS stores the number where its simulation never reads it.
fn set_accuracy(call: &mut Call, _parts: f64) {
    call.is_in_applet("setsimulationaccuracy");
}

fn set_quality(call: &mut Call, level: f64) {
    let known =
        Tolerance::LEVELS.into_iter().zip(0..).find(|(_, known)| f64::from(*known) == level);
    if call.is_in_applet("setsimulationquality")
        && let Some((tolerance, _)) = known
    {
        call.vm.elements.lab.tolerance = tolerance;
    }
}
