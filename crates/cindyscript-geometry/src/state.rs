//! What changes when an element moves.

use crate::Shape;
use crate::algebra::{Complex, Mat3, Vec3, ZERO};

/// What an element's inputs leave open. A number or a vector uses the first entries.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parameter(pub Mat3);

/// All of an element that a move changes.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub shape: Shape,
    pub parameter: Parameter,
    /// What a point on a curve keeps beside its position: the line, or the opposite point.
    pub companion: Vec3,
}

impl Parameter {
    pub fn number(self) -> Complex {
        self.0[0][0]
    }

    pub fn vector(self) -> Vec3 {
        self.0[0]
    }
}

impl From<Complex> for Parameter {
    fn from(number: Complex) -> Self {
        Vec3([number, ZERO, ZERO]).into()
    }
}

impl From<Vec3> for Parameter {
    fn from(vector: Vec3) -> Self {
        Parameter(Mat3([vector, Vec3::NULL, Vec3::NULL]))
    }
}
