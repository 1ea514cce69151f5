//! No text makes the reader panic.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const PIECES: &str = "( ) ( ) [ ] { } \" \\ ; \n ` $ % - 1 65536 = if else define enum local procedure &tmp &rest break @ ' # ^ : , #if #else #endif (use) include class instance of method global string a é 𝔸";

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
        if let Err(error) = refcheck_sci::check(&text, 0) {
            let span = error.span;
            prop_assert!(text.get(span.start..span.end).is_some());
        }
    }
}
