//! A page goes in, and a line for each example and diagnostic comes out.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Page, Reader};
use crate::document::Syntax;
use crate::engine::Identity;
use crate::example::Example;
use crate::format::{self, Dialect};
use crate::source::Source;

/// `readers` has a format and a prompt for each engine. The first claims the fence `lang`.
fn parse_as(text: &str, syntax: Syntax, readers: &[(&str, &str)]) -> Page {
    let reader = |(engine, &(format, prompt)): (usize, &(&str, &str))| {
        let fence = if engine == 0 { "lang" } else { "other" };
        let prompts = Some((prompt.into(), "...".into()));
        let dialect = Dialect { fences: vec![fence.into()], prompts, ..Dialect::default() };
        let format = format::named(format).unwrap()[0];
        Reader { engine, names: vec![fence.into()], format, dialect }
    };
    let readers: Vec<_> = readers.iter().enumerate().map(reader).collect();
    Page::read(&syntax.read(&Source::new(text)), &readers).unwrap()
}

fn parse(text: &str) -> Page {
    parse_as(text, Syntax::Markdown, &[MARKERS])
}

const MARKERS: (&str, &str) = ("markers", "");
const PYTHON: (&str, &str) = ("session", ">>>");
const SHELL: (&str, &str) = ("session", "$");
const REPL: (&str, &str) = ("session", ">");
const COMMENTS: (&str, &str) = ("comments", "");
const PAIRS: (&str, &str) = ("pairs", "");

fn describe(example: &Example) -> String {
    let lines = example.input.shown.iter().chain(&example.stated.shown).cloned();
    let skip = example.pragmas.skip.as_ref().map(|skip| format!("skip({})", skip.text));
    let tolerance = example.pragmas.tolerance.map(|tolerance| format!("±{tolerance}"));
    let picture = example.pragmas.picture.as_ref().map(|picture| picture.text.clone());
    let role = (!example.counts()).then(|| "uncounted".into());
    let engine = (example.engine > 0).then(|| "other".into());
    let parts = lines.chain([skip, tolerance, picture, role, engine].into_iter().flatten());
    format!("{}: {}", example.line, parts.collect::<Vec<_>>().join(" | "))
}

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    check_page(&parse(text), expected);
}

#[track_caller]
fn check_as(reader: (&str, &str), text: &str, expected: &[&str]) {
    check_page(&parse_as(text, Syntax::Markdown, &[reader]), expected);
}

#[track_caller]
fn check_page(page: &Page, expected: &[&str]) {
    let diagnostics = page.diagnostics.iter().map(|found| {
        format!("{}: {:?} {:?}", found.line.unwrap(), found.severity, found.rule.unwrap())
    });
    let found: Vec<_> = page.examples.iter().map(describe).chain(diagnostics).collect();
    assert_eq!(found, expected);
}

#[test]
fn input_runs_on_to_the_next_other_marker() {
    check("    > a\n\nProse.\n\n    G []\n    > b\n    < c\n", &["1: > a | G [] | > b | < c"]);
    check("    > a\n    T text\n    > b\n    J code\n    > c\n", &["1: > a", "3: > b", "5: > c"]);
}

#[test]
fn an_expectation_belongs_to_the_latest_example() {
    check("    > a\n    * b\n\n# Heading\n\n    < c\n", &["1: > a | * b | < c"]);
}

#[test]
fn text_after_the_marker_is_kept_exactly() {
    check("    >  a\n    * b\tc  \n    *\n    * \n", &["1: >  a | * b\tc   | * | *"]);
}

#[test]
fn tabs_indent_and_blank_lines_may_hold_spaces() {
    check("Prose.\n  \n\t> a\n  \t< b", &["3: > a | < b"]);
    check(
        "    - tolerance: 1\n    > a\n    < b\n      \n    > c\n",
        &["2: > a | < b | ±1", "5: > c"],
    );
}

#[test]
fn front_matter_is_no_part_of_the_page() {
    check("---\n# Note\ntags:\n\n    - a\n---\n\n    > a\n", &["8: > a"]);
    check("+++\nx = 1\n\n    > no\n+++\n\n    > a\n", &["7: > a"]);
    check("---\n\n    > a: b\n\n---\n", &["3: > a: b"]);
}

#[test]
fn a_fence_counts_by_its_language_and_first_line() {
    check("```lang\n> a\n< b\n```\n", &["2: > a | < b"]);
    check("- Item\n\n  ~~~Lang title=x\n  G []\n  ~~~\n", &["4: G []"]);
    check("```lang\nplain(code)\n```\n\n```text\n> a\n< b\n```\n", &[]);
    check("```lang\n// first\n> a\n```\n", &["3: Warning UnreadFence"]);
    check("```\n> a\n< b\n```\n", &["2: Warning UnreadFence"]);
}

