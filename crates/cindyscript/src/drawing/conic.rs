//! Conics, as chains of parabolas.
//!
//! A walk around the screen's edges finds the points between which the curve is visible. Each such
//! arc is then halved until a parabola with the same end tangents is close enough.

use cindyscript_geometry::{Mat3, Vec3};
use cindyscript_math::matrix::small::{self, Matrix3};
use refcheck_canvas::Call;

use super::circle::squared_distance;
use super::frame::lerp;
use super::pen::{line_to, move_to};
use super::{Pen, Point};

/// The square of the distance in pixels by which a parabola may miss the curve.
const TOLERANCE: f64 = 0.04;
const MAX_HALVINGS: u32 = 10;

/// `square·(x², y²) + mixed·xy + linear·(x, y) + constant = 0`, in pixels. It is negative inside.
struct Curve {
    square: [f64; 2],
    mixed: f64,
    linear: [f64; 2],
    constant: f64,
    /// Takes a line to its pole.
    dual: [[f64; 3]; 3],
}

/// A point of the curve on the way around the screen.
#[derive(Clone, Copy)]
struct Stop {
    point: Point,
    /// If not, it is where an ellipse comes closest to an edge.
    is_on_edge: bool,
}

impl Pen<'_> {
    pub(crate) fn conic(&mut self, matrix: Matrix3) {
        let margin = self.line_size();
        if margin == 0.0 {
            return;
        }
        self.set_line_style();
        let screen = [[-margin; 2], self.size.map(|edge| edge + margin)];
        let Some(curve) = Curve::new(matrix, self.state.frame.for_equations()) else { return };
        let Some(stops) = curve.stops(screen).filter(|stops| !stops.is_empty()) else { return };
        let edges: Vec<_> = (0..stops.len()).filter(|&k| stops[k].is_on_edge).collect();
        let follow = |pen: &mut Self, first: usize, steps: usize| {
            let point = |step: usize| stops[(first + step) % stops.len()].point;
            pen.canvas.call(move_to(point(0)));
            (0..steps).for_each(|step| curve.approximate(pen, point(step), point(step + 1), 0));
        };
        self.canvas.call(Call::BeginPath);
        if edges.is_empty() {
            follow(self, stops.len() - 1, stops.len());
            self.canvas.call(Call::ClosePath);
        }
        let crossings: Vec<_> = edges.iter().map(|&k| stops[k].point).collect();
        let starts_inside = curve.value(screen[0]) < 0.0;
        for k in (usize::from(starts_inside != curve.shows_two_branches(&crossings))..edges.len())
            .step_by(2)
        {
            let (first, last) = (edges[k], edges[(k + 1) % edges.len()]);
            follow(self, first, (last + stops.len() - first) % stops.len());
        }
        self.canvas.call(Call::Stroke);
    }
}

impl Curve {
    /// `None` if the matrix is not real.
    fn new(matrix: Matrix3, to_script: Matrix3) -> Option<Self> {
        let normalized = |matrix: Matrix3| Mat3(matrix.map(Vec3)).normalized().0.map(|row| row.0);
        let matrix =
            Some(normalized(matrix)).filter(|rows| rows.iter().all(|row| Vec3(*row).is_real()))?;
        let pixels = small::product(small::product(small::transpose(to_script), matrix), to_script);
        let [[xx, xy, x], [_, yy, y], [_, _, one]] =
            normalized(pixels).map(|row| row.map(|z| z.re));
        let [xy, x, y] = [xy, x, y].map(|half| half * 2.0);
        let mixed = [y * x - 2.0 * one * xy, y * xy - 2.0 * yy * x, x * xy - 2.0 * y * xx];
        let dual = [
            [4.0 * one * yy - y * y, mixed[0], mixed[1]],
            [mixed[0], 4.0 * one * xx - x * x, mixed[2]],
            [mixed[1], mixed[2], 4.0 * yy * xx - xy * xy],
        ];
        let det = yy * dual[1][1] + xy * dual[0][1] + xx * dual[0][0] - one * dual[2][2];
        let sign = if det < 0.0 { -1.0 } else { 1.0 };
        let [xx, yy, mixed, x, y, constant] = [xx, yy, xy, x, y, one].map(|entry| entry * sign);
        Some(Self { square: [xx, yy], mixed, linear: [x, y], constant, dual })
    }

    fn value(&self, [x, y]: Point) -> f64 {
        let Self { square, mixed, linear, constant, .. } = self;
        (square[0] * x + mixed * y + linear[0]) * x + (square[1] * y + linear[1]) * y + constant
    }

    /// Down the left edge, and on anticlockwise. `None` if the numbers allow no answer.
    fn stops(&self, screen: [Point; 2]) -> Option<Vec<Stop>> {
        let mut stops = Vec::new();
        for (fixed, side, is_reversed) in [(0, 0, false), (1, 1, false), (0, 1, true), (1, 0, true)]
        {
            let mut found = self.stops_at_edge(screen, fixed, side)?;
            if is_reversed {
                found.reverse();
            }
            stops.append(&mut found);
        }
        Some(stops)
    }

