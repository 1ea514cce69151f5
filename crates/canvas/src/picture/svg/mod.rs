//! Drawing as SVG.

mod attributes;
mod layers;

use std::fmt::Write;
use std::sync::Arc;

use base64::Engine;

use self::attributes::{Data, Escaped, Opacity, Paint, Short, Transform};
use self::layers::{Layers, WHOLE};
use super::painter::{Mode, Painter, Surface, Text};
use super::path::{Affine, Path};
use super::{PictureOptions, canvas_by_painter};
use crate::image::check_size;
use crate::style::Ink;
use crate::{Color, Composite, Error, FillRule, Image};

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
        let markup =
            Markup { layers: Layers::default(), mode: Composite::SourceOver, images: Vec::new() };
        Ok(Svg(Painter::new(markup, options)))
    }

    /// What has been drawn so far, as the contents of a file.
    pub fn document(&self) -> String {
        let Painter { surface, options, .. } = &self.0;
        let ((width, height), (right, bottom)) = (options.scaled_size(), options.size);
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {right} {bottom}\">\n"
        );
        if !surface.layers.definitions.is_empty() {
            out.extend(["<defs>\n", &surface.layers.definitions, "</defs>\n"]);
        }
        if let Some(ink) = options.background.and_then(Color::resolve) {
            let _ = writeln!(out, "<rect {WHOLE}{}/>", Paint(ink, Mode::Fill(FillRule::NonZero)));
        }
        surface.layers.write(&mut out);
        out + "</svg>\n"
    }

    /// What has been drawn otherwise than a browser would draw it.
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }
}

canvas_by_painter!(Svg);

struct Markup {
    layers: Layers,
    mode: Composite,
    /// The images that were embedded last, with their ids.
    images: Vec<(Image, usize)>,
}

impl Markup {
    fn embed(&mut self, image: &Image) -> Option<usize> {
        if let Some((_, id)) = self.images.iter().find(|(known, _)| Arc::ptr_eq(&known.0, &image.0))
        {
            return Some(*id);
        }
        let data = base64::engine::general_purpose::STANDARD.encode(image.to_png().ok()?);
        let (id, width, height) = (self.layers.next_id(), image.width(), image.height());
        let _ = writeln!(
            self.layers.definitions,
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
        if path.0.len() > 1 && (ink.alpha > 0.0 || self.mode != Composite::SourceOver) {
            let (paint, map) = (Paint(ink, mode), Transform(map));
            self.layers.add(self.mode, format_args!("<path d=\"{}\"{paint}{map}/>\n", Data(path)));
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
        self.layers.add(
            self.mode,
            format_args!(
                "<text x=\"{x}\" y=\"{y}\" font-family=\"{}\" font-size=\"{}\"{}{}{}{} \
             xml:space=\"preserve\">{}</text>\n",
                Escaped(family),
                Short(style.size),
                if style.bold { " font-weight=\"bold\"" } else { "" },
                if style.italic { " font-style=\"italic\"" } else { "" },
                Paint(ink, mode),
                Transform(map),
                Escaped(text),
            ),
        );
    }

    fn image(&mut self, image: &Image, map: Affine, alpha: f64, smooth: bool) {
        let Some(id) = self.embed(image) else { return };
        self.layers.add(
            self.mode,
            format_args!(
                "<use href=\"#image{id}\"{}{}{}/>\n",
                Transform(map),
                Opacity("opacity", alpha),
                if smooth { "" } else { " style=\"image-rendering:pixelated\"" },
            ),
        );
    }

    fn compose(&mut self, mode: Composite) {
        self.mode = mode;
    }

    fn warning(&self) -> Option<String> {
        self.layers.warning()
    }

    fn clear(&mut self, path: &Path) {
        self.layers.erase(&format!("<path d=\"{}\"/>\n", Data(path)));
    }

    fn clear_all(&mut self) {
        self.layers = Layers::default();
        self.images.clear();
    }

    fn push_clip(&mut self, path: &Path, rule: FillRule) {
        let (data, rule) = (Data(path), rule.keyword());
        self.layers.push_clip(format_args!("<path d=\"{data}\" clip-rule=\"{rule}\"/>"));
    }

    fn keep_clips(&mut self, count: usize) {
        self.layers.keep_clips(count);
    }

    fn status(&self) -> Result<(), Error> {
        if self.layers.len() > MAX_BYTES {
            return Err(Error::TooLarge { limit: MAX_BYTES, unit: "bytes of SVG" });
        }
        Ok(())
    }
}
