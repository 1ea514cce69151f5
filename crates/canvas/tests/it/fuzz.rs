use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use refcheck_canvas::*;

fn number() -> impl Strategy<Value = String> {
    let extremes = ["0", "-1", "null", "1e-300", "1e-9", "32768", "-3e9", "1e+38", "-1.7e+308"];
    prop_oneof![
        3 => (-20.0..60.0).prop_map(|n: f64| n.to_string()),
        1 => select(extremes.to_vec()).prop_map(String::from),
    ]
}

/// A line of the scene with other numbers in it, or cut somewhere, or any text at all.
fn line() -> impl Strategy<Value = String> {
    let all = concat!(include_str!("scene.trace"), include_str!("rarer.trace"));
    let scene = || select(all.lines().collect::<Vec<_>>());
    let varied = (scene(), prop::collection::vec(number(), 6)).prop_map(|(line, numbers)| {
        let mut numbers = numbers.iter().cycle();
        let pieces = line.split_inclusive(['(', ')', '[', ']', ',', ' ']).map(|piece| {
            let word = piece.trim_end_matches([')', ']', ',']);
            match word.parse::<f64>() {
                Ok(_) => piece.replacen(word, numbers.next().unwrap(), 1),
                Err(_) => piece.to_owned(),
            }
        });
        pieces.collect()
    });
    let cut = (scene(), 0..30usize).prop_map(|(line, at)| line.chars().skip(at).collect());
    prop_oneof![12 => varied, 1 => cut, 1 => ".*"]
}

proptest! {
    #![proptest_config(Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_trace_gives_a_balanced_finite_picture(lines in prop::collection::vec(line(), 0..50)) {
        let mut options = PictureOptions::default();
        options.size = (40, 30);
        let mut both = Tee(Svg::new(options).unwrap(), Raster::new(options).unwrap());
        let mut replay = Replay::new();
        for line in &lines {
            let _ = replay.play(line, &mut both);
        }
        let svg = both.0.document();
        prop_assert_eq!(svg.matches("<g ").count(), svg.matches("</g>").count());
        prop_assert!(!svg.contains("NaN") && !svg.contains("Infinity"));
        prop_assert_eq!(both.1.image().pixel(0, 0).map(|pixel| pixel[3]), Some(255));
    }
}
