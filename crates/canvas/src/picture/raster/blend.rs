//! Combines a shape with the pixels that are there.

use tiny_skia::{BlendMode, FillRule, Mask, Paint, Path, Pixmap, PixmapPaint, Transform};

use crate::Composite;

pub(super) fn fill(
    target: &mut Pixmap,
    path: &Path,
    paint: Paint<'_>,
    rule: FillRule,
    clip: Option<&Mask>,
    mode: Composite,
) {
    use Composite::*;
    let (blend_mode, identity) = (blend_mode(mode), Transform::identity());
    // These also clear what lies beside the shape, as far as the clipping region reaches.
    let is_unbounded =
        matches!(mode, Copy | SourceIn | SourceOut | DestinationIn | DestinationAtop);
    let is_of_whole_colors = matches!(mode, Hue | Saturation | Color | Luminosity);
    if !is_unbounded && !is_of_whole_colors {
        // The quick pipeline overflows in these two.
        let force_hq_pipeline = matches!(mode, Overlay | HardLight);
        let paint = Paint { blend_mode, force_hq_pipeline, ..paint };
        return target.fill_path(path, &paint, rule, identity, clip);
    }
    let Some(mut source) = Pixmap::new(target.width(), target.height()) else { return };
    source.fill_path(path, &paint, rule, identity, None);
    let before = clip.map(|clip| (clip, target.clone()));
    if is_unbounded {
        let paint = PixmapPaint { blend_mode, ..PixmapPaint::default() };
        target.draw_pixmap(0, 0, source.as_ref(), &paint, identity, None);
    } else {
        let pairs = target.data_mut().as_chunks_mut().0.iter_mut().zip(source.data().as_chunks().0);
        pairs
            .filter(|(_, over)| over[3] > 0)
            .for_each(|(under, over)| *under = mix(*over, *under, mode));
    }
    let Some((clip, before)) = before else { return };
    for (index, (new, &old)) in target.data_mut().iter_mut().zip(before.data()).enumerate() {
        let inside = u32::from(clip.data()[index / 4]);
        *new = ((u32::from(*new) * inside + u32::from(old) * (255 - inside)) / 255) as u8;
    }
}

/// The non-separable modes of the W3C's "Compositing and Blending", in which `tiny_skia` differs
/// from browsers. The pixels are premultiplied.
fn mix(over: [u8; 4], under: [u8; 4], mode: Composite) -> [u8; 4] {
    let split = |[r, g, b, a]: [u8; 4]| {
        ([r, g, b].map(|c| f32::from(c) / f32::from(a.max(1))), f32::from(a) / 255.0)
    };
    let ((s, sa), (d, da)) = (split(over), split(under));
    let mixed = match mode {
        Composite::Hue => with_luminosity(with_saturation_of(s, d), luminosity(d)),
        Composite::Saturation => with_luminosity(with_saturation_of(d, s), luminosity(d)),
        Composite::Color => with_luminosity(s, luminosity(d)),
        _ => with_luminosity(d, luminosity(s)),
    };
    let [r, g, b] =
        [0, 1, 2].map(|c| sa * (1.0 - da) * s[c] + da * (1.0 - sa) * d[c] + sa * da * mixed[c]);
    let alpha = sa + da - sa * da;
    [r, g, b, alpha].map(|channel| (channel.min(alpha) * 255.0).round() as u8)
}

fn luminosity([r, g, b]: [f32; 3]) -> f32 {
    0.3 * r + 0.59 * g + 0.11 * b
}

fn range([r, g, b]: [f32; 3]) -> (f32, f32) {
    (r.min(g).min(b), r.max(g).max(b))
}

fn with_saturation_of(color: [f32; 3], other: [f32; 3]) -> [f32; 3] {
    let ((low, high), (least, most)) = (range(color), range(other));
    color.map(|c| if high > low { (c - low) * (most - least) / (high - low) } else { 0.0 })
}

fn with_luminosity(color: [f32; 3], wanted: f32) -> [f32; 3] {
    let spread = color.map(|c| c - luminosity(color));
    let (low, high) = range(spread);
    // A colour that would leave the range moves towards grey.
    let fit = (wanted / low.abs()).min((1.0 - wanted).abs() / high.abs()).min(1.0);
    spread.map(|c| wanted + c * fit)
}

fn blend_mode(mode: Composite) -> BlendMode {
    macro_rules! same_names {
        ($($name:ident)+) => {
            match mode {
                Composite::Copy => BlendMode::Source,
                Composite::Lighter => BlendMode::Plus,
                $(Composite::$name => BlendMode::$name,)+
            }
        };
    }
    same_names! {
        SourceOver SourceIn SourceOut SourceAtop DestinationOver DestinationIn DestinationOut
        DestinationAtop Xor Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight
        SoftLight Difference Exclusion Hue Saturation Color Luminosity
    }
}