    /// The edge is where the coordinate `fixed` is that of the corner `screen[side]`.
    fn stops_at_edge(&self, screen: [Point; 2], fixed: usize, side: usize) -> Option<Vec<Stop>> {
        let (free, level) = (1 - fixed, screen[side][fixed]);
        let at = |level: f64, place: f64| if fixed == 0 { [level, place] } else { [place, level] };
        let slope = |level: f64| self.mixed * level + self.linear[free];
        let is_inside =
            |place| Some(self.value(at(level, place))).filter(|v| !v.is_nan()).map(|v| v < 0.0);
        let (low, high) = (screen[0][free], screen[1][free]);
        let (low_inside, high_inside) = (is_inside(low)?, is_inside(high)?);
        let rest = (self.square[fixed] * level + self.linear[fixed]) * level + self.constant;
        let Some(roots) = solve(self.square[free], slope(level), rest) else {
            let dual = &self.dual;
            let extremes = solve(dual[2][2], -2.0 * dual[fixed][2], dual[fixed][fixed]);
            let nearest = extremes
                .filter(|_| dual[2][2] > 0.0)
                .map(|levels| at(levels[side], -0.5 * slope(levels[side]) / self.square[free]))
                .filter(|point| (0..2).all(|k| (screen[0][k]..=screen[1][k]).contains(&point[k])));
            let stops = nearest.map(|point| Stop { point, is_on_edge: false });
            return (low_inside == high_inside).then(|| stops.into_iter().collect());
        };
        // Which roots count is told by signs, which stay consistent from one edge to the next.
        let middle = 0.5 * (roots[0] + roots[1]);
        let between = (middle > low && middle < high).then(|| is_inside(middle)).flatten();
        let offset = |root: f64| ((low + high) * 0.5 - root).abs();
        let counted = match between {
            Some(inside) if low_inside == high_inside && inside != low_inside => &roots[..],
            _ if low_inside == high_inside => &[],
            Some(inside) if inside == high_inside => &roots[..1],
            None if offset(roots[0]) < offset(roots[1]) => &roots[..1],
            _ => &roots[1..],
        };
        Some(
            counted.iter().map(|&root| Stop { point: at(level, root), is_on_edge: true }).collect(),
        )
    }

    /// Four crossings may be paired in two ways. A diagonal that runs outside joins two branches.
    fn shows_two_branches(&self, crossings: &[Point]) -> bool {
        let &[a, b, c, d] = crossings else { return false };
        let bend =
            |[x, y]: Point| (self.square[0] * x + self.mixed * y) * x + self.square[1] * y * y;
        let [first, second] = [(a, c), (b, d)].map(|(p, q)| bend([q[0] - p[0], q[1] - p[1]]));
        (if second.abs() > first.abs() { second } else { first }) >= 0.0
    }

    fn approximate(&self, pen: &mut Pen, from: Point, to: Point, depth: u32) {
        let Some(corner) = self.tangents_meet(from, to) else {
            return pen.canvas.call(line_to(to));
        };
        match self.halfway(lerp(from, to, 0.5), corner).filter(|_| depth <= MAX_HALVINGS) {
            Some(middle) => {
                self.approximate(pen, from, middle, depth + 1);
                self.approximate(pen, middle, to, depth + 1);
            }
            None => pen.canvas.call(Call::QuadraticCurveTo([corner[0], corner[1], to[0], to[1]])),
        }
    }

    /// `None` if the chord itself will do.
    fn tangents_meet(&self, p: Point, q: Point) -> Option<Point> {
        let chord = [p[1] - q[1], q[0] - p[0], p[0] * q[1] - p[1] * q[0]];
        let [x, y, z] =
            self.dual.map(|row| row[0] * chord[0] + row[1] * chord[1] + row[2] * chord[2]);
        let corner = [x / z, y / z];
        let area = (chord[0] * corner[0] + chord[1] * corner[1] + chord[2]).abs();
        (z.abs() >= 1e-14 && area.is_finite() && area >= TOLERANCE).then_some(corner)
    }

    /// The point of the curve between a chord's middle and its `corner`, unless the parabola, which
    /// passes half way between the two, is near enough to it.
    fn halfway(&self, middle: Point, corner: Point) -> Option<Point> {
        let ([x, y], [dx, dy]) = (middle, [corner[0] - middle[0], corner[1] - middle[1]]);
        let Self { square, mixed, linear, .. } = self;
        let a = square[0] * dx * dx + mixed * dx * dy + square[1] * dy * dy;
        let b = 2.0 * square[0] * dx * x
            + mixed * (dx * y + dy * x)
            + 2.0 * square[1] * dy * y
            + linear[0] * dx
            + linear[1] * dy;
        let c = self.value(middle);
        // Rounding can push a double root off the real line.
        let [near, far] = solve(a, b, c).unwrap_or([-0.5 * b / a, -2.0 * c / b]);
        let t = if near > 0.0 { near } else { Some(far).filter(|far| *far >= 0.0)? };
        let point = [x + t * dx, y + t * dy];
        let misses = [(middle, corner), (point, lerp(middle, corner, 0.5))];
        misses.into_iter().all(|(p, q)| squared_distance(p, q) >= TOLERANCE).then_some(point)
    }
}

/// The real roots of `at² + bt + c` in order, by the formula that cancels no digits.
fn solve(a: f64, b: f64, c: f64) -> Option<[f64; 2]> {
    let root = Some(b * b - 4.0 * a * c).filter(|discriminant| *discriminant >= 0.0)?.sqrt();
    let sum = if b > 0.0 { -root - b } else { root - b };
    let (first, second) = (sum / (2.0 * a), 2.0 * c / sum);
    Some(if second < first { [second, first] } else { [first, second] })
}
