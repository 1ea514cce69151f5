//! The round parts of a path, as cubic curves.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::path::{Affine, Path, Segment, all_finite};

impl Path {
    pub fn push_ellipse(&mut self, arc: [f64; 7], anticlockwise: bool, map: Affine) {
        let [x, y, across, down, rotation, start, end] = arc;
        if !all_finite(&arc) || across.min(down) < 0.0 {
            return;
        }
        let direction = if anticlockwise { -1.0 } else { 1.0 };
        let sweep = sweep((end - start) * direction);
        let (sin, cos) = libm::sincos(rotation);
        let map = map.after(Affine([across * cos, across * sin, -down * sin, down * cos, x, y]));
        let turned = |angle| map.after(Affine::rotation(angle));
        self.push(Segment::Line([1.0, 0.0]), turned(start));

        // A cubic misses a quarter circle by radius / 3700, and the error falls with the sixth
        // power of the angle. Large circles get more pieces, to stay within a tenth of a pixel.
        let refinement = libm::pow(across.max(down) / 370.0, 1.0 / 6.0).clamp(1.0, 16.0);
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

    /// `arcTo`: the arc that touches the line into the corner and the line out of it.
    pub fn push_rounded_corner(&mut self, all @ [x, y, to_x, to_y, radius]: [f64; 5], map: Affine) {
        if !all_finite(&all) || radius < 0.0 {
            return;
        }
        let from = self.end().zip(map.inverse()).map(|(end, inverse)| inverse.apply(end));
        let [from_x, from_y] = from.unwrap_or([x, y]);
        let [back, on] = [[from_x - x, from_y - y], [to_x - x, to_y - y]]
            .map(|[dx, dy]| [dx, dy].map(|d| d / libm::hypot(dx, dy)));
        let sin = back[0] * on[1] - back[1] * on[0];
        if radius == 0.0 || sin.is_nan() || sin.abs() < 1e-9 {
            return self.push(Segment::Line([x, y]), map);
        }
        let [dx, dy] = [0, 1].map(|axis| (back[axis] + on[axis]) * radius / sin.abs());
        let side = sin.signum();
        let start = libm::atan2(-side * back[0], side * back[1]);
        let end = libm::atan2(side * on[0], -side * on[1]);
        self.push_ellipse([x + dx, y + dy, radius, radius, 0.0, start, end], sin > 0.0, map);
    }

    pub fn push_rounded_rectangle(&mut self, rectangle: [f64; 4], radii: &[f64], map: Affine) {
        let radii @ [a, b, c, d] = match *radii {
            [a] => [a; 4],
            [a, b] => [a, b, a, b],
            [a, b, c] => [a, b, c, b],
            [a, b, c, d] => [a, b, c, d],
            _ => return,
        };
        if !all_finite(&rectangle) || !all_finite(&radii) || radii.iter().any(|&r| r < 0.0) {
            return;
        }
        let [x, y, width, height] = rectangle;
        let map = map.after(Affine([width.signum(), 0.0, 0.0, height.signum(), x, y]));
        let (width, height) = (width.abs(), height.abs());
        // Corners that would overlap shrink together.
        let room = [width / (a + b), height / (b + c), width / (c + d), height / (d + a)];
        let [a, b, c, d] = radii.map(|radius| radius * room.into_iter().fold(1.0, f64::min));
        self.push(Segment::Move([a, 0.0]), map);
        for (x, y, r, start) in [
            (width - b, b, b, -FRAC_PI_2),
            (width - c, height - c, c, 0.0),
            (d, height - d, d, FRAC_PI_2),
            (a, a, a, PI),
        ] {
            self.push_ellipse([x, y, r, r, 0.0, start, start + FRAC_PI_2], false, map);
        }
        self.push(Segment::Close, map);
        self.push(Segment::Move([0.0, 0.0]), map);
    }
}

/// The angle that an arc covers, given how far its end lies ahead of its start.
fn sweep(ahead: f64) -> f64 {
    // An end that lies whole turns behind, as in `arc(x, y, r, 0, 2π, true)`, gives a whole circle.
    if ahead < 0.0 { TAU + ahead % TAU } else { ahead.min(TAU) }
}
