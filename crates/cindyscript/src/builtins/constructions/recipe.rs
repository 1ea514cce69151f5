//! How an element was defined.

use cindyscript_geometry::{Element, Id, Shape};

use crate::compile::Call;
use crate::elements::{homog, matrix};
use crate::value::Value;
use crate::vm::Vm;

/// The defining elements, and then the position if those leave it open.
pub(super) fn inputs(vm: &mut Vm, id: Id) -> Value {
    let element = &vm.elements.construction[id];
    let is_open = element.is_movable() || element.type_name().starts_with("Select");
    let position = match element.shape() {
        shape @ (Shape::Point(_) | Shape::Line(_)) if is_open => homog(shape),
        Shape::Conic(conic) if is_open && !element.inputs().is_empty() => {
            Some(matrix(conic.matrix))
        }
        _ => None,
    };
    element.inputs().iter().map(|&input| vm.elements.handle(input)).chain(position).collect()
}

pub(super) fn algorithm(call: &mut Call, id: Id) -> &'static str {
    let compatibility = call.modifier::<String>("compatibility");
    let construction = &call.vm.elements.construction;
    let element = &construction[id];
    if !compatibility.is_some_and(|name| name.eq_ignore_ascii_case("cinderella")) {
        return element.type_name();
    }
    let is_selector = element.type_name().starts_with("Select");
    cinderella_name(if is_selector { &construction[element.inputs()[0]] } else { element })
}

fn cinderella_name(element: &Element) -> &'static str {
    match element.type_name() {
        "Free" => "FreePoint",
        "PointOnSegment" => "PointOnLine",
        "OtherPointOnCircle" => "PointOnCircle",
        "CenterOfConic" => "Center",
        "Perp" => "Orthogonal",
        "Para" => "Parallel",
        "AngleBisector" => "AngularBisector",
        "PolarOfLine" => "PolarLine",
        "PolarOfPoint" => "PolarPoint",
        "CircleMr" if element.appearance().pinned => "CircleByFixedRadius",
        "CircleMr" => "CircleByRadius",
        "ArcBy3" => "Arc",
        "ConicBy1p4l" => "Conic1P4L",
        "ConicBy4p1l" => "Conic4P1L",
        "ConicBy5lines" => "Conic5L",
        "ConicBy2Foci1P" => "ConicFoci",
        "ConicFromPrincipalDirections" => "ConicPrincipleDirs",
        "IntersectLC" => "IntersectionConicLine",
        "IntersectCirCir" => "IntersectionCircleCircle",
        "TrReflectionP" | "TrReflectionL" | "TrReflectionC" => "TrReflection",
        "TrTranslation" | "TrSimilarity" | "TrAffine" => "TrProjection",
        "TrInverseMoebius" => "TrInverse",
        "Button" | "ToggleButton" => "Text",
        "TrMoebius" => "TrMoebius",
        image if image.starts_with("Transform") || image.starts_with("TrMoebius") => "Transform",
        same => same,
    }
}
