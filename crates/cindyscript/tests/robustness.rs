//! No value and no text makes the interpreter panic or stop a script.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cindyscript::{Canvas, ErrorKind, Host, Interpreter, builtin_names};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use refcheck_canvas::Trace;

/// Undefined, empty, ragged, ill-typed and degenerate values, and a few that fit.
const VALUES: &[&str] = &[
    "if(false, 1)",
    "[]",
    "[[]]",
    "\"\"",
    "{}",
    "dict()",
    "false",
    "0",
    "-1",
    "2",
    "0.5",
    "0 / 0",
    "i",
    "\"a\"",
    "[1, 2]",
    "[0, 0, 0]",
    "[1, \"a\"]",
    "[[1, 2], [3]]",
    "[[1, 2], [2, 4]]",
    "[[0, 0], [1, 1], if(false, 1)]",
    "[0 / 0, 1]",
    "line([0, 0, 1])",
    "screen()",
    "A",
    "k",
    "\"Join\"",
];

/// Draws, but does not wait.
#[derive(Default)]
struct Quick(Trace);

impl Host for Quick {
    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        Some(&mut self.0)
    }

    fn sleep(&mut self, _: Duration) {}
}

fn interpreter() -> Interpreter<Quick> {
    let mut interpreter = Interpreter::new(Quick::default());
    let construction = serde_json::json!([
        {"name": "A", "type": "Free", "pos": [0, 0]},
        {"name": "k", "type": "CircleMP", "args": ["A", "A"]},
    ]);
    interpreter.load_construction(&construction).unwrap();
    interpreter.set_view((8, 6), None);
    interpreter.eval("createimage(\"a\", 2, 2)").unwrap();
    interpreter
}

/// Every value in every place. Two arguments also come in every pair.
fn argument_lists(arity: usize) -> impl Iterator<Item = String> {
    let strides = if arity < 2 { 0..1 } else { 0..VALUES.len() };
    let list = move |first: usize, stride: usize| {
        (0..arity)
            .map(|place| VALUES[(first + place * stride) % VALUES.len()])
            .collect::<Vec<_>>()
            .join(", ")
    };
    strides.flat_map(move |stride| (0..VALUES.len()).map(move |first| list(first, stride)))
}

fn survives(calls: impl Iterator<Item = String>) {
    let mut interpreter = interpreter();
    for call in calls {
        let result = interpreter.eval(&format!("{call}; 42"));
        assert_eq!(
            result.map(|value| value.to_f64()).map_err(|error| error.to_string()),
            Ok(Some(42.0)),
            "{call}"
        );
        interpreter.host_mut().0.take();
    }
}

#[test]
fn every_builtin_takes_any_values() {
    // A loop whose condition never fails is endless by right.
    for (name, arity) in builtin_names().into_iter().filter(|(name, _)| *name != "while") {
        survives(
            argument_lists(arity.unwrap_or(2)).map(|arguments| format!("{name}({arguments})")),
        );
    }
}

#[test]
fn every_operator_takes_any_values() {
    for operator in "+ - * / ^ _ : == < ~= ~< & % .. ++ -- ~~ :> <: ∈ ×".split(' ') {
        survives(
            VALUES
                .iter()
                .flat_map(|a| VALUES.iter().map(move |b| format!("({a}) {operator} ({b})"))),
        );
    }
    survives(VALUES.iter().flat_map(|a| {
        VALUES.iter().map(move |b| format!("v = {a}; v_({b}) = {b}; v:({b}) = v; v.x = v.xy"))
    }));
}

#[test]
fn every_drawing_modifier_takes_any_values() {
    let calls = [
        (
            "draw([0, 0], [1, 1]",
            "color size alpha dashtype dashing dashpattern overhang arrowsize arrowposition miterLimit",
        ),
        ("drawconic([1, 1, 0, 0, 0, -1]", "size"),
        ("drawtext([0, 0], 1", "size angle offset family outlinewidth align"),
        ("drawtable([0, 0], [1]", "width height back flip size"),
        ("plot([t, t], stop->-9", "start steps"),
        ("plot(x, start->9.8", "stop pxlres zeros"),
        ("colorplot(#", "pxlres alpha"),
        ("drawfield(#", "resolution jitter factor needlesize move"),
        ("mapgrid(#", "resolution step xrange"),
        ("mapimage(\"a\", #", "resolution xrange"),
        ("drawimage([0, 0], \"a\"", "scale angle ref refx alpha"),
        ("canvas([0, 0], [1, 0], \"a\", draw([0, 0])", "aspect ref1 refy2"),
    ];
    for (call, modifiers) in calls {
        survives(
            modifiers.split(' ').flat_map(|name| {
                VALUES.iter().map(move |value| format!("{call}, {name}->{value})"))
            }),
        );
    }
}

fn script_like() -> impl Strategy<Value = String> {
    const PIECES: &str =
        "( ) [ ] { } | , ; \" // /* */ \n . .. _ : := ::= = -> + - ! ° ² ₁ √ 1 .5 e x # f( if( é 𝔸";
    let piece = prop_oneof![
        9 => prop::sample::select(PIECES.split(' ').collect::<Vec<_>>()).prop_map(str::to_owned),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_runs_or_gets_an_error_with_a_place(text in script_like()) {
        if let Err(error) = Interpreter::new(()).eval(&text) {
            prop_assert!(error.diagnostic().is_some_and(|place| text.get(place.range()).is_some()));
        }
    }
}

#[test]
fn an_interrupted_script_leaves_the_variables_as_they_were() {
    let (mut interpreter, stop) = (Interpreter::new(()), Arc::new(AtomicBool::new(false)));
    interpreter.set_stop_flag(Arc::clone(&stop));
    let flag = Arc::clone(&stop);
    interpreter.define("halt", 0, move |_| flag.swap(true, Ordering::Relaxed).into());
    let result =
        interpreter.eval("a = 1; b = 2; c = 3; f(a) := (regional(b); repeat(9, c, halt())); f(0)");
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Interrupted);
    stop.store(false, Ordering::Relaxed);
    assert_eq!(interpreter.eval("[a, b, c]").unwrap().to_string(), "[1, 2, 3]");
}
