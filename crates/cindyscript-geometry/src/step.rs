//! What a type sees when it computes its element: the inputs, and its own earlier states.

use std::cell::Cell;

use crate::algebra::{Complex, Homogeneous, Mat3, Vec3, ZERO};
use crate::state::{Parameter, State};
use crate::{Conic, Element, Id, Moebius, Projective, Segment, Shape};

/// Solutions that are closer than this are taken to have collided.
const COLLISION: f64 = 1e-5;

/// Where a free or half-free element is asked to go. It gets as close as its inputs allow.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// The homogeneous coordinates of a point, a line or a text.
    Position(Vec3),
    /// The angle of a line through a point, or of a point on a circle.
    Angle(Complex),
    /// The slope of a line through a point.
    Slope(Complex),
    /// The radius of a circle about a point.
    Radius(Complex),
    /// The quadratic form of a free conic.
    Matrix(Mat3),
}

/// How well a step could tell which new solution continues which old one. Worse is greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    #[default]
    Certain,
    /// Solutions have collided, so a shorter step would not help.
    Singular,
    /// The step was too long.
    Ambiguous,
}

/// The elements that an element is defined from.
///
/// Their kinds were checked when it was added, so the accessors' fallbacks are never used.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub elements: &'a [Element],
    pub ids: &'a [Id],
}

/// One computation of one element.
pub(crate) struct Step<'a> {
    pub inputs: Inputs<'a>,
    /// The state after the step before this one. `None` for a new element.
    pub previous: Option<&'a State>,
    /// The state at the start of the move, unless this element is the one that is being moved.
    pub carried_from: Option<&'a State>,
    pub parameter: Parameter,
    pub companion: Vec3,
    pub certainty: Cell<Certainty>,
}

impl<'a> Inputs<'a> {
    pub fn state(self, index: usize) -> &'a State {
        &self.elements[self.ids[index].index()].state
    }

    pub fn shape(self, index: usize) -> &'a Shape {
        &self.state(index).shape
    }

    /// The coordinates of a point or a line.
    pub fn vector(self, index: usize) -> Vec3 {
        self.shape(index).coordinates().unwrap_or_default()
    }

    /// The coordinates of the first so many inputs.
    pub fn vectors<const N: usize>(self) -> [Vec3; N] {
        std::array::from_fn(|index| self.vector(index))
    }

    pub fn segment(self, index: usize) -> Segment {
        if let Shape::Segment(segment) = self.shape(index) { *segment } else { Segment::default() }
    }

    pub fn conic(self, index: usize) -> Mat3 {
        if let Shape::Conic(conic) = self.shape(index) { conic.matrix } else { Mat3::NULL }
    }

    pub fn arc(self, index: usize) -> [Vec3; 3] {
        if let Shape::Conic(Conic { arc: Some(arc), .. }) = self.shape(index) {
            *arc
        } else {
            Mat3::NULL.0
        }
    }

    pub fn projective(self, index: usize) -> Projective {
        if let Shape::Projective(map) = self.shape(index) { *map } else { Projective::default() }
    }

    /// A Möbius map, or a similarity as one.
    pub fn moebius(self, index: usize) -> Moebius {
        match self.shape(index) {
            Shape::Moebius(map) => *map,
            Shape::Projective(map) => Moebius::similarity(map.matrix, map.reflects == Some(true)),
            _ => Moebius::IDENTITY,
        }
    }

    pub fn measure(self, index: usize) -> Complex {
        if let Shape::Distance(value) | Shape::Angle(value) = self.shape(index) {
            *value
        } else {
            ZERO
        }
    }

    /// The corners of a polygon, or the points or lines to select from.
    pub fn list(self, index: usize) -> &'a [Vec3] {
        vector_list(self.shape(index))
    }

    pub fn conics(self, index: usize) -> &'a [Mat3] {
        conic_list(self.shape(index))
    }
}

impl<'a> std::ops::Deref for Step<'a> {
    type Target = Inputs<'a>;

    fn deref(&self) -> &Inputs<'a> {
        &self.inputs
    }
}

