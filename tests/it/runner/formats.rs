//! Sessions, result comments and pairs, on engines that need nothing but Rust.

use insta::assert_snapshot;

use crate::sandbox::{Sandbox, example};

const COMMENTS: &str = "# Sums

```cindyscript
a = 2;
a * 3 //=> 7 (a remark)
println(1); println(2);
// ➔ 1 2
\"text\" /* => text */
[1, 2] //=> [1,
// 3]
```
";

const PAIRS: &str = "# Capitals

``` example
a→b
.
A B
```

``` example table
c
.
C
table
```

``` example disabled
d
.
```
";

fn with_filter(page: &str) -> Sandbox {
    let program = serde_json::json!(example("stand-in"));
    let config = format!("engine = 'filter'\noptions.command = [{program}, 'shout']");
    Sandbox::new().with("refcheck.toml", config).with("spec.txt", page)
}

#[test]
fn result_comments_fail_and_are_blessed_in_their_own_notation() {
    let sandbox = Sandbox::new().with("a.md", COMMENTS);
    assert_snapshot!(sandbox.run("refcheck --format comments"));
    sandbox.run("refcheck --format comments a.md:7").ends(0, "1 passed, 0 failed, 0 skipped");
    sandbox.run("refcheck --format comments --bless").ends(0, "4 passed, 0 failed, 0 skipped");
    let blessed = COMMENTS.replace("7 (a", "6 (a").replace("[1,\n// 3]", "[1, 2]");
    assert_eq!(sandbox.read("a.md"), blessed);
}

#[test]
fn a_declared_engine_gives_its_own_prompts() {
    let page = "Try::\n\n  in: print a\n  ..: value b\n  a\n  c\n\n  in: error d\n  d\n\nProse.\n";
    let sandbox = Sandbox::new().with_stand_in().with("a.rst", page);
    let config = sandbox.read("refcheck.toml");
    let prompts = "[engines.one]\nprompt = 'in: '\ncontinuation = '..: '\n";
    sandbox.write("refcheck.toml", config.replace("[engines.one]\n", prompts));
    sandbox.run("refcheck a.rst").says("- c\n    + b").ends(1, "1 passed, 1 failed, 0 skipped");
    sandbox.run("refcheck list a.rst").says("a.rst:3\n    in: print a\n    ..: value b\n    a\n");
    sandbox.run("refcheck --bless a.rst").ends(0, "2 passed, 0 failed, 0 skipped");
    assert_eq!(sandbox.read("a.rst"), page.replace("  c\n", "  b\n"));
}

#[test]
fn pairs_are_named_by_section_and_number() {
    let sandbox = with_filter(PAIRS);
    assert_snapshot!(sandbox.run("refcheck spec.txt -v"));
    sandbox.run("refcheck spec.txt --filter 'example 2'").ends(0, "1 passed, 0 failed, 0 skipped");
    sandbox.run("refcheck spec.txt --bless").ends(0, "2 passed, 0 failed, 1 skipped");
    assert_eq!(sandbox.read("spec.txt"), PAIRS.replace("A B", "A→B"));
}

#[test]
fn a_filter_that_fails_or_hangs_fails_alone_and_is_not_blessed() {
    let page =
        ["die\n.\nDIE", "hang\n.", "a\n.\nA"].map(|pair| format!("```example\n{pair}\n```\n"));
    let sandbox = with_filter(&page.concat());
    let run = sandbox.run("refcheck spec.txt --bless --timeout 2");
    run.says("exit status differs").says("timed out").ends(1, "1 passed, 2 failed, 0 skipped");
    assert_eq!(sandbox.read("spec.txt"), page.concat());
}

#[test]
fn a_missing_interpreter_is_one_error() {
    let page = "```\n>>> 1\n$ a\nb //=> 1\n```\n```example\n.\n```\n";
    let sandbox = Sandbox::new().with("a.md", page).with("b.md", page);
    for engine in ["python", "node", "shell", "filter"] {
        let run = sandbox.run(&format!("refcheck --engine {engine} --set command=nowhere"));
        assert_eq!(run.complains(2, "cannot start `nowhere`").err.matches("error:").count(), 1);
    }
}

#[test]
fn engines_share_a_page_and_hidden_setup_finds_its_own() {
    let page = "<!-- refcheck: setup mathjson\n[\"Assign\", \"a\", 1]\n-->\n\
        <!-- refcheck: setup\na = 2\n-->\n\
        ```cindyscript\n> a\n< 2\n```\n```mathjson\n> \"a\"\n< 1\n```\n";
    let sandbox = Sandbox::new().with("a.md", page);
    sandbox.run("refcheck --engine cindyscript+mathjson").ends(0, "2 passed, 0 failed, 0 skipped");
    sandbox.write("refcheck.toml", "engine = ['mathjson', 'cindyscript']");
    sandbox.run("refcheck a.md:12").ends(0, "1 passed, 0 failed, 0 skipped");
    sandbox.write("a.md", page.replace("a = 2", "a = 2; ("));
    sandbox
        .run("refcheck")
        .says("the hidden setup failed")
        .ends(1, "1 passed, 2 failed, 0 skipped");
}

#[test]
fn nothing_is_blessed_after_a_setup_that_failed() {
    let page = "<!-- refcheck: setup\na = (\n-->\n\n    > a\n    < 1\n";
    let sandbox = Sandbox::new().with("a.md", page);
    sandbox.run("refcheck --bless").ends(1, "0 passed, 2 failed, 0 skipped");
    assert_eq!(sandbox.read("a.md"), page);
}

#[test]
fn a_result_that_would_break_the_page_is_not_written() {
    let page = "```cindyscript\n> println(\"```\")\nx\n> 1\n2\n```\n";
    let sandbox = Sandbox::new().with("a.md", page);
    sandbox.run("refcheck --format session --bless").complains(2, "cannot show this result");
    assert_eq!(sandbox.read("a.md"), page.replace("2\n", "1\n"));
}