#[test]
fn a_skip_ends_the_open_example_and_reaches_to_the_blank_line() {
    check(
        "    > a\n    - skip test: why\n    > b\n    < c\n    > d\n\n    > e\n",
        &["1: > a", "3: > b | < c | skip(why)", "5: > d | skip(why)", "7: > e"],
    );
    check("    - skip\n    > a\n\n    - skip\n    < b\n", &["2: > a | < b | skip()"]);
    check("    > a\n\n    - skip\n    < b\n", &["1: > a", "4: Warning NoInput"]);
}

#[test]
fn a_picture_is_for_one_example() {
    check("    - picture: a.svg\n    > a\n    < b\n    > c\n", &["2: > a | < b | a.svg", "4: > c"]);
    check("    - picture: a.svg\n    > a\n\n    > b\n", &["2: > a | a.svg", "4: > b"]);
}

#[test]
fn conditions_are_held_against_names_and_versions() {
    let engine = Identity::new(&["One", "Two"], "3.0").with_version_alias("2016", "3.0");
    let runs = |pragma: &&str| {
        let page = parse(&format!("    - {pragma}\n    > a\n"));
        assert_eq!(page.diagnostics, []);
        page.examples[0].pragmas.excludes(&engine).is_none()
    };
    assert!(["only Two: why", "L >=3", "L >= 2016: why", "L <3.0.1", "L <10"].iter().all(runs));
    assert!(!["only Three", "only two", "L <3.0", "L <2016", "L >3", "L >=3.1"].iter().any(runs));
}

#[test]
fn a_block_may_repeat_a_condition_but_not_pile_them_up() {
    let block = |name: fn(usize) -> usize| {
        parse(&(0..21).map(|n| format!("    - only e{}\n    > a\n", name(n))).collect::<String>())
    };
    assert_eq!(block(|_| 0).diagnostics, []);
    assert_eq!(block(|n| n).diagnostics[0].message, "this block has over 20 conditions");
}

#[test]
fn what_is_malformed_is_an_error_unless_it_is_skipped() {
    check("    < a\n", &["1: Error NoInput"]);
    check("    > a\n    ~ a)(b\n", &["1: > a | ~ a)(b", "2: Error BadPattern"]);
    check("    G {}\n", &["1: G {}", "1: Error BadConstruction"]);
    check("    - tolerance: -1\n    > a\n", &["2: > a", "1: Error BadPragma"]);
    check("    > a\n    < b\n    < c\n", &["1: > a | < b | < c", "3: Error TwoValues"]);
    check("    - skip\n    > a\n    ~ (\n", &["2: > a | ~ ( | skip()", "3: Warning BadPattern"]);
}

#[test]
fn what_would_overwhelm_a_parser_is_refused() {
    for line in [
        format!("G {}", "[".repeat(100_000)),
        format!("~ {}", "(".repeat(100_000)),
        format!("~ {}", "a|".repeat(100_000)),
    ] {
        let page = parse(&format!("    > a\n    {line}\n"));
        assert!(page.diagnostics[0].message.contains(" over "), "{:?}", page.diagnostics);
    }
}

#[test]
fn ordinary_markdown_is_no_near_miss() {
    check("> A quote\n> goes on.\n\n* One\n    * Two\n- Three\n\nD is a letter.\n", &[]);
    check("Code:\n\n    <div>\n\n    >>> python\n\n    Distance = 1\n", &[]);
}

#[test]
fn an_id_depends_on_the_example_alone_and_never_changes() {
    let ids = |text| parse(text).examples.into_iter().map(|example| example.id).collect::<Vec<_>>();
    assert_eq!(
        ids("    > a\n    < b\n    > a\n    < b\n"),
        ["2b577cbfc0-05c908", "2b577cbfc0-05c908.2"]
    );
    assert_eq!(ids("# New\n\n    > a\n    < c\n\n\t> a\n\t< b")[1], "2b577cbfc0-05c908");
}

#[test]
fn what_documentation_sites_add_hides_no_example() {
    let found = ["3: > a | < b"];
    check("<Tabs>\n```lang\n> a\n\n< b\n```\n</Tabs>\n", &found);
    check("  <TabItem>\n    ```lang\n    > a\n    < b\n    ```\n", &found);
    check("=== \"Tab\"\n    ```{.lang #id}\n    > a\n    < b\n    ```\n", &found);
    check("```lang:line-numbers\n\n  > a\n  < b\n```\n", &found);
    check("!!! note\n\n        > a\n        < b\n\n    * prose\n", &found);
    check("??? tip\n\n    > a\n\n    < b\n\n    * prose\n", &found);
    check("<!--\n```lang\n> a\n```\n-->\n", &[]);
}

#[test]
fn a_fence_that_swallows_examples_is_named() {
    check("```text\n\n    > a\n", &["1: Warning UnclosedFence"]);
    check("```text\n\n```lang\n> a\n```\n", &["1: Warning UnclosedFence"]);
    check("````text\n```lang\n> a\n```\n````\n", &[]);
}

