/// What can go wrong in drawing, or in reading a trace or an image.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A back end is full, and drops all further calls.
    #[error("the drawing is too large: it exceeds {limit} {unit}")]
    TooLarge {
        /// How much the back end holds.
        limit: usize,
        /// What the limit counts.
        unit: &'static str,
    },
    /// A picture or an image would be empty or enormous.
    #[error("cannot make a picture of {width} × {height} pixels")]
    Size {
        /// The width that was asked for.
        width: f64,
        /// The height that was asked for.
        height: f64,
    },
    /// An image file cannot be decoded or encoded.
    #[error("bad image: {0}")]
    Image(String),
    /// A text is no CSS colour.
    #[error("`{0}` is not a colour; try a name such as `white`, `#rrggbb` or `rgb(0,128,255)`")]
    Color(String),
    /// A line is no part of a canvas trace.
    #[error("cannot read the trace line `{line}`: {reason}")]
    TraceLine {
        /// The whole line.
        line: String,
        /// What is wrong with it.
        reason: &'static str,
    },
}
