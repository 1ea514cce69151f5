use refcheck_canvas::*;

use crate::play;

#[test]
fn a_replayed_trace_is_recorded_unchanged() {
    let scene = include_str!("scene.trace");
    assert_eq!(play(scene, Trace::new()).take(), scene);
}

#[test]
fn only_changed_properties_are_recorded_and_in_order_of_name() {
    let mut trace = Trace::new();
    trace.set(Property::StrokeStyle(Color::BLACK));
    trace.set(Property::LineWidth(3.0));
    trace.set(Property::LineWidth(-0.0));
    trace.call(Call::Save);
    assert_eq!(trace.take(), "lineWidth = 0\nstrokeStyle = \"rgb(0,0,0)\"\nsave()\n");
    trace.call(Call::Restore);
    trace.set(Property::StrokeStyle(Color::BLACK));
    trace.call(Call::DrawImage(&Image::new(1, 1).unwrap(), 1e-7, f64::INFINITY, None));
    assert_eq!(trace.take(), "restore()\ndrawImage({}, 1e-7, null)\n");
}

#[test]
fn a_full_trace_reports_it_until_it_is_emptied() {
    let mut trace = Trace::with_limit(20);
    (0..1000).for_each(|_| trace.call(Call::Stroke));
    assert!(matches!(trace.status(), Err(Error::TooLarge { limit: 20, .. })));
    assert_eq!(trace.take().lines().count(), 3);
    assert_eq!(trace.status(), Ok(()));
}

#[test]
fn malformed_lines_are_errors() {
    for line in ["", "fill", "fill(1)", "moveTo(1)", "moveTo(1, x)", "spin()", "lineWidth = ?"] {
        let error = Replay::new().play(line, &mut Discard).unwrap_err();
        assert!(error.to_string().contains(&format!("`{line}`")), "{error}");
    }
}

#[test]
fn each_side_of_a_tee_aligns_text_by_its_own_widths() {
    let mut both = Tee(Trace::new(), Svg::new(PictureOptions::default()).ok());
    both.aligned_text(TextPaint::Fill, "ii", 100.0, 0.0, 1.0);
    assert_eq!(both.0.take(), "fillText(\"ii\", 84, 0)\n");
    // In Arial, an i is 455/2048 of the size wide.
    assert!(both.1.unwrap().document().contains("x=\"95.557\""));
    assert!(Tee(None::<Trace>, Discard).discards());
    assert!(!Tee(Some(Trace::new()), Discard).discards());
}

#[test]
fn the_rarer_calls_are_recorded_unchanged() {
    let scene = include_str!("rarer.trace");
    assert_eq!(play(scene, Trace::new()).take(), scene);
}

#[test]
fn what_cannot_be_drawn_gives_a_warning_once_it_would_show() {
    let warnings = |trace: &str| {
        let mut replay = Replay::new();
        trace.split("; ").for_each(|line| replay.play(line, &mut Discard).unwrap());
        replay.warnings().collect::<Vec<_>>().join("\n")
    };
    for (trace, word) in [
        ("drawImage({}, 0, 0)", "`drawImage`"),
        ("fill({})", "Path2D"),
        ("strokeStyle = {}; stroke()", "gradient"),
        (r#"shadowColor = "red"; shadowBlur = 2; fill()"#, "shadows"),
        (r#"filter = "blur(2px)"; fill()"#, "blur(2px)"),
        (r#"font = "2vw serif"; fillText("a", 0, 0)"#, "2vw"),
        (r#"letterSpacing = "2px"; strokeText("a", 0, 0)"#, "letterSpacing"),
    ] {
        assert!(warnings(trace).contains(word), "{trace}");
    }
    let unused = r#"strokeStyle = {}; shadowBlur = 2; direction = "rtl"; getTransform(); fill()"#;
    assert_eq!(warnings(unused), "");
}
