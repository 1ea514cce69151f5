//! Drawing into pixels.

mod blend;

use tiny_skia as skia;

use super::painter::{Mode, Painter, Pen, Surface, Text};
use super::path::{Affine, Path, Point, Segment};
use super::{PictureOptions, canvas_by_painter};
use crate::style::Ink;
use crate::{Color, Composite, Error, FillRule, Image, LineCap, LineJoin};

/// Points further out are pulled in, since the rasteriser has single precision.
const HORIZON: f64 = 1e7;

/// Filling cannot be interrupted, and its time grows with the square of the edges in a row of pixels.
const MAX_EDGES_PER_ROW: usize = 20_000;

/// A canvas that draws into an [`Image`]. All text is set in a bundled sans-serif font.
pub struct Raster(Painter<Pixels>);

impl Raster {
    /// An empty picture.
    pub fn new(options: PictureOptions) -> Result<Self, Error> {
        let (width, height) = options.scaled_size();
        Ok(Self::with(Image::blank(width, height)?, options))
    }

    /// An off-screen canvas that starts as a copy of `image`, and has no background.
    pub fn over(image: Image) -> Self {
        let size = (image.width(), image.height());
        Self::with(image, PictureOptions { size, scale: 1.0, background: None })
    }

    /// What has been drawn so far, on its background.
    pub fn image(&self) -> Image {
        let mut image = self.0.surface.image.clone();
        if let Some(ink) = self.0.options.background.and_then(Color::resolve) {
            let all = skia::Rect::from_xywh(0.0, 0.0, image.width() as f32, image.height() as f32);
            let behind = skia::Paint { blend_mode: skia::BlendMode::DestinationOver, ..paint(ink) };
            if let Some(all) = all {
                image.pixmap_mut().fill_rect(all, &behind, skia::Transform::identity(), None);
            }
        }
        image
    }

    /// What has been drawn otherwise than a browser would draw it.
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn with(image: Image, options: PictureOptions) -> Self {
        let zoom = Affine::scaling(options.scale, options.scale);
        Raster(Painter::new(
            Pixels {
                image,
                zoom,
                clips: Vec::new(),
                mask: None,
                is_full: false,
                mode: Composite::SourceOver,
                lacking: None,
            },
            options,
        ))
    }
}

canvas_by_painter!(Raster);

struct Pixels {
    image: Image,
    zoom: Affine,
    /// `None` is an empty path, which hides everything.
    clips: Vec<(Option<skia::Path>, skia::FillRule)>,
    /// The intersection of the first so many clipping paths.
    mask: Option<(skia::Mask, usize)>,
    /// Whether a path was refused.
    is_full: bool,
    mode: Composite,
    /// The first character that was drawn as a box.
    lacking: Option<char>,
}

impl Pixels {
    /// Like [`convert`], but refuses a path that is too dense to be filled in a few seconds.
    fn admit(&mut self, path: &Path) -> Option<skia::Path> {
        let (path, height) = (convert(path)?, self.image.height() as f32);
        let rise = |[a, b]: &[skia::Point; 2]| {
            f64::from((a.y.clamp(0.0, height) - b.y.clamp(0.0, height)).abs())
        };
        let travel: f64 = path.points().array_windows().map(rise).sum();
        self.is_full |= travel / f64::from(height) > MAX_EDGES_PER_ROW as f64;
        (!self.is_full).then_some(path)
    }

    /// Fills a path that is given in the pixels of the image.
    fn fill(&mut self, path: &Path, paint: skia::Paint<'_>, rule: FillRule, mode: Composite) {
        let Some(path) = self.admit(path) else { return };
        self.update_mask();
        let mask = self.mask.as_ref().map(|(mask, _)| mask);
        blend::fill(self.image.pixmap_mut(), &path, paint, fill_rule(rule), mask, mode);
    }

    fn update_mask(&mut self) {
        if self.mask.is_none() && !self.clips.is_empty() {
            self.mask = skia::Mask::new(self.image.width(), self.image.height()).map(|mut mask| {
                mask.invert();
                (mask, 0)
            });
        }
        let Some((mask, applied)) = &mut self.mask else { return };
        for (path, rule) in &self.clips[*applied..] {
            match path {
                Some(path) => mask.intersect_path(path, *rule, true, skia::Transform::identity()),
                None => mask.clear(),
            }
        }
        *applied = self.clips.len();
    }
}

impl Surface for Pixels {
    fn shape(&mut self, path: &Path, map: Affine, ink: Ink, mode: Mode<'_>) {
        let map = self.zoom.after(map);
        match mode {
            Mode::Fill(rule) => self.fill(&path.mapped(map), paint(ink), rule, self.mode),
            Mode::Stroke(pen) => {
                if let Some(outline) = outline(path, pen, map) {
                    self.fill(&outline.mapped(map), paint(ink), FillRule::NonZero, self.mode);
                }
            }
        }
    }

    fn text(&mut self, text: Text<'_>, map: Affine, ink: Ink, mode: Mode<'_>) {
        self.lacking = self.lacking.or_else(|| text.style.lacks(text.text));
        self.shape(&text.style.outline(text.text, text.origin), map, ink, mode);
    }

