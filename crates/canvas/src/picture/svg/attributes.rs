//! Numbers, paths, paint and text as SVG writes them.

use std::fmt::{self, Display, Formatter, Write};

use crate::picture::font::shown;
use crate::picture::painter::Mode;
use crate::picture::path::{Affine, Path, Segment};
use crate::style::Ink;
use crate::{FillRule, LineCap, LineJoin};

/// A length, to a thousandth of a pixel.
pub(super) struct Short(pub f64);

/// The `d` attribute's value.
pub(super) struct Data<'a>(pub &'a Path);

/// The attributes of a fill or an outline.
pub(super) struct Paint<'a>(pub Ink, pub Mode<'a>);

/// An attribute that is left out when it is 1.
pub(super) struct Opacity(pub &'static str, pub f64);

/// The `transform` attribute, unless it changes nothing.
pub(super) struct Transform(pub Affine);

/// Text that is safe in an element and in an attribute.
pub(super) struct Escaped<'a>(pub &'a str);

fn write_rounded(f: &mut Formatter<'_>, number: f64, steps: f64) -> fmt::Result {
    let rounded = (number.clamp(-1e30, 1e30) * steps).round() / steps;
    f.write_str(ryu_js::Buffer::new().format(rounded))
}

fn write_list(f: &mut Formatter<'_>, numbers: &[f64], steps: f64) -> fmt::Result {
    numbers.iter().enumerate().try_for_each(|(index, &number)| {
        f.write_str(if index > 0 { " " } else { "" })?;
        write_rounded(f, number, steps)
    })
}

impl Display for Short {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_rounded(f, self.0, 1e3)
    }
}

impl Display for Data<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.0.iter().try_for_each(|&segment| {
            let (command, points): (char, &[[f64; 2]]) = match segment {
                Segment::Move(p) => ('M', &[p]),
                Segment::Line(p) => ('L', &[p]),
                Segment::Quadratic(p, q) => ('Q', &[p, q]),
                Segment::Cubic(p, q, r) => ('C', &[p, q, r]),
                Segment::Close => ('Z', &[]),
            };
            f.write_char(command)?;
            write_list(f, points.as_flattened(), 1e3)
        })
    }
}

impl Display for Paint<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Paint(Ink { rgb: [r, g, b], alpha }, mode) = *self;
        let color = format_args!("#{r:02x}{g:02x}{b:02x}");
        let pen = match mode {
            Mode::Stroke(pen) => pen,
            Mode::Fill(rule) => {
                let rule = if rule == FillRule::EvenOdd { " fill-rule=\"evenodd\"" } else { "" };
                return write!(f, " fill=\"{color}\"{}{rule}", Opacity("fill-opacity", alpha));
            }
        };
        write!(f, " fill=\"none\" stroke=\"{color}\"{}", Opacity("stroke-opacity", alpha))?;
        write!(f, " stroke-width=\"{}\"", Short(pen.width))?;
        if pen.cap != LineCap::Butt {
            write!(f, " stroke-linecap=\"{}\"", pen.cap.keyword())?;
        }
        match pen.join {
            LineJoin::Miter => {
                write!(f, " stroke-miterlimit=\"{}\"", Short(pen.miter_limit.max(1.0)))?
            }
            join => write!(f, " stroke-linejoin=\"{}\"", join.keyword())?,
        }
        if !pen.dash.is_empty() {
            f.write_str(" stroke-dasharray=\"")?;
            write_list(f, &pen.dash, 1e3)?;
            f.write_char('"')?;
            if pen.phase() > 0.0 {
                write!(f, " stroke-dashoffset=\"{}\"", Short(pen.phase()))?;
            }
        }
        Ok(())
    }
}

impl Display for Opacity {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.1 < 1.0 { write!(f, " {}=\"{}\"", self.0, Short(self.1)) } else { Ok(()) }
    }
}

impl Display for Transform {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0 == Affine::IDENTITY {
            return Ok(());
        }
        f.write_str(" transform=\"matrix(")?;
        write_list(f, &self.0.0, 1e6)?;
        f.write_str(")\"")
    }
}

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().map(shown).try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // XML has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            other => f.write_char(other),
        })
    }
}
