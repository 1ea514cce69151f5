//! Paths and affine maps, in double precision and with the same results on every platform.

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

    /// Where the next segment starts.
    pub fn end(&self) -> Option<Point> {
        match self.0.last()? {
            Segment::Close => self.0.iter().rev().find_map(|segment| match segment {
                Segment::Move(start) => Some(*start),
                _ => None,
            }),
            Segment::Move(p)
            | Segment::Line(p)
            | Segment::Quadratic(_, p)
            | Segment::Cubic(.., p) => Some(*p),
        }
    }

    /// The path without the subpaths of no length, on which SVG and the rasteriser would put caps.
    pub fn pruned(&self) -> Path {
        let is_a_point = |subpath: &&[Segment]| match subpath {
            [Segment::Move(start), rest @ ..] if !rest.is_empty() => {
                rest.iter().all(|segment| match *segment {
                    Segment::Move(p) | Segment::Line(p) => p == *start,
                    Segment::Quadratic(p, q) => [p, q] == [*start; 2],
                    Segment::Cubic(p, q, r) => [p, q, r] == [*start; 3],
                    Segment::Close => true,
                })
            }
            _ => false,
        };
        let subpaths = self.0.chunk_by(|_, next| !matches!(next, Segment::Move(_)));
        Path(subpaths.filter(|subpath| !is_a_point(subpath)).flatten().copied().collect())
    }
}

pub(super) fn all_finite(numbers: &[f64]) -> bool {
    numbers.iter().all(|number| number.is_finite())
}
