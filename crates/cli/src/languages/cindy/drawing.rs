//! What becomes of a script's drawing.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use cindyscript::{Host, Interpreter};
use refcheck_canvas::{Canvas, Color, Image, PictureOptions, Raster, Svg, Tee, Trace};

use crate::front::{Console, Diagnostic};

#[derive(clap::Args)]
#[command(next_help_heading = "Drawing")]
pub(super) struct DrawingOptions {
    /// Print each canvas call, as the `D` lines of an example have it
    #[arg(long)]
    trace: bool,
    /// Write the drawing as an SVG file
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    /// Write the drawing as a PNG file
    #[arg(long, value_name = "OUT")]
    png: Option<PathBuf>,
    /// The size of the canvas, in pixels [default: 640x480, or the applet's]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub(super) size: Option<(u32, u32)>,
    /// The rectangle of script coordinates that must fit on the canvas
    #[arg(long, value_name = "LEFT,TOP,RIGHT,BOTTOM", allow_hyphen_values = true, value_parser = view)]
    pub(super) view: Option<[f64; 4]>,
    /// Enlarge the pictures by this factor, with their lines and text
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = scale)]
    scale: f64,
    /// What lies behind the drawing: a CSS colour, or `none` [default: white, or the applet's]
    #[arg(long, value_name = "COLOR", value_parser = background)]
    background: Option<Background>,
    /// Load a PNG or JPEG file as the image NAME; may be repeated
    #[arg(long = "image", value_name = "NAME=FILE", value_parser = image)]
    images: Vec<(String, PathBuf)>,
}

#[derive(Clone)]
struct Background(Option<Color>);

pub(super) type Outputs = Tee<Option<Trace>, Tee<Option<Svg>, Option<Raster>>>;

pub(super) struct Drawing {
    outputs: Outputs,
    svg: PathBuf,
    png: PathBuf,
}

impl DrawingOptions {
    /// A picture of this size, on the background that the flag or else an applet gives.
    pub(super) fn picture(&self, size: (u32, u32), background: Option<Color>) -> PictureOptions {
        let mut options = PictureOptions::default();
        let usual = background.or(options.background);
        options.background = self.background.as_ref().map_or(usual, |given| given.0);
        (options.size, options.scale) = (size, self.scale);
        options
    }

    pub(super) fn start(&self, options: PictureOptions) -> anyhow::Result<Drawing> {
        let svg = self.svg.as_ref().map(|_| Svg::new(options)).transpose()?;
        let raster = self.png.as_ref().map(|_| Raster::new(options)).transpose()?;
        Ok(Drawing {
            outputs: Tee(self.trace.then(Trace::new), Tee(svg, raster)),
            svg: self.svg.clone().unwrap_or_default(),
            png: self.png.clone().unwrap_or_default(),
        })
    }

    pub(super) fn add_images(
        &self,
        interpreter: &mut Interpreter<impl Host>,
    ) -> anyhow::Result<()> {
        for (name, path) in &self.images {
            let load = || anyhow::Ok(Image::decode(&fs::read(path)?)?);
            let image =
                load().with_context(|| format!("cannot load the image {}", path.display()))?;
            interpreter.add_image(name, image);
        }
        Ok(())
    }
}

impl Default for Drawing {
    fn default() -> Self {
        Self { outputs: Tee(None, Tee(None, None)), svg: PathBuf::new(), png: PathBuf::new() }
    }
}

impl Drawing {
    #[inline]
    pub(super) fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        (!self.outputs.discards()).then_some(&mut self.outputs as _)
    }

    /// Hands the outputs to a caller that draws on more than these, and takes them back.
    pub(super) fn swap_outputs(&mut self, outputs: &mut Outputs) {
        std::mem::swap(&mut self.outputs, outputs);
    }

    /// The lines of the trace since the last call, if they have at least so many bytes.
    #[inline]
    pub(super) fn take_trace(&mut self, least: usize) -> Option<String> {
        self.outputs.0.as_mut().filter(|trace| trace.pending() >= least).map(Trace::take)
    }

    /// From now on, only the pictures get calls.
    pub(super) fn end_trace(&mut self) {
        self.outputs.0 = None;
    }

    pub(super) fn save(&self, console: &Console) -> anyhow::Result<()> {
        let Tee(svg, raster) = &self.outputs.1;
        warn(
            console,
            svg.iter().flat_map(Svg::warnings).chain(raster.iter().flat_map(Raster::warnings)),
        );
        if let Some(svg) = svg {
            write(&self.svg, svg.document().as_bytes())?;
        }
        raster.as_ref().map_or(Ok(()), |raster| write(&self.png, &raster.image().to_png()?))
    }
}

/// Says what a picture does not show as a browser would, each thing once.
pub(super) fn warn(console: &Console, gaps: impl IntoIterator<Item = String>) {
    BTreeSet::from_iter(gaps).into_iter().for_each(|gap| console.report(&Diagnostic::warning(gap)));
}

fn write(path: &Path, contents: &[u8]) -> anyhow::Result<()> {
    fs::write(path, contents).with_context(|| format!("cannot write {}", path.display()))
}

fn size(text: &str) -> Result<(u32, u32), &'static str> {
    let length = |text: &str| text.trim().parse().ok().filter(|pixels| *pixels > 0);
    let size = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| length(width).zip(length(height)));
    size.ok_or("expected a width and a height in pixels, such as 800x600")
}

fn view(text: &str) -> Result<[f64; 4], &'static str> {
    let edges =
        text.split(',').map(|edge| edge.trim().parse().ok().filter(|edge: &f64| edge.is_finite()));
    match edges.collect::<Option<Vec<_>>>().as_deref() {
        Some(&[left, top, right, bottom]) if left < right && bottom < top => {
            Ok([left, top, right, bottom])
        }
        Some([_, _, _, _]) => Err("LEFT must be less than RIGHT, and TOP greater than BOTTOM"),
        _ => Err("expected four numbers, such as -4,3,4,-3"),
    }
}

fn scale(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|factor: &f64| factor.is_finite() && *factor > 0.0)
        .ok_or("expected a positive number")
}

fn background(text: &str) -> Result<Background, refcheck_canvas::Error> {
    (!matches!(text, "none" | "transparent")).then(|| text.parse()).transpose().map(Background)
}

fn image(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (name, file) =
        text.split_once('=').ok_or("expected a name, `=` and a file, such as logo=logo.png")?;
    Ok((name.to_owned(), file.into()))
}