impl Step<'_> {
    /// Points or lines, in the order that continues the element's previous ones.
    pub fn follow_vectors<const N: usize>(&self, new: [Vec3; N]) -> Vec<Vec3> {
        self.follow(self.previous.map_or(&[], |state| vector_list(&state.shape)), new).into()
    }

    /// Conics, in the order that continues the element's previous ones.
    pub fn follow_conics<const N: usize>(&self, new: [Mat3; N]) -> Shape {
        Shape::Conics(self.follow(self.old_conics(), new).into())
    }

    /// The same for four conics, which are compared as `view` shows them.
    ///
    /// CindyJS measures these by the squared sine of their angle. That lets longer steps pass, and
    /// so decides which one a conic becomes where two come close.
    pub fn follow_four_conics(&self, new: [Mat3; 4], view: fn(Mat3) -> Mat3) -> Shape {
        let entries = |m: Mat3| [m[0][0], m[0][1], m[0][2], m[1][1], m[1][2], m[2][2]];
        let squared_sine = |a: &Mat3, b: &Mat3| {
            let squared_chord = entries(view(*a)).distance(&entries(view(*b))).powi(2);
            squared_chord * (1.0 - squared_chord / 4.0)
        };
        Shape::Conics(self.follow_by(self.old_conics(), new, 3.0, squared_sine).into())
    }

    fn old_conics(&self) -> &[Mat3] {
        self.previous.map_or(&[], |state| conic_list(&state.shape))
    }

    /// Orders solutions so that they moved least, and notes how certain that is.
    pub fn follow<T: Homogeneous, const N: usize>(&self, old: &[T], new: [T; N]) -> [T; N] {
        // The cost is a sum, so with four solutions it already holds a margin.
        self.follow_by(old, new, if N == 2 { 3.0 } else { 1.0 }, T::distance)
    }

    /// The order is certain if solutions are `margin` times as far apart as they moved in all.
    fn follow_by<T: Copy, const N: usize>(
        &self,
        old: &[T],
        new: [T; N],
        margin: f64,
        gap: impl Fn(&T, &T) -> f64,
    ) -> [T; N] {
        let Ok(old) = <&[T; N]>::try_from(old) else { return new };
        let costs = old.map(|before| new.map(|after| gap(&before, &after)));
        let (order, cost) = cheapest_order(&costs, std::array::from_fn(|index| index), 0);
        let (was_apart, is_apart) = (least_gap(old, &gap), least_gap(&new, &gap));
        if was_apart.min(is_apart) > margin * cost || was_apart < COLLISION {
            // Either all is clear, or the solutions had no identity to keep.
        } else if is_apart < COLLISION || cost.is_nan() {
            self.note(Certainty::Singular);
        } else {
            self.note(Certainty::Ambiguous);
        }
        order.map(|index| new[index])
    }

    pub fn note(&self, certainty: Certainty) {
        self.certainty.set(self.certainty.get().max(certainty));
    }
}

fn vector_list(shape: &Shape) -> &[Vec3] {
    if let Shape::Polygon(list) | Shape::Points(list) | Shape::Lines(list) = shape {
        list
    } else {
        &[]
    }
}

fn conic_list(shape: &Shape) -> &[Mat3] {
    if let Shape::Conics(list) = shape { list } else { &[] }
}

/// The best of the orders that keep the first `fixed` entries of `order`, with its cost.
fn cheapest_order<const N: usize>(
    costs: &[[f64; N]; N],
    order: [usize; N],
    fixed: usize,
) -> ([usize; N], f64) {
    let options = (fixed..N).map(|next| {
        let mut order = order;
        order.swap(fixed, next);
        cheapest_order(costs, order, fixed + 1)
    });
    let best = options.reduce(|best, option| if option.1 < best.1 { option } else { best });
    best.unwrap_or_else(|| (order, costs.iter().zip(order).map(|(row, index)| row[index]).sum()))
}

fn least_gap<T>(solutions: &[T], gap: impl Fn(&T, &T) -> f64) -> f64 {
    let pairs = (0..solutions.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    pairs.map(|(i, j)| gap(&solutions[i], &solutions[j])).fold(f64::INFINITY, f64::min)
}