    fn image(&mut self, image: &Image, map: Affine, alpha: f64, smooth: bool) {
        let map = self.zoom.after(map);
        let quality =
            if smooth { skia::FilterQuality::Bilinear } else { skia::FilterQuality::Nearest };
        let pixels = skia::Pixmap::as_ref(&image.0);
        let shader = skia::Pattern::new(
            pixels,
            skia::SpreadMode::Pad,
            quality,
            alpha as f32,
            transform(map),
        );
        let frame = Path::rectangle([0.0, 0.0, image.width().into(), image.height().into()], map);
        self.fill(
            &frame,
            skia::Paint { shader, ..Default::default() },
            FillRule::NonZero,
            self.mode,
        );
    }

    fn compose(&mut self, mode: Composite) {
        self.mode = mode;
    }

    fn warning(&self) -> Option<String> {
        self.lacking.map(|character| {
            format!("the bundled fonts lack characters such as {character:?}, which are drawn as boxes; an SVG keeps them")
        })
    }

    fn clear(&mut self, path: &Path) {
        let path = path.mapped(self.zoom);
        self.fill(&path, skia::Paint::default(), FillRule::NonZero, Composite::DestinationOut);
    }

    fn clear_all(&mut self) {
        self.image.pixmap_mut().fill(skia::Color::TRANSPARENT);
    }

    fn push_clip(&mut self, path: &Path, rule: FillRule) {
        let path = self.admit(&path.mapped(self.zoom));
        self.clips.push((path, fill_rule(rule)));
    }

    fn keep_clips(&mut self, count: usize) {
        self.clips.truncate(count);
        self.mask.take_if(|(_, applied)| *applied > count);
    }

    fn status(&self) -> Result<(), Error> {
        if self.is_full {
            return Err(Error::TooLarge {
                limit: MAX_EDGES_PER_ROW,
                unit: "edges in a row of pixels",
            });
        }
        Ok(())
    }
}

/// The area that a pen covers along a path.
fn outline(path: &Path, pen: &Pen, map: Affine) -> Option<Path> {
    let resolution = skia::PathStroker::compute_resolution_scale(&transform(map)).min(1e3);
    let mut path = convert(path)?;
    let lengths = pen.dash.iter().map(|&length| length as f32).collect();
    if let Some(dashed) =
        skia::StrokeDash::new(lengths, pen.phase() as f32).and_then(|d| path.dash(&d, resolution))
    {
        path = dashed;
    }
    let stroke = skia::Stroke {
        width: pen.width.min(HORIZON) as f32,
        miter_limit: pen.miter_limit.min(HORIZON) as f32,
        line_cap: match pen.cap {
            LineCap::Butt => skia::LineCap::Butt,
            LineCap::Round => skia::LineCap::Round,
            LineCap::Square => skia::LineCap::Square,
        },
        line_join: match pen.join {
            LineJoin::Miter => skia::LineJoin::Miter,
            LineJoin::Round => skia::LineJoin::Round,
            LineJoin::Bevel => skia::LineJoin::Bevel,
        },
        dash: None,
    };
    let at = |point: skia::Point| [point.x.into(), point.y.into()];
    let outline = path.stroke(&stroke, resolution)?;
    let segments = outline.segments().map(|segment| match segment {
        skia::PathSegment::MoveTo(p) => Segment::Move(at(p)),
        skia::PathSegment::LineTo(p) => Segment::Line(at(p)),
        skia::PathSegment::QuadTo(p, q) => Segment::Quadratic(at(p), at(q)),
        skia::PathSegment::CubicTo(p, q, r) => Segment::Cubic(at(p), at(q), at(r)),
        skia::PathSegment::Close => Segment::Close,
    });
    Some(Path(segments.collect()))
}

fn convert(path: &Path) -> Option<skia::Path> {
    let mut builder = skia::PathBuilder::new();
    for &segment in &path.0 {
        match segment {
            Segment::Move(p) => builder.move_to(near(p)[0], near(p)[1]),
            Segment::Line(p) => builder.line_to(near(p)[0], near(p)[1]),
            Segment::Quadratic(p, q) => {
                let [[a, b], [x, y]] = [p, q].map(near);
                builder.quad_to(a, b, x, y);
            }
            Segment::Cubic(p, q, r) => {
                let [[a, b], [c, d], [x, y]] = [p, q, r].map(near);
                builder.cubic_to(a, b, c, d, x, y);
            }
            Segment::Close => builder.close(),
        }
    }
    builder.finish()
}

/// The point, or one on the horizon that lies in the same direction.
fn near([x, y]: Point) -> [f32; 2] {
    let excess = (x.abs().max(y.abs()) / HORIZON).max(1.0);
    [(x / excess) as f32, (y / excess) as f32]
}

fn transform(map: Affine) -> skia::Transform {
    let [a, b, c, d, e, f] = map.0.map(|entry| entry as f32);
    skia::Transform::from_row(a, b, c, d, e, f)
}

fn paint(Ink { rgb: [r, g, b], alpha }: Ink) -> skia::Paint<'static> {
    let mut paint = skia::Paint::default();
    paint.set_color_rgba8(r, g, b, (alpha * 255.0).round() as u8);
    paint
}

fn fill_rule(rule: FillRule) -> skia::FillRule {
    match rule {
        FillRule::NonZero => skia::FillRule::Winding,
        FillRule::EvenOdd => skia::FillRule::EvenOdd,
    }
}
