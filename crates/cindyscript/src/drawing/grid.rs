//! The grids and the axes behind an applet's drawing.

use refcheck_canvas::{Call, Color, LineCap, LineJoin, Property};

use super::pen::{line_to, move_to};
use super::{Pen, Point};

/// A grid that is denser than this is no longer lines, and is left out.
const MAX_LINES: f64 = 100_000.0;

/// What lies behind an applet's drawing.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Grid {
    /// The side of a square, in units.
    pub squares: Option<f64>,
    /// The side of a triangle, in units.
    pub triangles: Option<f64>,
    /// Whether there are axes.
    pub has_axes: bool,
}

impl Pen<'_> {
    pub(crate) fn grid(&mut self, Grid { squares, triangles, has_axes }: Grid) {
        let ([[unit, _, left], [_, _, top], _], [width, height]) = (self.state.frame.0, self.size);
        let spacing = |side: Option<f64>| {
            Some(side? * unit).filter(|&pixels| pixels * MAX_LINES > width.max(height))
        };
        // An axis takes the place of the line number 0.
        let rows = |pen: &mut Self, gap: f64| {
            for (_, y) in steps((-top / gap).floor(), gap, top)
                .take_while(|&(_, y)| y < height)
                .filter(|&(index, _)| index != 0.0 || !has_axes)
            {
                pen.calls([move_to([0.0, y]), line_to([width, y])]);
            }
        };
        if let Some(gap) = spacing(squares) {
            self.begin_grid(0.1, 1.0);
            for (_, x) in steps((-left / gap).ceil(), gap, left)
                .take_while(|&(_, x)| x < width)
                .filter(|&(index, _)| index != 0.0 || !has_axes)
            {
                self.calls([move_to([x, 0.0]), line_to([x, height])]);
            }
            rows(self, gap);
            self.canvas.call(Call::Stroke);
        }
        if let Some(gap) = spacing(triangles) {
            self.begin_grid(0.1, 1.0);
            // How far a line through the origin has run sideways at the upper and the lower edge.
            let [upper, lower] = [-top, height - top].map(|rise| rise / 3f64.sqrt());
            for [upper, lower] in [[upper, lower], [-upper, -lower]] {
                for (_, x) in steps((-(left + upper.max(lower)) / gap).ceil(), gap, left)
                    .take_while(|&(_, x)| x + upper.min(lower) < width)
                {
                    self.calls([move_to([x + upper, 0.0]), line_to([x + lower, height])]);
                }
            }
            rows(self, gap * (0.5 * 3f64.sqrt()));
            self.canvas.call(Call::Stroke);
        }
        if has_axes {
            self.axes([left, top]);
        }
    }

    fn axes(&mut self, [x, y]: Point) {
        let [width, height] = self.size;
        self.begin_grid(0.2, 3.0);
        self.canvas.set(Property::LineJoin(LineJoin::Miter));
        self.canvas.set(Property::MiterLimit(10.0));
        self.calls([Call::BeginPath, move_to([0.0, y]), line_to([width - 6.0, y])]);
        self.calls([move_to([width - 13.0, y - 5.0]), line_to([width - 3.0, y])]);
        self.calls([line_to([width - 13.0, y + 5.0]), move_to([x, height]), line_to([x, 6.0])]);
        self.calls([move_to([x - 5.0, 13.0]), line_to([x, 3.0]), line_to([x + 5.0, 13.0])]);
        self.canvas.call(Call::Stroke);
    }

    fn begin_grid(&mut self, opacity: f64, width: f64) {
        self.canvas.call(Call::BeginPath);
        self.canvas.set(Property::StrokeStyle(Color::Rgba([0.0; 3], opacity)));
        self.set_width(width);
        self.canvas.set(Property::LineCap(LineCap::Butt));
    }
}

/// The numbers of the lines from `first` on, with their pixels.
fn steps(first: f64, gap: f64, origin: f64) -> impl Iterator<Item = (f64, f64)> {
    let numbers = (0..3 * MAX_LINES as u32).map(move |step| first + f64::from(step));
    numbers.map(move |number| (number, number * gap + origin))
}
