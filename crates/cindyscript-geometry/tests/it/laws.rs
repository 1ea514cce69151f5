//! Incidences that must hold after any moves, and robustness in any position.

use cindyscript_geometry::{Construction, Definition, Mat3, Shape, Target, Vec3, type_names};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use crate::{drag, id, load, vector};

const FIGURE: &str = r#"A Free {"pos": [0.3, 0.1]}
B Free {"pos": [4.1, 0.7]}
C Free {"pos": [1.2, 3.3]}
D Free {"pos": [-2.4, 1.9]}
E Free {"pos": [-1.1, -2.6]}
g Join A B
h Join C D
s Segment D E
m Para g E
n Perp g C
X Meet g h
k CircleMP A C
o CircleBy3 B D E
arc ArcBy3 A B C
q ConicBy5 A B C D E
Pg PointOnLine g {"pos": [1, 1]}
Pk PointOnCircle k {"pos": [1, 1]}
Ps PointOnSegment s {"pos": [1, 1]}
Pa PointOnArc arc {"pos": [1, 1]}
hk IntersectLC h k
U SelectP hk {"index": 2}
ko IntersectCirCir k o
V SelectP ko {"index": 1}
kq IntersectConicConic k q
W SelectP kq {"index": 3}
touching ConicBy3p2l B Pk Ps m n
t SelectConic touching {"index": 2}
mirror TrReflection o
X2 Transform mirror X
g2 Transform mirror g
map TrProjection A B B C C D D E
h2 Transform map h
k2 Transform map k
U2 Transform map U"#;

const INCIDENCES: &str = "X:g X:h E:m C:n C:k E:o D:q Pg:g Pk:k Ps:s Pa:arc U:h U:k V:k V:o W:k W:q B:t Ps:t X2:g2 U2:h2 U2:k2";

/// The value of a curve's equation at a point.
fn residue(curve: &Shape, point: Vec3) -> f64 {
    let on = |line: Vec3| (0..3).map(|k| line[k] * point[k]).reduce(|a, b| a + b).unwrap().norm();
    match curve {
        Shape::Conic(conic) => on(conic.matrix * point),
        line => on(line.coordinates().unwrap()),
    }
}

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

/// Adds each type once, with the first inputs from `picks` that it accepts.
fn add_every_type(construction: &mut Construction, picks: &[usize]) -> Vec<&'static str> {
    let mut picks = picks.iter().cycle();
    let mut refused = Vec::new();
    for name in type_names() {
        let mut definition = Definition::new(name, name, Vec::new());
        definition
            .attributes
            .extend(["radius", "angle", "index"].map(|key| (key.into(), json!(1))));
        definition.position = Some(Vec3::real(1.0, 0.0, 1.0));
        let all: Vec<_> =
            construction.ids().iter().map(|&e| construction[e].name().to_owned()).collect();
        let mut pick = || all[picks.next().unwrap() % all.len()].clone();
        definition.inputs = (0..Construction::arity(name).unwrap_or(3)).map(|_| pick()).collect();
        let added = (0..400).any(|_| {
            let Err(error) = construction.add(definition.clone()) else { return true };
            let (error, count) = (error.to_string(), definition.inputs.len());
            let culprit =
                definition.inputs.iter().position(|input| error.ends_with(&format!("`{input}`")));
            let slots = culprit.map_or(0..count, |slot| slot..slot + 1);
            slots.for_each(|slot| definition.inputs[slot] = pick());
            false
        });
        refused.extend((!added).then_some(name));
    }
    refused
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn incidences_survive_moves(moves in prop::collection::vec((0..9usize, -5.0..5.0, -5.0..5.0), 1..5)) {
        let mut figure = load(FIGURE).unwrap();
        for (mover, x, y) in moves {
            drag(&mut figure, ["A", "B", "C", "D", "E", "Pg", "Pk", "Ps", "Pa"][mover], x, y);
            for (point, curve) in INCIDENCES.split(' ').filter_map(|pair| pair.split_once(':')) {
                let (at, shape) = (vector(&figure, point), figure[id(&figure, curve)].shape());
                prop_assert!(at != Vec3::default() && residue(shape, at) < 1e-7, "{point} left {curve}");
            }
            let Shape::Conic(touching) = figure[id(&figure, "t")].shape() else { panic!() };
            let mut dual = *touching;
            dual.matrix = touching.matrix.adjugate().normalized();
            prop_assert!(dual.matrix != Mat3::default());
            prop_assert!(residue(&Shape::Conic(dual), vector(&figure, "m")) < 1e-6);
        }
    }
}

proptest! {
    #![proptest_config(config(4))]

    #[test]
    fn degenerate_positions_end_without_panic(
        picks in prop::collection::vec(0..1000usize, 997),
        moves in prop::collection::vec((0..5usize, 0..6usize, 0..6usize, 0..6usize), 6),
    ) {
        let mut figure = load(FIGURE).unwrap();
        let refused = add_every_type(&mut figure, &picks);
        prop_assert!(refused.len() < 8, "{refused:?}");
        let values = [0.0, 0.0, 1.0, 1.0, 1e200, f64::NAN];
        for (mover, x, y, z) in moves {
            let target = Target::Position(Vec3::real(values[x], values[y], values[z]));
            prop_assert!(figure.move_to(figure.ids()[mover], target));
        }
    }
}
