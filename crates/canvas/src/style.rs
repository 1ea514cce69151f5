//! The values of properties.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A CSS colour. Channels run from 0 to 255 and alpha from 0 to 1.
///
/// A trace shows the numbers as they are; pictures clamp them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Color {
    /// `rgb(r,g,b)`
    Rgb([f64; 3]),
    /// `rgba(r,g,b,alpha)`
    Rgba([f64; 3], f64),
    /// `rgb(0,0,0,0)`
    Clear,
}

/// A CSS font, such as `bold 12px serif`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font<'a> {
    /// Whether the weight is bold.
    pub bold: bool,
    /// Whether the style is italic.
    pub italic: bool,
    /// The size in pixels.
    pub size: f64,
    /// The name of a family, or a list of them.
    pub family: &'a str,
}

macro_rules! keywords {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal),+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $variant),+
        }

        impl $name {
            /// The value that a keyword stands for.
            pub fn from_keyword(keyword: &str) -> Option<Self> {
                match keyword {
                    $($text => Some(Self::$variant),)+
                    _ => None,
                }
            }

            /// The keyword of the HTML standard.
            pub fn keyword(self) -> &'static str {
                match self {
                    $(Self::$variant => $text),+
                }
            }
        }
    };
}

keywords! {
    /// Which points lie inside a path that crosses itself.
    FillRule { NonZero = "nonzero", EvenOdd = "evenodd" }
}
keywords! {
    /// The shape of a line's ends.
    LineCap { Butt = "butt", Round = "round", Square = "square" }
}
keywords! {
    /// The shape of a line's corners.
    LineJoin { Miter = "miter", Round = "round", Bevel = "bevel" }
}
keywords! {
    /// Which part of a text stands at its position.
    TextAlign { Start = "start", Left = "left", Center = "center", Right = "right", End = "end" }
}
keywords! {
    /// Which height of a text stands at its position.
    TextBaseline {
        Top = "top", Hanging = "hanging", Middle = "middle", Alphabetic = "alphabetic",
        Ideographic = "ideographic", Bottom = "bottom"
    }
}
keywords! {
    /// How what is drawn, the source, combines with what is there, the destination.
    Composite {
        SourceOver = "source-over", SourceIn = "source-in", SourceOut = "source-out",
        SourceAtop = "source-atop", DestinationOver = "destination-over",
        DestinationIn = "destination-in", DestinationOut = "destination-out",
        DestinationAtop = "destination-atop", Copy = "copy", Xor = "xor", Lighter = "lighter",
        Multiply = "multiply", Screen = "screen", Overlay = "overlay", Darken = "darken",
        Lighten = "lighten", ColorDodge = "color-dodge", ColorBurn = "color-burn",
        HardLight = "hard-light", SoftLight = "soft-light", Difference = "difference",
        Exclusion = "exclusion", Hue = "hue", Saturation = "saturation", Color = "color",
        Luminosity = "luminosity"
    }
}

impl Color {
    /// Opaque black.
    pub const BLACK: Color = Color::Rgb([0.0; 3]);
    /// Opaque white.
    pub const WHITE: Color = Color::Rgb([255.0; 3]);

    /// The colour as a browser reads it, or `None` if a browser would refuse it.
    pub(crate) fn resolve(self) -> Option<Ink> {
        let (rgb, alpha) = match self {
            Color::Rgb(rgb) => (rgb, 1.0),
            Color::Rgba(rgb, alpha) => (rgb, alpha),
            Color::Clear => ([0.0; 3], 0.0),
        };
        let valid = rgb.iter().all(|channel| channel.is_finite()) && alpha.is_finite();
        valid.then(|| Ink { rgb: rgb.map(|c| c.round() as u8), alpha: alpha.clamp(0.0, 1.0) })
    }
}

impl FromStr for Color {
    type Err = Error;

    /// Reads any CSS colour: a name, `#rrggbb`, `rgb(…)`, `hsl(…)` and so on.
    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = text.is_ascii().then(|| csscolorparser::parse(text).ok()).flatten();
        let parsed = parsed.ok_or_else(|| Error::Color(text.to_owned()))?;
        let rgb = [parsed.r, parsed.g, parsed.b].map(|c| (f64::from(c) * 255.0).round());
        // Rounding undoes the parser's single precision.
        let alpha = (f64::from(parsed.a) * 1e6).round() / 1e6;
        Ok(if text.starts_with("rgba") || alpha != 1.0 {
            Color::Rgba(rgb, alpha)
        } else {
            Color::Rgb(rgb)
        })
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Color::Rgb([r, g, b]) => write!(f, "rgb({},{},{})", Js(r), Js(g), Js(b)),
            Color::Rgba([r, g, b], a) => write!(f, "rgba({},{},{},{})", Js(r), Js(g), Js(b), Js(a)),
            Color::Clear => f.write_str("rgb(0,0,0,0)"),
        }
    }
}

impl fmt::Display for Font<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bold = if self.bold { "bold " } else { "" };
        let italic = if self.italic { "italic " } else { "" };
        write!(f, "{bold}{italic}{}px {}", Js(self.size), self.family)
    }
}

/// A colour that is ready to paint with.
#[derive(Clone, Copy)]
pub(crate) struct Ink {
    pub rgb: [u8; 3],
    pub alpha: f64,
}

/// A number as JavaScript turns it into text.
struct Js(f64);

impl fmt::Display for Js {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(ryu_js::Buffer::new().format(self.0))
    }
}
