//! The canvas: its size, its coordinates and its grid.

use cindyscript::player::{Grid, View};
use cindyscript_geometry::Snap;
use serde_json::{Value, json};

use crate::config::{is_truthy, number, tag};
use crate::html::Tag;

const DEFAULT_SIZE: [f64; 2] = [640.0, 480.0];
const UNIT: f64 = 25.0;
const SIDES: [&str; 2] = ["width", "height"];

#[derive(Clone, Copy)]
pub(crate) struct Port {
    pub view: View,
    /// How many pixels of the view make one of the page.
    pub virtual_pixels: f64,
    pub grid: Grid,
    pub snap: Option<Snap>,
}

impl Port {
    /// `size` and `visible` take the place of what the configuration says.
    pub fn new(
        config: &Value,
        tags: &[Tag],
        size: Option<(u32, u32)>,
        visible: Option<[f64; 4]>,
    ) -> Self {
        let port = &config["ports"][0];
        let page_size = size.map_or_else(|| page_size(config, tags), |(w, h)| [w.into(), h.into()]);
        let [across, down] = [("virtualwidth", 0), ("virtualheight", 1)]
            .map(|(key, axis)| number(&port[key]).unwrap_or(0.0) / page_size[axis]);
        let virtual_pixels = Some(across.max(down)).filter(|ratio| *ratio > 0.0).unwrap_or(1.0);
        let shown = visible.map(|rectangle| json!([{"visibleRect": rectangle}]));
        let transform = shown.as_ref().or(port.get("transform")).unwrap_or(&config["transform"]);
        let view = view(page_size.map(|length| length * virtual_pixels), transform);

        let side = |value: &Value| value.as_f64().filter(|side| *side > 0.0);
        let mut grid = Grid::default();
        grid.squares = side(&config["grid"]).or(side(&port["grid"]));
        (grid.triangles, grid.has_axes) = (side(&port["tgrid"]), is_truthy(&port["axes"]));
        let reach =
            config["snapdistance"].as_f64().or(port["snapdistance"].as_f64()).unwrap_or(0.2);
        let snaps = is_truthy(&config["snap"]) || is_truthy(&port["snap"]);
        let snap = grid.squares.filter(|_| snaps).map(|spacing| Snap { spacing, reach });
        Self { view, virtual_pixels, grid, snap }
    }

    /// A view with nothing behind it.
    pub fn plain(view: View) -> Self {
        Self { view, virtual_pixels: 1.0, grid: Grid::default(), snap: None }
    }

    /// The place that the mouse reports when it is put at `place`. They differ by the rounding on
    /// the way through a pixel, which a script can tell with `floor`.
    pub fn pointer_at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let View { unit, origin: [left, top], .. } = self.view;
        let through_page =
            |pixel: f64| (pixel * self.virtual_pixels.recip() - 0.5 + 0.5) * self.virtual_pixels;
        let [right, down] =
            [through_page(x * unit + left) - left, through_page(top - y * unit) - top];
        [right * unit / (unit * unit), -(down * unit) / (unit * unit)]
    }
}

fn page_size(config: &Value, tags: &[Tag]) -> [f64; 2] {
    let port = &config["ports"][0];
    if port["fill"] == "window" || port["fill"] == "parent" {
        return DEFAULT_SIZE;
    }
    let names = [&port["element"], &port["id"], &config["canvas"], &config["canvasname"]];
    let element = names.into_iter().find_map(|name| tag(tags, name));
    [0, 1].map(|axis| {
        let length = if SIDES.iter().all(|side| is_truthy(&port[side])) {
            number(&port[SIDES[axis]])
        } else {
            element.and_then(|element| own_length(element, SIDES[axis]))
        };
        length
            .filter(|length| length.is_finite() && *length >= 0.0)
            .map_or(DEFAULT_SIZE[axis], f64::round)
    })
}

/// A length in the `style` attribute counts, if it is in pixels. Without one, a canvas's own does.
fn own_length(element: &Tag, side: &str) -> Option<f64> {
    match element.style(side) {
        Some(length) => length.strip_suffix("px")?.parse().ok(),
        None if element.name == "canvas" => element.attribute(side).parse().ok(),
        None => None,
    }
}

fn view(size @ [width, height]: [f64; 2], transform: &Value) -> View {
    // The origin counts from the lower left here.
    let (mut unit, mut origin, mut detail) = (UNIT, [250.5; 2], 1.0);
    let steps = transform.as_array().into_iter().flatten();
    for (name, value) in steps.filter_map(|step| step.as_object()?.iter().next()) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| number(&value[index]).unwrap_or(f64::NAN));
        match name.as_str() {
            "scale" => {
                detail = number(value).unwrap_or(f64::NAN);
                unit *= detail;
            }
            "translate" => origin = [unit * a + origin[0], unit * b + origin[1]],
            "scaleAndOrigin" => (unit, origin, detail) = (a, [b, c], a / UNIT),
            "visibleRect" => {
                detail = 1.0;
                let is_narrow = width * (b - d) < height * (c - a);
                unit = if is_narrow { width / (c - a) } else { height / (b - d) };
                origin = [(width - unit * (a + c)) / 2.0, (height - unit * (b + d)) / 2.0];
            }
            _ => {}
        }
    }
    View { size, unit, origin: [origin[0], height - origin[1]], detail }
}
