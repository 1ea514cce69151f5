//! Convex hulls in three dimensions.

use std::collections::{BTreeSet, HashSet};

use crate::Checkpoint;

type Vector = [f64; 3];

/// The faces of the convex hull as indices into `points`, each counterclockwise from outside and
/// starting at its lowest index. Points inside the hull, a face or an edge are left out.
///
/// Returns `None` if the points span no volume.
pub fn faces(points: &[Vector], checkpoint: Checkpoint) -> Option<Vec<Vec<usize>>> {
    if !points.iter().flatten().all(|x| x.is_finite()) {
        return None;
    }
    let extent = points.iter().map(|&p| length(sub(p, points[0]))).fold(0.0, f64::max);
    let cloud = Cloud { points, tolerance: 1e-9 * extent };
    let mut pending = vec![cloud.first_normal()?];
    let (mut found, mut crossed) = (BTreeSet::new(), HashSet::new());
    // Gift wrapping: each edge of a face leads to the face on its other side.
    while let Some((corner, normal)) = pending.pop() {
        checkpoint();
        let face = cloud.face(corner, normal);
        if face.len() < 3 {
            return None;
        }
        for (k, &from) in face.iter().enumerate() {
            let to = face[(k + 1) % face.len()];
            if crossed.insert((from.min(to), from.max(to))) {
                pending.push((from, cloud.pivot(from, sub(points[to], points[from]), normal)?));
            }
        }
        found.insert(face);
    }
    (found.len() >= 4).then(|| found.into_iter().collect())
}

struct Cloud<'a> {
    points: &'a [Vector],
    tolerance: f64,
}

impl Cloud<'_> {
    /// Tilts a plane that touches the lowest point until it holds a face.
    fn first_normal(&self) -> Option<(usize, Vector)> {
        let points = self.points;
        let lowest = (0..points.len()).min_by(|&a, &b| points[a][2].total_cmp(&points[b][2]))?;
        let normal = self.pivot(lowest, [1.0, 0.0, 0.0], [0.0, 0.0, -1.0])?;
        match self.face(lowest, normal)[..] {
            [a, b] => Some((a, self.pivot(a, sub(points[b], points[a]), normal)?)),
            _ => Some((lowest, normal)),
        }
    }

    /// Turns the supporting plane with this outer `normal` about the `axis` through `corner`, until
    /// it meets another point.
    fn pivot(&self, corner: usize, axis: Vector, normal: Vector) -> Option<Vector> {
        let outward = cross(unit(axis), normal);
        let (across, depth) = self
            .offsets(corner)
            .map(|offset| (dot(offset, outward), -dot(offset, normal)))
            .filter(|&(across, depth)| across.hypot(depth) > self.tolerance)
            .map(|(across, depth)| (across, if depth > 0.0 { depth } else { 0.0 }))
            .min_by(|a, b| libm::atan2(a.1, a.0).total_cmp(&libm::atan2(b.1, b.0)))?;
        Some(unit([0, 1, 2].map(|k| across * normal[k] + depth * outward[k])))
    }

    /// The corners of the points in the plane through `corner`, by wrapping in that plane.
    fn face(&self, corner: usize, normal: Vector) -> Vec<usize> {
        let points = self.points;
        let in_plane: Vec<usize> = (self.offsets(corner).enumerate())
            .filter_map(|(k, offset)| (dot(offset, normal).abs() <= self.tolerance).then_some(k))
            .collect();
        let distance = |from: usize, to: usize| length(sub(points[to], points[from]));
        let further = |from: usize, a: usize, b: usize| {
            distance(from, b) > distance(from, a) + self.tolerance
        };
        let start = in_plane.iter().fold(corner, |a, &b| if further(corner, a, b) { b } else { a });
        let first_copy =
            |k: usize| in_plane.iter().copied().find(|&j| distance(j, k) <= self.tolerance);
        let mut face = Vec::new();
        let mut next = first_copy(start);
        while let Some(from) = next.filter(|k| !face.contains(k)) {
            face.push(from);
            let candidates =
                in_plane.iter().copied().filter(|&k| distance(from, k) > self.tolerance);
            next = candidates.reduce(|best, other| {
                let edge = unit(sub(points[best], points[from]));
                let left = dot(cross(edge, sub(points[other], points[from])), normal);
                let wins = left < -self.tolerance
                    || (left <= self.tolerance && further(from, best, other));
                if wins { other } else { best }
            });
        }
        let lowest = (0..face.len()).min_by_key(|&k| face[k]).unwrap_or(0);
        face.rotate_left(lowest);
        face
    }

    fn offsets(&self, corner: usize) -> impl Iterator<Item = Vector> {
        self.points.iter().map(move |&point| sub(point, self.points[corner]))
    }
}

fn sub(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|k| a[k] - b[k])
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(j, k)| a[j] * b[k] - a[k] * b[j])
}

fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

fn unit(a: Vector) -> Vector {
    a.map(|x| x / length(a))
}
