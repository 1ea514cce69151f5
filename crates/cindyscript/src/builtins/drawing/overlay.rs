//! Pictures that are computed pixel by pixel, and then laid over the screen as one image.

use refcheck_canvas::{Call, Image, Property};

use crate::drawing::{Point, Style};
use crate::limits;
use crate::vm::Vm;

pub(super) type Pixel = [u8; 4];

/// A grid of square cells that covers the screen. It starts transparent.
pub(super) struct Overlay {
    /// The side of a cell, in pixels.
    cell: f64,
    columns: usize,
    cells: Vec<Pixel>,
}

impl Overlay {
    pub(super) fn new(screen: Point, cell: f64) -> Self {
        let [columns, rows] = screen.map(|length| (length / cell).ceil().max(1.0));
        Self {
            cell,
            columns: columns as usize,
            cells: vec![[0; 4]; limits::list_length(columns * rows)],
        }
    }

    /// Asks for the colour at the middle of each cell that touches a box of pixels.
    pub(super) fn fill(
        &mut self,
        corners: &[Point],
        mut color: impl FnMut(Point) -> Option<Pixel>,
    ) {
        let span = |axis: usize, count: usize| {
            let places = corners.iter().map(|corner| corner[axis] / self.cell);
            let last = places.clone().fold(f64::NEG_INFINITY, f64::max).ceil() as usize;
            places.fold(f64::INFINITY, f64::min) as usize..last.min(count)
        };
        let (columns, rows) = (span(0, self.columns), span(1, self.cells.len() / self.columns));
        for row in rows {
            for column in columns.clone() {
                if let Some(color) =
                    color([column, row].map(|index| (index as f64 + 0.5) * self.cell))
                {
                    self.cells[row * self.columns + column] = color;
                }
            }
        }
    }

    pub(super) fn to_image(&self) -> Image {
        let (columns, rows) = (self.columns as u32, (self.cells.len() / self.columns) as u32);
        let image = Image::from_fn(columns, rows, |x, y| self.cells[(y * columns + x) as usize]);
        image.unwrap_or_else(|error| limits::exceeded(&format!("Cannot go on: {error}")))
    }

    pub(super) fn show(&self, vm: &mut Vm) {
        vm.paint(&Style::PLAIN, |pen| {
            let image = self.to_image();
            let size = [image.width(), image.height()].map(|count| f64::from(count) * self.cell);
            pen.canvas.set(Property::ImageSmoothingEnabled(false));
            pen.calls([Call::DrawImage(&image, 0.0, 0.0, Some(size))]);
        });
    }
}

pub(super) fn byte(fraction: f64) -> u8 {
    (fraction * 255.0 + 0.5) as u8
}
