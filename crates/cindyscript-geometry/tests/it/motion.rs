use std::f64::consts::TAU;

use cindyscript_geometry::{Construction, Shape, Target, Vec3};

use crate::{drag, id, load, vector};

const CHORD: &str = r#"M Free {"pos": [0, 0]}
c CircleMr M {"radius": 5}
A Free {"pos": [0, 3]}
l Horizontal A
both IntersectLC l c
P SelectP both {"pos": [4, 3]}"#;

#[track_caller]
fn assert_at(construction: &Construction, name: &str, x: f64, y: f64) {
    let found = vector(construction, name).xy();
    assert!((found[0] - x).norm() + (found[1] - y).norm() < 1e-7, "{found:?}");
}

#[test]
fn an_intersection_keeps_its_side_over_a_long_move() {
    let mut chord = load(CHORD).unwrap();
    drag(&mut chord, "A", 0.0, -4.0);
    assert_at(&chord, "P", 3.0, -4.0);
}

#[test]
fn passing_a_tangent_there_and_back_swaps_the_intersections() {
    let mut chord = load(CHORD).unwrap();
    for x in [-4.0, 4.0] {
        drag(&mut chord, "A", 0.0, 13.0);
        assert!(!vector(&chord, "P").is_real());
        drag(&mut chord, "A", 0.0, 3.0);
        assert_at(&chord, "P", x, 3.0);
    }
}

#[test]
fn stopping_on_a_tangent_loses_no_identity() {
    for x in [4.0, -4.0] {
        let mut chord = load(&CHORD.replace("[4, 3]", &format!("[{x}, 3]"))).unwrap();
        drag(&mut chord, "A", 0.0, 5.0);
        assert_at(&chord, "P", 0.0, 5.0);
        drag(&mut chord, "A", 0.0, 3.0);
        assert_at(&chord, "P", x, 3.0);
    }
}

#[test]
fn an_angle_winds() {
    let mut clock = load(
        r#"M Free {"pos": [0, 0]}
        c CircleMr M {"radius": 2}
        P PointOnCircle c {"pos": [2, 0]}
        axis Horizontal M
        hand Join M P
        a Angle axis hand M {"angle": 0}"#,
    )
    .unwrap();
    for step in 1..=6 {
        clock.move_to(id(&clock, "P"), Target::Angle((f64::from(step) * TAU / 3.0).into()));
    }
    let Shape::Angle(angle) = clock[id(&clock, "a")].shape() else { panic!() };
    assert!((angle - 2.0 * TAU).norm() < 1e-9, "{angle}");
}

#[test]
fn only_dependants_change() {
    let mut chord = load(CHORD).unwrap();
    let before = chord.clone();
    drag(&mut chord, "A", 1.0, 1.0);
    let changed: Vec<_> =
        chord.ids().iter().copied().filter(|&e| chord[e].shape() != before[e].shape()).collect();
    assert_eq!(crate::names(&chord, &changed), "A l both P");
    assert!(!chord.move_to(id(&chord, "P"), Target::Position(Vec3::real(0.0, 0.0, 1.0))));
    assert!(!chord.move_to(id(&chord, "A"), Target::Radius(1.0.into())));
}

#[test]
fn a_construction_recovers_from_coordinates_that_are_no_numbers() {
    let mut chord = load(CHORD).unwrap();
    drag(&mut chord, "A", f64::NAN, 0.0);
    drag(&mut chord, "A", 0.0, 4.0);
    assert_at(&chord, "P", 3.0, 4.0);
}

#[test]
fn the_mouse_puts_a_point_where_a_script_does_to_the_last_bit() {
    for step in 1..50 {
        let [mut by_mouse, mut by_script] = [CHORD; 2].map(|lines| load(lines).unwrap());
        let [x, y] = [0.37, -0.23].map(|stride| stride * f64::from(step));
        let grip = by_mouse.grab([0.0, 0.0], 25.0, |_| None).unwrap();
        by_mouse.drag(grip, [x, y], None);
        drag(&mut by_script, "M", x, y);
        assert_eq!(vector(&by_mouse, "M"), vector(&by_script, "M"));
    }
}
