//! The mouse, the keyboard, the animation and timers.

use std::rc::Rc;

use crate::compile::{Builtin, Call, Eval, Form, Use, function};
use crate::value::Value;
use crate::vm::{Code, Vm};

/// A function of no arguments that only an applet has something to do for.
macro_rules! control {
    ($name:literal, $action:path) => {
        Builtin::form($name, 0, |form| {
            form.finish_effect(|call| {
                if call.is_in_applet($name) {
                    $action(call.vm);
                }
            })
        })
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    function!("mouse", mouse(call)),
    function!("mover", mover(vm)),
    function!("elementsatmouse", elements_at_mouse(vm)),
    function!("multiid", finger()),
    function!("multiidlist", fingers(vm)),
    function!("key", key(vm)),
    function!("keycode", key_code(vm)),
    control!("playanimation", Vm::play),
    control!("pauseanimation", Vm::pause),
    control!("stopanimation", Vm::stop),
    function!("simulationtime", Vm::simulation_time(vm)),
    Builtin::form("settimeout", 2, set_timeout),
];

impl Call<'_> {
    /// If not, it says once that the function `name` is not available.
    pub(super) fn is_in_applet(&mut self, name: &'static str) -> bool {
        let is_in_applet = self.vm.stage().clock.is_some();
        if !is_in_applet {
            self.unavailable(name);
        }
        is_in_applet
    }
}

/// The mouse is the finger number 0 while its button is down.
fn mouse(call: &mut Call) -> Option<[f64; 2]> {
    let finger = call.modifier::<Value>("id");
    let input = &call.vm.stage().input;
    let is_meant = finger.is_none_or(|id| input.is_touching && id.to_f64() == Some(0.0));
    is_meant.then_some(input.pointer)
}

fn mover(vm: &mut Vm) -> Option<Value> {
    vm.stage().input.grip.map(|grip| vm.elements.handle(grip.id))
}

fn elements_at_mouse(vm: &mut Vm) -> Value {
    let pointer = vm.stage().input.pointer;
    vm.elements.handles(vm.elements.construction.elements_at(pointer))
}

fn finger() -> f64 {
    0.0
}

fn fingers(vm: &mut Vm) -> Value {
    vm.stage().input.is_touching.then(finger).into_iter().collect()
}

fn key(vm: &mut Vm) -> String {
    vm.stage().input.key.clone()
}

fn key_code(vm: &mut Vm) -> f64 {
    vm.stage().input.key_code.into()
}

fn set_timeout(mut form: Form) -> Code {
    let delay = form.arg(0);
    let body = Rc::new(form.compiler.code(form.syntax.args[1], Use::Effect));
    form.finish_effect(move |call| {
        if call.is_in_applet("settimeout")
            && let Some(seconds) = delay.eval(call.vm).as_number()
        {
            call.vm.set_timeout(seconds.re * 1000.0, Rc::clone(&body));
        }
    })
}
