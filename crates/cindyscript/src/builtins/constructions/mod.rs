//! Finding, testing, moving and describing the elements of a construction.

mod attributes;
mod create;
mod recipe;

use cindyscript_geometry::{Conic, Element, Id, Kind, Shape};

use crate::compile::{Builtin, Call, function};
use crate::elements::homog;
use crate::ops::convert::{FromValue, Plain};
use crate::value::{Usage, Value};
use crate::vm::Vm;

/// The element that an argument is, and the test that it has to pass.
macro_rules! test {
    ($name:literal, $test:expr) => {{
        fn passes(vm: &mut Vm, id: Option<Id>) -> bool {
            id.is_some_and(|id| $test(&vm.elements.construction[id]))
        }
        function!($name, passes(vm, value))
    }};
}

/// The elements that pass a test: all of them, or those incident to the argument.
macro_rules! all {
    ($name:literal, $test:expr) => {{
        fn list(vm: &mut Vm) -> Value {
            passing(vm, vm.elements.construction.ids(), $test)
        }
        function!($name, list(vm))
    }};
    ($name:literal, $test:expr, incident) => {{
        fn list(vm: &mut Vm, id: Option<Id>) -> Value {
            passing(vm, &id.map_or(Vec::new(), |id| vm.elements.construction.incidences(id)), $test)
        }
        function!($name, list(vm, element))
    }};
}

pub(super) const BUILTINS: &[Builtin] = &[
    function!("element", element(vm, name)),
    function!("moveto", move_to(vm, element, position)),
    function!("continuefromhere", continue_from_here(vm)),
    function!("createpoint", create::point(call, name, position)),
    function!("create", create::named(call, names, type_name, inputs)),
    function!("create", create::unnamed(call, type_name, inputs)),
    function!("removeelement", remove(call, element)),
    function!("inputs", recipe::inputs(vm, element)),
    function!("algorithm", recipe::algorithm(call, element)),
    function!("inspect", attributes::names(vm, element)),
    function!("inspect", attributes::inspect(vm, element, name)),
    function!("inspect", attributes::set_inspected(vm, element, name, value)),
    function!("attribute", attributes::user_attribute(vm, element, name)),
    function!("attribute", attributes::set_user_attribute(vm, element, name, value)),
    function!("geotype", geotype(vm, value)),
    all!("incidences", any, incident),
    all!("allelements", any),
    all!("allelements", any, incident),
    all!("allpoints", is_point),
    all!("allpoints", is_point, incident),
    all!("alllines", is_straight),
    all!("alllines", is_straight, incident),
    all!("allsegments", is_segment),
    all!("allsegments", is_segment, incident),
    all!("allconics", is_conic),
    all!("allconics", is_conic, incident),
    all!("allcircles", is_circle),
    all!("allcircles", is_circle, incident),
    test!("isgeometric", any),
    test!("ispoint", is_point),
    test!("isline", is_line),
    test!("isconic", is_conic),
    test!("iscircle", is_circle),
    test!("isselected", is_selected),
];

impl FromValue<'_> for Id {
    fn from_value(value: &mut Value, vm: &Vm) -> Option<Self> {
        vm.elements.id_of(value.as_element()?)
    }
}

fn element(vm: &mut Vm, name: String) -> Option<Value> {
    vm.elements.named(&name)
}

fn move_to(vm: &mut Vm, id: Id, Plain(position): Plain) {
    let is_euclidean = position.items().is_some_and(|items| items.len() == 2);
    vm.elements.write(&vm.watch, id, if is_euclidean { "xy" } else { "homog" }, position);
}

fn continue_from_here(vm: &mut Vm) {
    vm.elements.construction.continue_from_here();
}

fn remove(call: &mut Call, id: Option<Id>) {
    match id {
        Some(id) => call.vm.elements.remove(id),
        None => call.warn("argument of removeelement is undefined or not of type <geo>"),
    }
}

fn geotype(vm: &mut Vm, value: Value) -> &'static str {
    let of_element = value.as_element().and_then(|element| homog(vm.elements.shape_of(element)?));
    let value = of_element.unwrap_or(value);
    match value
        .as_list()
        .filter(|list| list.is_number_vector())
        .map(|list| (list.len(), list.usage))
    {
        Some((2, _) | (3, Some(Usage::Point))) => "Point",
        Some((3, Some(Usage::Line))) => "Line",
        _ => "None",
    }
}

fn passing(vm: &Vm, ids: &[Id], test: fn(&Element) -> bool) -> Value {
    vm.elements.handles(ids.iter().copied().filter(|&id| test(&vm.elements.construction[id])))
}

fn any(_: &Element) -> bool {
    true
}

fn is_point(element: &Element) -> bool {
    element.kind() == Kind::Point
}

fn is_line(element: &Element) -> bool {
    element.kind() == Kind::Line
}

fn is_segment(element: &Element) -> bool {
    element.kind() == Kind::Segment
}

fn is_straight(element: &Element) -> bool {
    is_line(element) || is_segment(element)
}

fn is_conic(element: &Element) -> bool {
    element.kind() == Kind::Conic
}

fn is_circle(element: &Element) -> bool {
    matches!(element.shape(), Shape::Conic(Conic { is_circle: true, .. }))
}

fn is_selected(element: &Element) -> bool {
    element.appearance().selected
}
