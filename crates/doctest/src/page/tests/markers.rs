//! The marker format.

use super::{check, parse};
use crate::engine::Identity;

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
fn an_applet_may_stand_alone_and_makes_events_input() {
    check("    - applet: a.html\n\nProse.\n\n    E tick\n    > a\n", &["5: E tick | > a"]);
    check("    > a\n    E tick\n", &["1: > a", "2: Warning UnknownMarker"]);
    check("    - applet: a.html\n", &["1: Warning BadPragma"]);
}