#[test]
fn a_hidden_pragma_holds_for_the_next_block_alone() {
    let page = "<!-- refcheck: skip: why -->\n\n    > a\n\nProse.\n\n    > b\n    < c\n";
    check(page, &["3: > a | skip(why)", "7: > b | < c"]);
    let page = "{/* refcheck: skip: why */}\n```sh\nls\n```\n```\n>>> a\n```\n";
    check_as(PYTHON, page, &["6: >>> a"]);
    check_as(PYTHON, "```\n<!-- refcheck: skip -->\n```\n\n>>> a\n", &["5: >>> a"]);
    let page = ".. refcheck: skip: why\n\n>>> a\n\n>>> b\n\nProse.\n\n>>> c\n";
    let found = ["3: >>> a | skip(why)", "5: >>> b | skip(why)", "9: >>> c"];
    check_page(&parse_as(page, Syntax::Plain, &[PYTHON]), &found);
}

#[test]
fn hidden_setup_is_code_that_does_not_count() {
    let page = "<!-- refcheck: setup\n  if a:\n\n      b\n-->\n    >>> c\n";
    check_as(PYTHON, page, &["1: if a: |  |     b | uncounted", "6: >>> c"]);
    let page = ".. refcheck: setup\n\n   import a\n\n>>> c\n";
    check_page(
        &parse_as(page, Syntax::Plain, &[PYTHON]),
        &["1:  | import a | uncounted", "5: >>> c"],
    );
}

#[test]
fn a_python_session_is_read_as_doctest_reads_it() {
    let page = "  >>> a\n  ... b\n  c\n  ...\n\n  d\n  >>> # e\n  >>> f # doctest: +SKIP\n>>>g\n";
    let found = ["1: >>> a | ... b | c | ...", "8: >>> f # doctest: +SKIP | skip(doctest: +SKIP)"];
    check_as(PYTHON, page, &[&found[..], &["9: Warning MissingSpace"]].concat());
    check_as(
        PYTHON,
        "<!--\n>>> a\n-->\n~~~\n>>> b\nc\td\n~~~\n",
        &["2: >>> a", "5: >>> b | c       d"],
    );
}

#[test]
fn a_command_goes_on_while_it_is_unfinished() {
    let page = "```\n$ cat <<E\n\n$ a\nE\nb\n\nc\n\n$ d \\\n> e\n$\n$ it's\nf\n```\n";
    check_as(
        SHELL,
        page,
        &["2: $ cat <<E |  | $ a | E | b |  | c", "10: $ d \\ | > e", "13: $ it's | f"],
    );
    let page = "Text::\n\n  $ a\n  b\n\n  c\n\nProse.\n";
    check_page(&parse_as(page, Syntax::Plain, &[SHELL]), &["3: $ a | b |  | c"]);
    check_as(SHELL, "    $\u{a0}a\n    $b\n", &["1: Warning MissingSpace"]);
    check_as(REPL, "> quote\n\n```\n> a(\n... )\nb\n```\n", &["4: > a( | ... ) | b"]);
}

#[test]
fn a_result_comment_takes_the_code_since_the_last_one() {
    let page =
        "```lang\na\nb('//=> c') //=> [\n// 1]\n// d\ne /* ➔\n2 */\nf\n```\n```lang\ng\n```\n";
    let found =
        ["3: a | b('//=> c') | //=> [ | // 1]", "6: // d | e | /* ➔ | 2 */", "8: f | uncounted"];
    check_as(COMMENTS, page, &found);
    check_as(COMMENTS, "```\n//=> 1\n```\n", &["2: Warning NoInput"]);
    check_as(COMMENTS, "```\n// a() //=> 1\n```\n```else\nb # => 2\n```\n", &[]);
}

#[test]
fn pairs_are_numbered_as_their_specification_does() {
    let page = "# Tabs\n``` example disabled\n.\n```\n``` example\n→a\n.\nb\n.\n```\n";
    check_as(PAIRS, page, &["2: . | skip(disabled)", "5: →a | . | b | ."]);
    let second = &parse_as(page, Syntax::Markdown, &[PAIRS]).examples[1];
    assert_eq!((&*second.heading, &*second.input.code()), ("Tabs: example 2", "\ta\n"));
}

#[test]
fn a_block_goes_to_the_engine_that_claims_it_or_else_to_its_first_prompt() {
    let page = "```other\n>>> a\n$ b\n```\n```\n$ c\n>>> d\n```\n```other\n>>> e\n```\n";
    let found = ["3: $ b | other", "6: $ c | >>> d | other", "10: >>> e"];
    check_page(&parse_as(page, Syntax::Markdown, &[PYTHON, SHELL]), &found);
}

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
        cases: 3000,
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
