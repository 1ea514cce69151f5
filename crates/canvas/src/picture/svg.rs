//! Drawing as SVG.

use std::fmt::{self, Display, Formatter, Write};
use std::sync::Arc;

use base64::Engine;

use super::font::shown;
use super::painter::{Mode, Painter, Surface, Text};
use super::path::{Affine, Path, Segment};
use super::{PictureOptions, canvas_by_painter};
use crate::image::check_size;
use crate::style::Ink;
use crate::{Color, Error, FillRule, Image, LineCap, LineJoin};

const MAX_BYTES: usize = 256 << 20;

/// A canvas that writes an SVG document. The same calls always give the same bytes.
///
/// Text stays text. It is measured in a bundled font with the widths of Arial.
pub struct Svg(Painter<Markup>);

impl Svg {
    /// An empty picture.
    pub fn new(options: PictureOptions) -> Result<Self, Error> {
        let (width, height) = options.scaled_size();
        check_size(width, height)?;
        Ok(Svg(Painter::new(Markup::default(), options)))
    }

    /// What has been drawn so far, as the contents of a file.
    pub fn document(&self) -> String {
        let Painter { surface, options, .. } = &self.0;
        let ((width, height), (right, bottom)) = (options.scaled_size(), options.size);
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {right} {bottom}\">\n"
        );
        if !surface.definitions.is_empty() {
            out.extend(["<defs>\n", &surface.definitions, "</defs>\n"]);
        }
        if let Some(ink) = options.background.and_then(Color::resolve) {
            let _ = writeln!(out, "<rect {WHOLE}{}/>", Paint(ink, Mode::Fill(FillRule::NonZero)));
        }
        for id in surface.erasures.iter().rev() {
            let _ = writeln!(out, "<g mask=\"url(#mask{id})\">");
        }
        out + &surface.body + &close_groups(surface.clips.len()) + "</svg>\n"
    }
}

canvas_by_painter!(Svg);

const WHOLE: &str = r#"width="100%" height="100%""#;

#[derive(Default)]
struct Markup {
    definitions: String,
    body: String,
    last_id: usize,
    /// The clipping paths in force. Each has an open group in the body.
    clips: Vec<usize>,
    /// The masks of partial clearings. Each covers the body from its start.
    erasures: Vec<usize>,
    /// The images that were embedded last, with their ids.
    images: Vec<(Image, usize)>,
}

impl Markup {
    fn next_id(&mut self) -> usize {
        self.last_id += 1;
        self.last_id
    }

    fn embed(&mut self, image: &Image) -> Option<usize> {
        if let Some((_, id)) = self.images.iter().find(|(known, _)| Arc::ptr_eq(&known.0, &image.0))
        {
            return Some(*id);
        }
        let data = base64::engine::general_purpose::STANDARD.encode(image.to_png().ok()?);
        let (id, width, height) = (self.next_id(), image.width(), image.height());
        let _ = writeln!(
            self.definitions,
            "<image id=\"image{id}\" width=\"{width}\" height=\"{height}\" \
             href=\"data:image/png;base64,{data}\"/>"
        );
        self.images.insert(0, (image.clone(), id));
        self.images.truncate(64);
        Some(id)
    }
}

impl Surface for Markup {
    fn shape(&mut self, path: &Path, map: Affine, ink: Ink, mode: Mode<'_>) {
        if path.0.len() > 1 && ink.alpha > 0.0 {
            let (paint, map) = (Paint(ink, mode), Transform(map));
            let _ = writeln!(self.body, "<path d=\"{}\"{paint}{map}/>", Data(path));
        }
    }

    fn text(
        &mut self,
        Text { text, origin, style }: Text<'_>,
        map: Affine,
        ink: Ink,
        mode: Mode<'_>,
    ) {
        let [x, y] = origin.map(Short);
        // Name the fonts whose widths the text was aligned with.
        let family = match &*style.family {
            "sans-serif" => "Arial, Helvetica, Liberation Sans, sans-serif",
            family => family,
        };
        let _ = writeln!(
            self.body,
            "<text x=\"{x}\" y=\"{y}\" font-family=\"{}\" font-size=\"{}\"{}{}{}{} \
             xml:space=\"preserve\">{}</text>",
            Escaped(family),
            Short(style.size),
            if style.bold { " font-weight=\"bold\"" } else { "" },
            if style.italic { " font-style=\"italic\"" } else { "" },
            Paint(ink, mode),
            Transform(map),
            Escaped(text),
        );
    }

    fn image(&mut self, image: &Image, map: Affine, alpha: f64, smooth: bool) {
        let Some(id) = self.embed(image) else { return };
        let _ = writeln!(
            self.body,
            "<use href=\"#image{id}\"{}{}{}/>",
            Transform(map),
            Opacity("opacity", alpha),
            if smooth { "" } else { " style=\"image-rendering:pixelated\"" },
        );
    }

    fn clear(&mut self, path: &Path) {
        let id = self.next_id();
        let (open, close) = (open_groups(&self.clips), close_groups(self.clips.len()));
        let _ = writeln!(
            self.definitions,
            "<mask id=\"mask{id}\" maskUnits=\"userSpaceOnUse\">\n<rect {WHOLE} fill=\"#ffffff\"/>\n\
             {open}<path d=\"{}\"/>\n{close}</mask>",
            Data(path)
        );
        self.erasures.push(id);
        self.body.extend([&close, "</g>\n", &open]);
    }

    fn clear_all(&mut self) {
        *self = Markup::default();
    }

    fn push_clip(&mut self, path: &Path, rule: FillRule) {
        let (id, data, rule) = (self.next_id(), Data(path), rule.keyword());
        let _ = writeln!(
            self.definitions,
            "<clipPath id=\"clip{id}\"><path d=\"{data}\" clip-rule=\"{rule}\"/></clipPath>"
        );
        self.body += &open_groups(&[id]);
        self.clips.push(id);
    }

    fn keep_clips(&mut self, count: usize) {
        self.body += &close_groups(self.clips.len().saturating_sub(count));
        self.clips.truncate(count);
    }

    fn status(&self) -> Result<(), Error> {
        if self.body.len() + self.definitions.len() > MAX_BYTES {
            return Err(Error::TooLarge { limit: MAX_BYTES, unit: "bytes of SVG" });
        }
        Ok(())
    }
}

fn open_groups(clips: &[usize]) -> String {
    clips.iter().map(|id| format!("<g clip-path=\"url(#clip{id})\">\n")).collect()
}

fn close_groups(count: usize) -> String {
    "</g>\n".repeat(count)
}

/// A length, to a thousandth of a pixel.
struct Short(f64);

/// The `d` attribute's value.
struct Data<'a>(&'a Path);

/// The attributes of a fill or an outline.
struct Paint<'a>(Ink, Mode<'a>);

/// An attribute that is left out when it is 1.
struct Opacity(&'static str, f64);

/// The `transform` attribute, unless it changes nothing.
struct Transform(Affine);

/// Text that is safe in an element and in an attribute.
struct Escaped<'a>(&'a str);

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
