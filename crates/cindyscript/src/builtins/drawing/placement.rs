//! Where on the screen an image lies, given its anchor points and a call's modifiers.

use cindyscript_math::Complex;
use refcheck_canvas::{Call as CanvasCall, Image};

use crate::compile::Call;
use crate::drawing::{Frame, Point};
use crate::value::Value;

/// At one anchor, so many pixels of an image make a unit.
const PIXELS_PER_UNIT: f64 = 72.0;

/// The changes to the canvas's transformation, and where the image is drawn after them.
pub(super) struct Placement {
    steps: Vec<Step>,
    pub(super) corner: Point,
}

#[derive(Clone, Copy)]
enum Step {
    Translate(Point),
    Scale(Point),
    Rotate(f64),
    Transform(Frame),
}

impl Placement {
    /// `size` is that of the image, and there are one to four `anchors`.
    pub(super) fn new(call: &mut Call, anchors: &[Point], size: Point) -> Self {
        let flip = ["flipx", "flipy"]
            .map(|name| if call.modifier(name) == Some(true) { -1.0 } else { 1.0 });
        match *anchors {
            [anchor] => Self::around(call, anchor, size, flip),
            _ => Self::spanning(call, anchors, size, flip),
        }
    }

    /// The canvas's calls. They leave out the perspective that four anchors give.
    pub(super) fn calls(&self) -> impl Iterator<Item = CanvasCall<'static>> {
        self.steps.iter().map(|step| match *step {
            Step::Translate([x, y]) => CanvasCall::Translate(x, y),
            Step::Scale([x, y]) => CanvasCall::Scale(x, y),
            Step::Rotate(angle) => CanvasCall::Rotate(angle),
            Step::Transform(frame) => CanvasCall::Transform(frame.canvas_matrix()),
        })
    }

    /// Takes the image's pixels to the screen's.
    pub(super) fn to_screen(&self) -> Frame {
        self.steps.iter().rfold(Frame::translation(self.corner), |inner, step| {
            let outer = match *step {
                Step::Translate(offset) => Frame::translation(offset),
                Step::Scale(factors) => Frame::scaling(factors),
                Step::Rotate(angle) => Frame::rotation(angle),
                Step::Transform(frame) => frame,
            };
            outer * inner
        })
    }

    fn around(call: &mut Call, anchor: Point, size: Point, flip: Point) -> Self {
        let (frame, initial) = (call.vm.graphics().state.frame, call.vm.graphics().initial.frame);
        let both = call.modifier::<Value>("scale").unwrap_or_default();
        let both = both
            .reals()
            .or_else(|| both.as_number().map(|factor| [factor.re; 2]))
            .unwrap_or([1.0; 2]);
        let scale = [
            call.modifier("scalex").unwrap_or(both[0]),
            call.modifier("scaley").unwrap_or(both[1]),
        ];
        let angle = call.modifier("rotation").or_else(|| call.modifier("angle")).unwrap_or(0.0);
        let x_axis = |frame: Frame| Complex::new(frame.0[0][0], frame.0[1][0]);
        let turn = |axis: Complex| libm::atan2(axis.re, axis.im);
        // As in CindyJS, `scale` counts twice: in the unit, and against the initial frame.
        let zoom = frame.unit() / PIXELS_PER_UNIT * frame.unit() / initial.unit();
        let corner @ [x, y] = frame.apply(anchor);
        let [right, up] = reference(call, "", size, size.map(|length| length / 2.0));
        let steps = vec![
            Step::Translate(corner),
            Step::Scale([0, 1].map(|k| scale[k] * flip[k] * zoom)),
            Step::Rotate(angle + turn(x_axis(initial)) - turn(x_axis(frame))),
            Step::Translate([-x, -y]),
            Step::Translate([-right, up - size[1]]),
        ];
        Self { steps, corner }
    }

    fn spanning(
        call: &mut Call,
        anchors: &[Point],
        size @ [width, height]: Point,
        flip: Point,
    ) -> Self {
        let aspect = call.modifier("aspect").unwrap_or(if anchors.len() == 2 {
            height / width
        } else {
            1.0
        });
        let third = if anchors.len() == 3 { [0.0, height / aspect] } else { size };
        let corners = [("1", [0.0; 2]), ("2", [width, 0.0]), ("3", third), ("4", [0.0, height])];
        let in_units = |&(number, corner): &(&str, Point)| {
            let [x, y] = reference(call, number, size, corner);
            [x / width, y / height * aspect]
        };
        let references: Vec<_> = corners.iter().take(anchors.len()).map(in_units).collect();
        let to_script = Frame::basis(anchors) * Frame::basis(&references).inverse();
        let steps = vec![
            Step::Transform(call.vm.graphics().state.frame * to_script),
            Step::Scale([1.0 / width, -1.0 / height * aspect]),
            Step::Translate([width / 2.0, -height / 2.0]),
            Step::Scale(flip),
            Step::Translate([-width / 2.0, height / 2.0]),
            Step::Translate([0.0, -height]),
        ];
        Self { steps, corner: [0.0; 2] }
    }
}

/// The pixel, counted from the lower left, that the modifiers `ref`, `refx` and `refy` with this
/// `number` put at an anchor.
fn reference(call: &mut Call, number: &str, size: Point, default: Point) -> Point {
    let both = call.modifier::<Value>(&format!("ref{number}")).unwrap_or_default();
    [0, 1].map(|axis| {
        let letter =
            both.as_text().and_then(|text| text.get(axis)).map(|unit| call.vm.character(*unit));
        let own = call.modifier::<Value>(&format!("ref{}{number}", ["x", "y"][axis]));
        let given = own.or(letter).or_else(|| both.items()?.get(axis).cloned());
        given.and_then(|given| distance(&given, size[axis])).unwrap_or(default[axis])
    })
}

fn distance(given: &Value, length: f64) -> Option<f64> {
    let Some(text) = given.to_text() else { return given.as_number().map(|pixels| pixels.re) };
    let fraction = match text.as_str() {
        "l" | "b" => 0.0,
        "c" => 0.5,
        "r" | "t" => 1.0,
        percent => percent.strip_suffix('%')?.trim().parse::<f64>().ok()? / 100.0,
    };
    Some(fraction * length)
}

impl Call<'_> {
    pub(super) fn image(&mut self, name: &str) -> Option<Image> {
        let image = self.vm.graphics().images.get(name).cloned();
        if image.is_none() {
            self.advise(&format!("There is no image called {name}"));
        }
        image
    }
}

pub(super) fn size_of(image: &Image) -> Point {
    [image.width(), image.height()].map(f64::from)
}
