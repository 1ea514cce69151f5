//! The Canvas 2D interface, for interpreters that draw.
//!
//! An interpreter sends [`Call`]s and [`Property`] changes to a [`Canvas`]. The back end decides
//! what becomes of them:
//!
//! | Back end | Result |
//! | --- | --- |
//! | [`Discard`] | nothing |
//! | [`Trace`] | one line of text for each call, which [`Replay`] reads back |
//! | [`Svg`] | a vector picture |
//! | [`Raster`] | an [`Image`], and from that a PNG file or a frame of a [`Gif`] |
//! | [`Tee`] | two of these at once |
//!
//! ```
//! use refcheck_canvas::{Call, Canvas, Color, Property, Trace};
//!
//! let mut trace = Trace::new();
//! trace.set(Property::FillStyle(Color::Rgb([255.0, 0.0, 0.0])));
//! trace.call(Call::FillRect([0.0, 0.0, 8.0, 4.5]));
//! assert_eq!(trace.take(), "fillStyle = \"rgb(255,0,0)\"\nfillRect(0, 0, 8, 4.5)\n");
//! ```

mod animation;
mod call;
mod canvas;
mod css_font;
mod error;
mod image;
mod picture;
mod style;
mod trace;

pub use animation::Gif;
pub use call::{Call, Property};
pub use canvas::{Canvas, DEFAULT_SIZE, Discard, Paragraph, Tee, TextPaint};
pub use error::Error;
pub use image::Image;
pub use picture::{PictureOptions, Raster, Svg};
pub use style::{Color, Composite, FillRule, Font, LineCap, LineJoin, TextAlign, TextBaseline};
pub use trace::{Replay, Trace};
