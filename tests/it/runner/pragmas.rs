//! The pragmas that say how examples run and are compared.

use crate::sandbox::{Sandbox, page};

fn with(lines: &str) -> Sandbox {
    Sandbox::new().with("a.md", page(lines))
}

#[test]
fn wildcards_are_asked_for_and_survive_a_blessing() {
    let lines = "> repeat(5, println(#)); 1..9\n* 1\n* ...\n* 6\n< [1, ..., 9]";
    with(&lines.replace('6', "5")).run("refcheck").ends(1, "0 passed, 1 failed, 0 skipped");
    let sandbox = with(lines).with("refcheck.toml", "wildcard = true");
    sandbox.run("refcheck").ends(1, "0 passed, 1 failed, 0 skipped");
    sandbox.run("refcheck --bless").ends(0, "1 passed, 0 failed, 0 skipped");
    assert_eq!(sandbox.read("a.md"), page(&lines.replace('6', "5")));
}

#[test]
fn a_failure_in_trailing_spaces_names_the_pragma() {
    let lines = "> println(\"a \")\n* a";
    with(lines).run("refcheck").says("`trailing-spaces: ignore`");
    assert!(!with(&lines.replace("* a", "* b")).run("refcheck").out.contains("trailing"));
    let passes =
        |sandbox: Sandbox| sandbox.run("refcheck").ends(0, "1 passed, 0 failed, 0 skipped");
    passes(with(&format!("- trailing-spaces: ignore\n{lines}")));
    passes(with(lines).with("refcheck.toml", "trailing-spaces = 'ignore'"));
}

#[test]
fn a_known_bug_is_neither_blessed_nor_listed_and_fails_once_it_passes() {
    let lines = "- fails: a bug\n> 1\n< 2";
    let sandbox = with(lines);
    sandbox.run("refcheck --bless").says("1 known").ends(0, "0 passed, 1 failed, 0 skipped");
    assert_eq!(sandbox.read("a.md"), page(lines));
    sandbox.run("refcheck --baseline known --update-baseline").says("lists 0 known");
    sandbox.run("refcheck --baseline known").ends(0, "0 passed, 1 failed, 0 skipped");
    sandbox.write("a.md", page(&lines.replace('2', "1")));
    sandbox.run("refcheck").says("FIXED a.md:2").ends(1, "1 passed, 0 failed, 0 skipped");
}

#[test]
fn a_hidden_fails_needs_one_failure_in_its_block() {
    let page = "<!-- refcheck: fails: a bug -->\n```\n> a = 1\n1\n> a\n2\n```\n";
    let sandbox = Sandbox::new().with("a.md", page);
    sandbox.run("refcheck --format session").ends(0, "1 passed, 1 failed, 0 skipped");
    sandbox.run("refcheck --format session a.md:3").ends(0, "1 passed, 0 failed, 0 skipped");
    sandbox.write("a.md", page.replace('2', "1"));
    sandbox.run("refcheck --format session").ends(1, "2 passed, 0 failed, 0 skipped");
}

#[test]
fn a_fresh_block_neither_sees_nor_changes_the_page() {
    let lines =
        "> cos(x) := 5; a = 1\n< 1\n\n- fresh\n> a = 2; cos(0)\n< 1\n> a\n< 2\n\n> a + cos(0)\n< 6";
    with(lines).run("refcheck").ends(0, "4 passed, 0 failed, 0 skipped");
}

#[test]
fn a_time_out_of_its_own_wins() {
    let run =
        with("- timeout: 0.2\n> while(true, 1)\n< 1\n\n> 1\n< 1").run("refcheck --timeout 600");
    run.says("timed out after 0.2 s").ends(1, "1 passed, 1 failed, 0 skipped");
    with("- timeout: soon\n> 1\n< 1").run("refcheck").complains(2, "write `timeout: 60`");
}

#[test]
fn an_only_that_no_engine_answers_to_gets_a_warning() {
    let sandbox = with("> 1\n< 1\n\n- only CindyJs\n> 1\n< 2\n\n- only Cinderella\n> 1\n< 2");
    let run = sandbox.run("refcheck").complains(0, "no engine answers to `CindyJs`");
    assert_eq!(run.err.matches("warning").count(), 1);
    sandbox.run("refcheck lint").says("unknown-engine").ends(1, "1 finding in 1 page");
}
