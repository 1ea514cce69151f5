//! Colours as hue, saturation and brightness. Each runs from 0 to 1.

pub(super) fn to_hsb([red, green, blue]: [f64; 3]) -> [f64; 3] {
    let brightness = red.max(green).max(blue);
    let spread = brightness - red.min(green).min(blue);
    if spread == 0.0 {
        return [0.0, 0.0, brightness];
    }
    let sixths = if brightness == red {
        (green - blue) / spread
    } else if brightness == green {
        (blue - red) / spread + 2.0
    } else {
        (red - green) / spread + 4.0
    };
    [(sixths / 6.0).rem_euclid(1.0), spread / brightness, brightness]
}

pub(super) fn from_hsb([hue, saturation, brightness]: [f64; 3]) -> [f64; 3] {
    [5.0, 3.0, 1.0].map(|phase| {
        let sixths = (phase + hue * 6.0).rem_euclid(6.0);
        brightness * (1.0 - saturation * sixths.min(4.0 - sixths).clamp(0.0, 1.0))
    })
}
