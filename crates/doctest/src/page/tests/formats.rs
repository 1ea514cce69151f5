//! The other formats, and what holds for all of them.

use super::{COMMENTS, PAIRS, PYTHON, REPL, SHELL, check, check_as, check_page, parse_as};
use crate::document::Syntax;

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
