//! Formulas as outlines, so that a picture needs none of their fonts.

#[cfg(feature = "tex")]
mod layout;

use super::font::TextStyle;
use super::path::Path;

/// A part of a formula, in pixels from the start of its baseline.
pub(super) struct Mark {
    pub outline: Path,
    /// `None` for the colour of the text.
    pub color: Option<[u8; 3]>,
}

/// The parts of a formula and its width. `None` if it is faulty, or if TeX was left out of the build.
#[cfg_attr(not(feature = "tex"), allow(unused_variables))]
pub(super) fn typeset(source: &str, font: &TextStyle) -> Option<(Vec<Mark>, f64)> {
    #[cfg(feature = "tex")]
    return layout::typeset(source, font);
    #[cfg(not(feature = "tex"))]
    None
}
