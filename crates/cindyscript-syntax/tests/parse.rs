//! Text in, tree or error out. The grammar itself is checked by the reference manual.

use cindyscript_syntax::{MAX_BRACKET_DEPTH, parse};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn tree() {
    let script = r#"Mean Of(a, b) := (a + b) / 2; p_1.x = -|u, v|²; {"k": 1 . 5e1, 2}; f(, size -> "a""b"); g() := _"#;
    let tree = parse(script).unwrap();
    insta::assert_snapshot!(tree.outline(tree.root()).collect::<Vec<_>>().join("\n"));
}

#[test]
fn errors() {
    let scripts = [
        "2 * -3",
        "* 2",
        "1 ! 2",
        "(*)",
        "a\nb",
        "1 @$ 2",
        "\"open",
        "/* /* */",
        "(1]",
        "[1",
        "1)",
        "1, 2",
        "2³^4",
        "a.1 + b.(2)",
        "2(3)",
        "(f)(3)",
        "f(1 -> 2)",
        "f(1) := 2",
        "a_f(1)",
        "f{1}",
        "|1, 2, 3|",
        "𝐶 + ?",
    ];
    let report = scripts.map(|script| format!("{script:?}\n  {}\n", parse(script).unwrap_err()));
    insta::assert_snapshot!(report.concat());
}

#[test]
fn depth_has_a_limit_and_length_has_none() {
    let nested = |depth| format!("{}1{}", "(|".repeat(depth), "|)".repeat(depth));
    assert!(parse(&nested(MAX_BRACKET_DEPTH)).is_ok());
    assert!(parse(&nested(100_000)).unwrap_err().description.contains("nested more than"));
    assert!(parse(&format!("{}1", "a = 1 + ".repeat(50_000))).is_ok());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_gives_a_tree_or_an_error_inside_it(text in r##"[-+*/^_.:=;,<>!~|(){}\[\]"# 1ef°²₁⁻√ä𝐶@\n]{0,24}|\PC{0,12}"##) {
        match parse(&text) {
            Ok(tree) => prop_assert!(text.get(tree.span(tree.root()).range()).is_some()),
            Err(error) => prop_assert!(text.get(error.span.range()).is_some()),
        }
    }
}
