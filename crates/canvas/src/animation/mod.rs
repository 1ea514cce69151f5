//! Images as the frames of a GIF file.

mod palette;

use std::io::Write;
use std::time::Duration;

use gif::{DisposalMethod, Encoder, Frame, Repeat};

use self::palette::{CLEAR, Pixel};
use crate::{Error, Image};

/// Writes an animation that repeats for ever. It holds one frame, however many there are.
pub struct Gif<W: Write> {
    encoder: Encoder<W>,
    size: [u16; 2],
    /// In hundredths of a second.
    delay: u16,
    /// The latest frame. How it is written depends on the one after it.
    held: Option<Vec<Pixel>>,
    /// What a viewer shows before the held frame.
    shown: Vec<Pixel>,
}

impl<W: Write> Gif<W> {
    /// Starts a file whose frames have this size, and last this long.
    pub fn new(out: W, (width, height): (u32, u32), delay: Duration) -> Result<Self, Error> {
        let [Ok(columns), Ok(rows)] = [width, height].map(u16::try_from) else {
            return Err(Error::Size { width: width.into(), height: height.into() });
        };
        crate::image::check_size(width.into(), height.into())?;
        let mut encoder = Encoder::new(out, columns, rows, &[]).map_err(failed)?;
        encoder.set_repeat(Repeat::Infinite).map_err(failed)?;
        let delay = u16::try_from(delay.as_millis() / 10).unwrap_or(u16::MAX);
        let shown = vec![None; usize::from(columns) * usize::from(rows)];
        Ok(Self { encoder, size: [columns, rows], delay, held: None, shown })
    }

    /// Adds a frame. A pixel that is mostly transparent becomes wholly so.
    pub fn add(&mut self, image: &Image) -> Result<(), Error> {
        if [image.width(), image.height()] != self.size.map(u32::from) {
            return Err(Error::Image("the frames differ in size".into()));
        }
        let pixels = image.0.pixels().iter().map(|pixel| {
            let color = pixel.demultiply();
            (color.alpha() >= 128).then(|| [color.red(), color.green(), color.blue()])
        });
        let next: Vec<Pixel> = pixels.collect();
        if let Some(held) = self.held.take() {
            // A frame can only paint over the one before, unless that is wiped first.
            let is_wiped = held.iter().zip(&next).any(|(old, new)| old.is_some() && new.is_none());
            self.write(held, is_wiped)?;
        }
        self.held = Some(next);
        Ok(())
    }

    /// Ends the file, and returns what it was written to.
    pub fn finish(mut self) -> Result<W, Error> {
        if let Some(held) = self.held.take() {
            let is_wiped = held.contains(&None);
            self.write(held, is_wiped)?;
        }
        self.encoder.into_inner().map_err(failed)
    }

    /// Writes the rectangle that has changed, with its unchanged pixels left transparent.
    fn write(&mut self, pixels: Vec<Pixel>, is_wiped: bool) -> Result<(), Error> {
        let [columns, rows] = self.size.map(usize::from);
        let changes = |index: usize| pixels[index].filter(|_| pixels[index] != self.shown[index]);
        let changed = (0..pixels.len()).filter(|&index| changes(index).is_some());
        let bounds = changed.map(|index| [index % columns, index / columns]).fold(
            None,
            |bounds: Option<[usize; 4]>, [x, y]| {
                let [left, top, right, _] = bounds.unwrap_or([x, y, x, y]);
                Some([left.min(x), top, right.max(x), y])
            },
        );
        let [left, top, right, bottom] =
            if is_wiped { [0, 0, columns - 1, rows - 1] } else { bounds.unwrap_or_default() };
        let places = (top..=bottom).flat_map(|y| y * columns + left..=y * columns + right);
        let (palette, indices) = palette::reduce(&places.map(changes).collect::<Vec<_>>());
        let frame = Frame {
            delay: self.delay,
            dispose: if is_wiped { DisposalMethod::Background } else { DisposalMethod::Keep },
            transparent: Some(CLEAR),
            left: left as u16,
            top: top as u16,
            width: (right - left + 1) as u16,
            height: (bottom - top + 1) as u16,
            palette: Some(palette),
            buffer: indices.into(),
            ..Frame::default()
        };
        if is_wiped {
            self.shown.fill(None);
        } else {
            self.shown = pixels;
        }
        self.encoder.write_frame(&frame).map_err(failed)
    }
}

fn failed(error: impl ToString) -> Error {
    Error::Image(error.to_string())
}
