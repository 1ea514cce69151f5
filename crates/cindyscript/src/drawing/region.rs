//! Regions, which the language calls shapes.

use cindyscript_math::complex;

use super::{Paint, Pen};
use crate::value::Region;

impl Pen<'_> {
    pub(crate) fn region(&mut self, region: &Region, paint: Paint) {
        match *region {
            Region::Circle { center, radius } if complex::is_almost_real(radius) => {
                self.circle(center, radius.re, paint)
            }
            Region::Circle { .. } => {}
            Region::Polygon(ref rings) => self.polygons(rings, paint),
        }
    }
}
