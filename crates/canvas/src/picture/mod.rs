//! Pictures. The `painter` follows the rules of a 2D context, and hands finished shapes to a
//! surface: `svg` or `raster`.

mod arcs;
mod font;
mod markup;
mod painter;
mod path;
mod raster;
mod svg;
mod tex;

pub use raster::Raster;
pub use svg::Svg;

use crate::{Color, DEFAULT_SIZE};

/// The size and the ground of a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PictureOptions {
    /// The width and the height, in the pixels that calls use.
    pub size: (u32, u32),
    /// How many pixels of the picture make one pixel of the calls.
    pub scale: f64,
    /// What lies behind the drawing. `None` is transparent, and the default is white.
    pub background: Option<Color>,
}

impl Default for PictureOptions {
    fn default() -> Self {
        PictureOptions { size: DEFAULT_SIZE, scale: 1.0, background: Some(Color::WHITE) }
    }
}

impl PictureOptions {
    fn scaled_size(&self) -> (f64, f64) {
        let scaled = |length: u32| (f64::from(length) * self.scale).round();
        (scaled(self.size.0), scaled(self.size.1))
    }
}

/// Implements `Canvas` for a wrapper around a `Painter`, which keeps the surfaces private.
macro_rules! canvas_by_painter {
    ($wrapper:ty) => {
        impl $crate::Canvas for $wrapper {
            fn call(&mut self, call: $crate::Call<'_>) {
                self.0.call(call);
            }

            fn set(&mut self, property: $crate::Property<'_>) {
                self.0.set(property);
            }

            fn text_width(&self, text: &str) -> f64 {
                self.0.text_width(text)
            }

            fn paragraph(&mut self, paragraph: $crate::Paragraph<'_>) {
                self.0.paragraph(paragraph);
            }

            fn paragraph_width(&self, text: &str) -> f64 {
                self.0.paragraph_width(text)
            }

            fn size(&self) -> (u32, u32) {
                self.0.options.size
            }

            fn status(&self) -> Result<(), $crate::Error> {
                self.0.status()
            }
        }
    };
}
use canvas_by_painter;
