//! The traces behind moving points.

use cindyscript_geometry::Shape;

use crate::drawing::Style;
use crate::drawing::circle::position;
use crate::vm::Vm;

impl Vm {
    /// Adds this frame to each trace, and draws them. That of a hidden point is drawn too.
    pub(crate) fn draw_trails(&mut self) {
        for id in self.elements.construction.ids().to_vec() {
            let element = &self.elements.construction[id];
            let (&Shape::Point(point), look) = (element.shape(), element.appearance()) else {
                continue;
            };
            if !look.trace {
                continue;
            }
            let mut trail = self.elements.trails.remove(&id).unwrap_or_default();
            trail.follow(point, look);
            let (length, dim, size, alpha) =
                (look.trace_length, look.trace_dim, look.size, look.alpha);
            let mut style = Style::PLAIN;
            style.set_color(look.color);
            if !trail.positions.is_empty() {
                self.begin_figure(&style);
            }
            let shown = if self.is_watched() { trail.positions.len() } else { 0 };
            for (index, point) in trail.positions.iter().enumerate().take(shown) {
                // From 0 for the oldest position of a full trace, up to nearly 1.
                let youth = (length - (shown - index) as f64) / length;
                style.set_size((size * libm::pow(dim, 1.0 - youth)).clamp(0.0, 1000.0));
                style.alpha = Some(alpha * youth * youth * youth);
                self.paint(&style, |pen| pen.dot(position(point.0)));
            }
            self.elements.trails.insert(id, trail);
        }
    }
}
