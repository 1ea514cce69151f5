//! Paths and affine maps, in double precision and with the same results on every platform.

use std::f64::consts::{FRAC_PI_2, TAU};

pub(super) type Point = [f64; 2];

/// The map `(x, y) ↦ (ax + cy + e, bx + dy + f)`, as `[a, b, c, d, e, f]`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Affine(pub [f64; 6]);

#[derive(Clone, Copy)]
pub(super) enum Segment {
    Move(Point),
    Line(Point),
    Quadratic(Point, Point),
    Cubic(Point, Point, Point),
    Close,
}

#[derive(Clone, Default)]
pub(super) struct Path(pub Vec<Segment>);

impl Affine {
    pub const IDENTITY: Affine = Affine::scaling(1.0, 1.0);

    pub const fn scaling(x: f64, y: f64) -> Self {
        Affine([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    pub fn translation(x: f64, y: f64) -> Self {
        Affine([1.0, 0.0, 0.0, 1.0, x, y])
    }

    pub fn rotation(angle: f64) -> Self {
        let (sin, cos) = libm::sincos(angle);
        Affine([cos, sin, -sin, cos, 0.0, 0.0])
    }

    /// The map that applies `inner` first.
    pub fn after(self, inner: Affine) -> Affine {
        let [a, b, c, d, ..] = self.0;
        let [p, q, r, s, x, y] = inner.0;
        let [e, f] = self.apply([x, y]);
        Affine([a * p + c * q, b * p + d * q, a * r + c * s, b * r + d * s, e, f])
    }

    pub fn apply(self, [x, y]: Point) -> Point {
        let [a, b, c, d, e, f] = self.0;
        [a * x + c * y + e, b * x + d * y + f]
    }

    pub fn inverse(self) -> Option<Affine> {
        let [a, b, c, d, e, f] = self.0;
        let det = a * d - b * c;
        let inverse = [d, -b, -c, a, c * f - d * e, b * e - a * f].map(|entry| entry / det);
        all_finite(&inverse).then_some(Affine(inverse))
    }
}

impl Segment {
    /// The segment with each point mapped, or `None` if a point is then not finite.
    fn map(self, map: Affine) -> Option<Segment> {
        let at = |point| Some(map.apply(point)).filter(|point| all_finite(point));
        Some(match self {
            Segment::Move(p) => Segment::Move(at(p)?),
            Segment::Line(p) => Segment::Line(at(p)?),
            Segment::Quadratic(p, q) => Segment::Quadratic(at(p)?, at(q)?),
            Segment::Cubic(p, q, r) => Segment::Cubic(at(p)?, at(q)?, at(r)?),
            Segment::Close => Segment::Close,
        })
    }
}

impl Path {
    pub fn rectangle(rectangle: [f64; 4], map: Affine) -> Path {
        let mut path = Path::default();
        path.push_rectangle(rectangle, map);
        path
    }

    pub fn mapped(&self, map: Affine) -> Path {
        let mut path = Path(Vec::with_capacity(self.0.len()));
        self.0.iter().for_each(|&segment| path.push(segment, map));
        path
    }

    /// Adds a segment unless it is not finite. An empty path starts at the segment's first point.
    pub fn push(&mut self, segment: Segment, map: Affine) {
        let Some(segment) = segment.map(map) else { return };
        match segment {
            _ if !self.0.is_empty() => self.0.push(segment),
            Segment::Move(start) | Segment::Line(start) => self.0.push(Segment::Move(start)),
            Segment::Quadratic(start, _) | Segment::Cubic(start, ..) => {
                self.0.extend([Segment::Move(start), segment]);
            }
            Segment::Close => {}
        }
    }

    pub fn push_rectangle(&mut self, rectangle @ [x, y, width, height]: [f64; 4], map: Affine) {
        if all_finite(&rectangle) {
            self.push(Segment::Move([x, y]), map);
            for corner in [[x + width, y], [x + width, y + height], [x, y + height]] {
                self.push(Segment::Line(corner), map);
            }
            self.push(Segment::Close, map);
        }
    }

    pub fn push_arc(&mut self, arc: [f64; 5], anticlockwise: bool, map: Affine) {
        let [x, y, radius, start, end] = arc;
        if !all_finite(&arc) || radius < 0.0 {
            return;
        }
        let direction = if anticlockwise { -1.0 } else { 1.0 };
        let sweep = sweep((end - start) * direction);
        let map = map.after(Affine([radius, 0.0, 0.0, radius, x, y]));
        let turned = |angle| map.after(Affine::rotation(angle));
        self.push(Segment::Line([1.0, 0.0]), turned(start));

        // A cubic misses a quarter circle by radius / 3700, and the error falls with the sixth
        // power of the angle. Large circles get more pieces, to stay within a tenth of a pixel.
        let refinement = libm::pow(radius / 370.0, 1.0 / 6.0).clamp(1.0, 16.0);
        let pieces = (sweep / FRAC_PI_2 * refinement - 1e-9).ceil();
        let step = direction * sweep / pieces;
        let handle = 4.0 / 3.0 * libm::tan(step / 4.0);
        let (sin, cos) = libm::sincos(step);
        let piece =
            Segment::Cubic([1.0, handle], [cos + handle * sin, sin - handle * cos], [cos, sin]);
        for index in 0..pieces as u32 {
            self.push(piece, turned(start + f64::from(index) * step));
        }
    }
}

pub(super) fn all_finite(numbers: &[f64]) -> bool {
    numbers.iter().all(|number| number.is_finite())
}

/// The angle that an arc covers, given how far its end lies ahead of its start.
fn sweep(ahead: f64) -> f64 {
    // Browsers draw `arc(x, y, r, 0, 2π, true)` as a whole circle too.
    if ahead >= TAU || ahead == -TAU { TAU } else { ahead.rem_euclid(TAU) }
}
