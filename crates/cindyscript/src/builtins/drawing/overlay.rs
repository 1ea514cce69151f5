//! Pictures that are computed pixel by pixel, and then laid over the screen as one image.

use std::ops::Range;

use refcheck_canvas::{Call, Image, Property};

use crate::drawing::{Point, Style};
use crate::limits;
use crate::vm::Vm;

pub(super) type Pixel = [u8; 4];

/// A grid of square cells that covers the screen. It starts transparent.
pub(super) struct Overlay {
    /// The side of a cell, in pixels.
    pub(super) cell: f64,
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
        let ((columns, rows), cell) = (self.span(corners), self.cell);
        for row in rows {
            let middles = columns.clone().map(|column| middle(cell, column, row));
            self.set_row(row, columns.start, middles.map(&mut color));
        }
    }

    /// The columns and the rows that touch a box of pixels.
    pub(super) fn span(&self, corners: &[Point]) -> (Range<usize>, Range<usize>) {
        let span = |axis: usize, count: usize| {
            let places = corners.iter().map(|corner| corner[axis] / self.cell);
            let last = places.clone().fold(f64::NEG_INFINITY, f64::max).ceil() as usize;
            places.fold(f64::INFINITY, f64::min) as usize..last.min(count)
        };
        (span(0, self.columns), span(1, self.cells.len() / self.columns))
    }

    /// A cell without a colour stays as it is.
    pub(super) fn set_row(
        &mut self,
        row: usize,
        first: usize,
        colors: impl Iterator<Item = Option<Pixel>>,
    ) {
        for (column, color) in (first..).zip(colors) {
            if let Some(color) = color {
                self.cells[row * self.columns + column] = color;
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

/// The middle of a cell of this size, in pixels.
pub(super) fn middle(cell: f64, column: usize, row: usize) -> Point {
    [column, row].map(|index| (index as f64 + 0.5) * cell)
}

pub(super) fn byte(fraction: f64) -> u8 {
    (fraction * 255.0 + 0.5) as u8
}
