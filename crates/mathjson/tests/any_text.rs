//! No text makes the reader or a builtin panic.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const PIECES: &str = "[ ] [ ] { } , , : \" \\ \\u \\ud800 \n - 1 .5 e 1e999 true null \"Add\" \"num\" \"fn\" \"dict\" \"1.(3)e2\" \"'a'\" é 𝔸";

fn source_like() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        9 => prop::sample::select(PIECES.split(' ').collect::<Vec<_>>()).prop_map(str::to_owned),
        3 => Just(" ".to_owned()),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..16).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_is_read_or_gets_an_error_with_a_place(text in source_like()) {
        if let Err(error) = refcheck_mathjson::check(&text, 0) {
            let span = error.span.unwrap();
            prop_assert!(text.get(span.start..span.end).is_some());
        }
    }
}

/// Each is a boundary of some builtin.
const OPERANDS: &str = r#"0; -1; 2; 2.5; "NaN"; "x"; "Pi"; "'ab'"; "True"; "Nothing"; ["List"]; ["List", 2, 1, 2]
    ; ["List", ["List", 1], "x"]; ["Set", 1]; ["Tuple", "a", 1]; {"dict": {"a": 1}}; ["Sequence"]
    ; ["Sequence", 1, 2]; ["Function", "True"]; "Negate"; ["Sqrt", 2]; ["Rational", -1, 2]"#;

#[test]
fn no_operands_make_a_builtin_panic() {
    let operands: Vec<_> = OPERANDS.split(';').collect();
    let pairs = || operands.iter().flat_map(|a| operands.iter().map(move |b| format!("{a}, {b}")));
    let triples =
        pairs().zip(operands.iter().cycle().step_by(5)).map(|(pair, c)| format!("{c}, {pair}"));
    let lists: Vec<_> =
        operands.iter().map(|a| a.to_string()).chain(pairs()).chain(triples).collect();
    let mut interpreter = refcheck_mathjson::Interpreter::new(Default::default());
    // These two have the right not to end.
    for name in
        refcheck_mathjson::builtin_names().filter(|it| !matches!(*it, "Loop" | "FixedPoint"))
    {
        for list in &lists {
            let program = format!(r#"["Block", ["{name}", {list}]]"#);
            let value = interpreter.run(&program, 0, &mut |_| {});
            assert!(value.and_then(|value| interpreter.show(&value)).is_ok(), "{program}");
        }
    }
}
