//! Raster images.

use std::sync::Arc;

use tiny_skia::{ColorU8, Pixmap};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::{bytestream::ZCursor, colorspace::ColorSpace, options::DecoderOptions};

use crate::Error;

/// 256 MiB of pixels.
const MAX_PIXELS: f64 = 8192.0 * 8192.0;

/// A grid of pixels that does not change. Clones share it.
///
/// To draw into an image, use [`Raster::over`](crate::Raster::over).
#[derive(Clone, Debug, PartialEq)]
pub struct Image(pub(crate) Arc<Pixmap>);

impl Image {
    /// A transparent image.
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        Self::blank(width.into(), height.into())
    }

    /// An image whose pixel at `x, y` has the red, green, blue and alpha that `pixel` returns.
    pub fn from_fn(
        width: u32,
        height: u32,
        mut pixel: impl FnMut(u32, u32) -> [u8; 4],
    ) -> Result<Self, Error> {
        let mut image = Self::new(width, height)?;
        for (index, target) in (0..).zip(image.pixmap_mut().pixels_mut()) {
            let [r, g, b, a] = pixel(index % width, index / width);
            *target = ColorU8::from_rgba(r, g, b, a).premultiply();
        }
        Ok(image)
    }

    /// Reads the contents of a PNG or JPEG file.
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => decode_png(bytes),
            [0xff, 0xd8, ..] => decode_jpeg(bytes),
            _ => Err(bad_image("it is neither PNG nor JPEG")),
        }
    }

    /// The contents of a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        self.0.encode_png().map_err(bad_image)
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.0.width()
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.0.height()
    }

    /// Red, green, blue and alpha at `x, y`, counted from the top left. `None` outside the image.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        if x >= self.width() || y >= self.height() {
            return None;
        }
        let color = self.0.pixel(x, y)?.demultiply();
        Some([color.red(), color.green(), color.blue(), color.alpha()])
    }

    pub(crate) fn blank(width: f64, height: f64) -> Result<Self, Error> {
        check_size(width, height)?;
        let pixmap = Pixmap::new(width as u32, height as u32);
        pixmap.map(|pixmap| Image(Arc::new(pixmap))).ok_or(Error::Size { width, height })
    }

    pub(crate) fn pixmap_mut(&mut self) -> &mut Pixmap {
        Arc::make_mut(&mut self.0)
    }
}

pub(crate) fn check_size(width: f64, height: f64) -> Result<(), Error> {
    let fits = width >= 1.0 && height >= 1.0 && width * height <= MAX_PIXELS;
    if fits { Ok(()) } else { Err(Error::Size { width, height }) }
}

fn decode_png(bytes: &[u8]) -> Result<Image, Error> {
    // The decoder allocates whatever the header claims, so look at the header first.
    let field = |at: usize| Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
    let (width, height) = field(16).zip(field(20)).ok_or_else(|| bad_image("it is cut short"))?;
    check_size(width.into(), height.into())?;
    Ok(Image(Arc::new(Pixmap::decode_png(bytes).map_err(bad_image)?)))
}

fn decode_jpeg(bytes: &[u8]) -> Result<Image, Error> {
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(bad_image)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    check_size(width as f64, height as f64)?;
    let samples = decoder.decode().map_err(bad_image)?;
    let channels = (samples.len() / (width * height)).max(1);
    // A camera stores the rows as its sensor saw them, and notes how it was held.
    let orientation = decoder.exif().and_then(|data| orientation(data)).unwrap_or(1);
    let is_turned = matches!(orientation, 5..=8);
    let (across, down) = if is_turned { (height, width) } else { (width, height) };
    Image::from_fn(across as u32, down as u32, |x, y| {
        let [x, y] = if is_turned { [y, x] } else { [x, y] }.map(|n| n as usize);
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { height - 1 - y } else { y };
        let start = (y * width + x) * channels;
        match samples.get(start..start + channels) {
            Some(&[r, g, b, ..]) => [r, g, b, 255],
            Some(&[grey, ..]) => [grey, grey, grey, 255],
            _ => [0; 4],
        }
    })
}

fn orientation(data: &[u8]) -> Option<u32> {
    let read = exif::Reader::new().continue_on_error(true).read_raw(data.to_vec());
    let fields = read.or_else(|error| error.distill_partial_result(drop)).ok()?;
    fields.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0)
}

fn bad_image(reason: impl ToString) -> Error {
    Error::Image(reason.to_string())
}
