//! Reduces a frame to the 255 colours that a GIF can have.

use std::cmp::Reverse;

use color_quant::NeuQuant;
use rustc_hash::FxHashMap;

/// `None` is transparent.
pub(super) type Pixel = Option<[u8; 3]>;

/// The index of a transparent pixel.
pub(super) const CLEAR: u8 = 0;

const COLORS: usize = 255;
/// So many of the most frequent colours stay exact. They are the flat areas, which would flicker.
const EXACT: usize = 63;
/// The other colours are learnt from about so many pixels.
const SAMPLES: usize = 5000;

/// The channels of the palette, and the index of each pixel in it.
pub(super) fn reduce(pixels: &[Pixel]) -> (Vec<u8>, Vec<u8>) {
    let mut counts: FxHashMap<[u8; 3], usize> = FxHashMap::default();
    pixels.iter().flatten().for_each(|&color| *counts.entry(color).or_default() += 1);
    let mut colors: Vec<_> = counts.keys().copied().collect();
    colors.sort_unstable_by_key(|color| (Reverse(counts[color]), *color));

    let mut palette = colors.clone();
    if colors.len() > COLORS {
        let rare = &colors[EXACT..];
        let samples = rare.iter().step_by(rare.len().div_ceil(SAMPLES)).cycle().take(SAMPLES);
        let samples: Vec<u8> = samples.flat_map(|&[r, g, b]| [r, g, b, 255]).collect();
        palette.truncate(EXACT);
        palette.extend(NeuQuant::new(1, COLORS - EXACT, &samples).color_map_rgb().as_chunks().0);
    }
    let indices: FxHashMap<_, _> =
        colors.iter().map(|&color| (color, nearest(&palette, color) + 1)).collect();
    let channels = [[0; 3]].iter().chain(&palette).flatten().copied().collect();
    (channels, pixels.iter().map(|pixel| pixel.map_or(CLEAR, |color| indices[&color])).collect())
}

fn nearest(palette: &[[u8; 3]], color: [u8; 3]) -> u8 {
    let distance = |other: &[u8; 3]| -> u32 {
        (0..3).map(|channel| u32::from(other[channel].abs_diff(color[channel])).pow(2)).sum()
    };
    palette.iter().zip(0..u8::MAX).min_by_key(|(other, _)| distance(other)).map_or(0, |best| best.1)
}
