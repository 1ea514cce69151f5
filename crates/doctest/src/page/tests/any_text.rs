//! No text makes a reader panic or lose its place.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{COMMENTS, MARKERS, PAIRS, PYTHON, REPL, SHELL, parse_as};
use crate::document::Syntax;

/// Text that is dense in everything that means something to the reader.
fn page_like() -> impl Strategy<Value = String> {
    const PIECES: &str = "\n,\n,\n\n,\n    ,\n    ,\n    > ,\n    < ,\t, ,  ,> ,>,<,~ ,* ,! ,D ,G ,- ,T ,\
        skip,only a,picture: a.svg,tolerance: ,L >=1,```,```lang\n,~~~,---\n,+++\n,# ,1. ,[^a]: ,[a](b),\
        >>> ,... ,$ ,//=>,/* =>,*/,<<E,`,``` example\n,\n.\n,!!! a\n,=== \"a\",<!-- refcheck: ,setup,\
        .. refcheck: ,::\n,{/*,*/},<a>\n,E ,applet: a,fresh,<div id=\",<!--,-->,=',\",[,],(,),{,\\,:,|,é,𝔸,\u{a0},\u{2028},\u{c},\0";
    let piece = prop_oneof![
        9 => prop::sample::select(PIECES.split(',').collect::<Vec<_>>()).prop_map(str::to_owned),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_is_read_and_each_example_knows_its_place(text in page_like()) {
        let Ok(file) = refcheck_text::decode(text.as_bytes()) else { return Ok(()) };
        let lines: Vec<_> = file.text().split('\n').collect();
        let all = [MARKERS, PYTHON, SHELL, REPL, COMMENTS, PAIRS];
        for readers in all.chunks(1).chain([&all[..]]) {
            for syntax in [Syntax::Markdown, Syntax::Plain] {
                let page = parse_as(file.text(), syntax, readers);
                for line in page.examples.iter().flat_map(|example| &example.input.lines) {
                    let words = line.text.split_whitespace().filter(|_| readers != [PAIRS]);
                    prop_assert!(words.into_iter().all(|word| lines[line.number - 1].contains(word)));
                }
                for diagnostic in &page.diagnostics {
                    prop_assert!(diagnostic.line.is_some() && diagnostic.help.is_some());
                }
            }
        }
    }
}
