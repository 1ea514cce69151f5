//! Pure functions that code calls with the numbers of their arguments, so that it makes no lists.

use crate::kinds::Shape;

/// The numbers of all arguments in order, with a matrix row by row. Those of the result replace them.
/// A Boolean is 0 or 1.
pub type Parts = [f64; 16];

/// One such function, for arguments of certain shapes.
#[derive(Debug, Clone, Copy)]
pub struct Kernel {
    /// An angle also passes for a real number, and either for a complex one.
    pub takes: &'static [Shape],
    /// What the result is.
    pub gives: Shape,
    /// Whether it is wrong for a list that stands for a point or a line.
    pub needs_plain_lists: bool,
    /// Returns whether the result has that shape.
    pub function: extern "C" fn(&mut Parts) -> bool,
}
