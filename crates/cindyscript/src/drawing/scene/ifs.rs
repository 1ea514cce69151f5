//! Iterated function systems, drawn by the chaos game.

use cindyscript_geometry::{Construction, Id, Share, Vec3};
use cindyscript_math::random::Random;
use refcheck_canvas::{Call, Image};

use crate::drawing::circle::position;
use crate::drawing::{Frame, Point, Rgb, Style};
use crate::limits;
use crate::vm::Vm;

const STEPS: usize = 200_000;
/// The first steps have not reached the attractor yet.
const UNSEEN_STEPS: usize = 50;
/// How far the colour moves towards that of each map on the way.
const BLEND: f64 = 0.5;

impl Vm {
    pub(super) fn draw_ifs(&mut self, id: Id) {
        if !self.is_watched() {
            return;
        }
        let (size, frame) = (self.graphics().size, self.graphics().state.frame);
        let [width, height] = size.map(|length| length.ceil().max(1.0));
        let mut pixels = vec![[0; 4]; limits::list_length(width * height)];
        for ([x, y], color) in
            orbit(&self.elements.construction, id, frame).take(STEPS).skip(UNSEEN_STEPS)
        {
            if (0.0..width).contains(&x) && (0.0..height).contains(&y) {
                let [red, green, blue] = color.map(|channel| (channel * 255.0).round() as u8);
                pixels[y as usize * width as usize + x as usize] = [red, green, blue, 255];
            }
        }
        let pixel = |x: u32, y: u32| pixels[y as usize * width as usize + x as usize];
        if let Ok(image) = Image::from_fn(width as u32, height as u32, pixel) {
            self.paint(&Style::PLAIN, |pen| pen.calls([Call::DrawImage(&image, 0.0, 0.0, None)]));
        }
    }
}

/// The pixels that a point visits under maps that chance picks, the same in every run.
fn orbit(construction: &Construction, id: Id, frame: Frame) -> impl Iterator<Item = (Point, Rgb)> {
    let (maps, shares) = (construction[id].inputs(), &construction[id].appearance().shares);
    let total: f64 = shares.iter().map(|share| share.weight).sum();
    let (mut random, mut point, mut color) =
        (Random::from_entropy(1), Vec3::real(0.3, 0.7, 1.0), [0.0; 3]);
    std::iter::from_fn(move || {
        let mut rest = random.uniform() * total;
        let is_picked = |&(_, share): &(_, &Share)| {
            rest -= share.weight;
            rest <= 0.0
        };
        let (&map, share) = maps.iter().zip(shares).find(is_picked)?;
        point = construction[map].shape().image_of(point)?;
        color = [0, 1, 2].map(|k| color[k] + BLEND * (share.color[k] - color[k]));
        Some((frame.apply(position(point.0)), color))
    })
}
