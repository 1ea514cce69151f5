//! Turns figures into canvas calls.
//!
//! The calls, their order and the properties that are set between them are those of CindyJS, also
//! where they are redundant: a trace shows them all.

mod arrow;
mod arrow_style;
mod circle;
mod conic;
mod frame;
mod grid;
mod lines;
mod modifiers;
mod pen;
mod region;
mod scene;
mod style;
mod text;

use cindyscript_geometry::Id;
use indexmap::IndexMap;
use refcheck_canvas::{Call, Canvas, DEFAULT_SIZE, Image, Property, Raster};
use rustc_hash::FxHashMap;

pub(crate) use self::frame::{Frame, Point};
pub use self::grid::Grid;
pub(crate) use self::modifiers::Accepted;
pub(crate) use self::pen::{Paint, Pen};
pub(crate) use self::style::{Rgb, State, Style, translucent};
pub(crate) use self::text::{Table, TextBox};
use crate::limits;
use crate::vm::Vm;

/// A reference to the constant would copy it each time.
const PLAIN: &Style = &Style::PLAIN;

/// What drawing remembers from one call to the next.
pub(crate) struct Graphics {
    pub(crate) state: State,
    /// What `greset` goes back to.
    pub(crate) initial: State,
    /// What `gsave` pushed.
    pub(crate) saved: Vec<State>,
    /// The width and the height of the screen, in pixels.
    pub(crate) size: Point,
    /// How much finer than usual `plot` samples a graph.
    pub(crate) detail: f64,
    pub(crate) images: IndexMap<String, Image>,
    /// Where the text elements were last drawn.
    pub(crate) text_boxes: FxHashMap<Id, TextBox>,
    /// The image that `canvas` is painting on, in place of the screen.
    target: Option<Box<Raster>>,
    /// Whether elements are drawn exactly as in CindyJS, which passes over some of their attributes.
    has_frames: bool,
    is_dashed: bool,
    /// The latest line width that the canvas was given. Text has an outline while it is positive.
    line_width: f64,
}

impl Default for Graphics {
    fn default() -> Self {
        let size = [DEFAULT_SIZE.0, DEFAULT_SIZE.1].map(f64::from);
        let initial = State::new(Frame::standard(size));
        Self {
            state: initial,
            initial,
            saved: Vec::new(),
            size,
            detail: 1.0,
            images: IndexMap::new(),
            text_boxes: FxHashMap::default(),
            target: None,
            has_frames: false,
            is_dashed: false,
            line_width: 0.0,
        }
    }
}

impl Graphics {
    /// Colours and sizes that other scripts have set last into the frame.
    pub(crate) fn begin_frame(&mut self) {
        (self.state.frame, self.line_width, self.has_frames) = (self.initial.frame, 0.0, true);
    }

    pub(crate) fn set_view(&mut self, size: Point, visible: Option<[f64; 4]>) {
        self.size = size;
        self.initial.frame =
            visible.map_or(Frame::standard(size), |visible| Frame::showing(visible, size));
        self.state.frame = self.initial.frame;
    }
}

impl Vm {
    #[inline]
    pub(crate) fn graphics(&self) -> &Graphics {
        self.extensions.get().expect("the interpreter sets up drawing at its start")
    }

    #[inline]
    pub(crate) fn graphics_mut(&mut self) -> &mut Graphics {
        self.extensions.get_mut()
    }

    /// Runs `work` with a pen, unless nobody looks at the drawing.
    #[inline(always)]
    pub(crate) fn paint<T>(
        &mut self,
        style: &Style,
        work: impl FnOnce(&mut Pen) -> T,
    ) -> Option<T> {
        let Graphics { state, size, target, line_width, .. } = self.extensions.get_mut();
        let canvas: &mut dyn Canvas = match target {
            Some(image) => &mut **image,
            None => self.host.canvas()?,
        };
        self.watch.check();
        let result = work(&mut Pen { canvas, state, style, size: *size, line_width });
        if let Err(full) = canvas.status() {
            limits::exceeded(&format!("Cannot go on: {full}"));
        }
        Some(result)
    }

    /// Whether anybody looks at the drawing.
    pub(crate) fn is_watched(&mut self) -> bool {
        self.graphics().target.is_some() || self.host.canvas().is_some()
    }

    /// Sends one call that needs no style.
    #[inline]
    pub(crate) fn canvas_call(&mut self, call: Call) {
        self.paint(PLAIN, |pen| pen.canvas.call(call));
    }

    /// Ends the dashes of the figure before, if it had any, and starts those of `style`.
    #[inline]
    pub(crate) fn begin_figure(&mut self, style: &Style) {
        if std::mem::replace(&mut self.graphics_mut().is_dashed, style.dash.is_some()) {
            self.set_dash(&[]);
        }
        if let Some(pattern) = style.dash_pattern(&self.graphics().state) {
            self.set_dash(&pattern);
        }
    }

    /// In CindyJS this can bring back dashes that it then never ends. Pictures are spared them.
    pub(crate) fn restore_canvas(&mut self) {
        self.paint(PLAIN, |pen| {
            pen.canvas.call(Call::Restore);
            pen.canvas.set(Property::PictureDash(&[]));
        });
    }

    /// Undoes every `gsave` that is still open, and every setting.
    pub(crate) fn reset_graphics(&mut self) {
        self.graphics_mut().state = self.graphics().initial;
        for _ in std::mem::take(&mut self.graphics_mut().saved) {
            self.restore_canvas();
        }
    }

    /// Sends what `work` draws to the image `name`, whose pixels `to_image` finds on the screen.
    pub(crate) fn paint_image(
        &mut self,
        name: &str,
        to_image: Frame,
        work: impl FnOnce(&mut Self),
    ) {
        let Some(image) = self.graphics().images.get(name) else { return };
        let mut raster = Box::new(Raster::over(image.clone()));
        raster.call(Call::Transform(to_image.canvas_matrix()));
        let outer = self.graphics_mut().target.replace(raster);
        let was_dashed = std::mem::take(&mut self.graphics_mut().is_dashed);
        self.finally(work, |vm| {
            let graphics = vm.graphics_mut();
            graphics.is_dashed = was_dashed;
            let painted = std::mem::replace(&mut graphics.target, outer);
            if let Some((painted, image)) = painted.zip(graphics.images.get_mut(name)) {
                *image = painted.image();
            }
        });
    }

    fn set_dash(&mut self, pattern: &[f64]) {
        self.paint(PLAIN, |pen| {
            pen.canvas.set(Property::WebkitLineDash(pattern));
            pen.canvas.call(Call::SetLineDash(pattern));
            pen.canvas.set(Property::MozDash(pattern));
        });
    }
}
