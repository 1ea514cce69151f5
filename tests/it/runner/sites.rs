//! Pages of documentation sites: what they include, and the text that a blessing must spare.

use insta::assert_snapshot;

use crate::sandbox::{Sandbox, page};

#[test]
fn what_mdbook_includes_is_run_and_blessed_where_it_stands() {
    let chapter = "- Item\n\n  ```cindyscript\n  {{#include ../../code/all.txt:sum}}\n  ```\n";
    let all = "> 0\r\n// ANCHOR: sum\r\n> println(1); 2\r\n< 3\r\n// ANCHOR_END: sum\r\n";
    let sandbox = Sandbox::new().with("book/src/a.md", chapter).with("code/all.txt", all);
    let run = sandbox.run("refcheck book").says("FAIL book/src/a.md:4").says("code/all.txt:3");
    run.ends(1, "0 passed, 1 failed, 0 skipped");
    sandbox.run("refcheck --bless book/src/a.md:4").ends(0, "1 passed, 0 failed, 0 skipped");
    assert_eq!(sandbox.read("code/all.txt"), all.replace("< 3", "* 1\r\n< 2"));
    assert_eq!(sandbox.read("book/src/a.md"), chapter);
}

#[test]
fn snippets_start_at_the_site_and_may_serve_several_pages() {
    let sandbox = Sandbox::new()
        .with("site/mkdocs.yml", "")
        .with("site/docs/a.md", "--8<-- \"parts/sum.txt\"\n\n;--8<-- \"escaped.txt\"\n")
        .with("site/docs/b.md", "--8<--\nparts/sum.txt:2:3\n; parts/other.txt\n--8<--\n")
        .with("site/parts/sum.txt", page("\n> 1\n< 2"));
    sandbox.run("refcheck").ends(1, "0 passed, 2 failed, 0 skipped");
    assert_eq!(sandbox.run("refcheck --bless").ends(0, "2 passed, 0 failed, 0 skipped").err, "");
    assert_eq!(sandbox.read("site/parts/sum.txt"), page("\n> 1\n< 1"));
}

#[test]
fn an_include_that_cannot_be_followed_is_named() {
    let outside = Sandbox::new().with("secret.txt", page("> 1\n< 2"));
    let secret = outside.path("secret.txt");
    let lines = format!(
        "{{{{#include gone.txt}}}}\n\n{{{{#include a.md}}}}\n\n{{{{#include {}}}}}\n\n",
        secret.display()
    );
    let sandbox = Sandbox::new().with("a.md", lines + &page("> 1\n< 1"));
    let run = sandbox.run("refcheck --bless").complains(0, "no such file").complains(0, "itself");
    assert_eq!(run.err.matches("broken-include").count(), 3);
    assert_eq!(outside.read("secret.txt"), page("> 1\n< 2"));
}

#[test]
fn input_that_crosses_a_heading_is_shown_linted_and_not_blessed() {
    let text = "# One\n\n    > a = 1;\n\n# Two\n\n    > a = 2; println(a)\n    * 1\n";
    let sandbox = Sandbox::new().with("a.md", text);
    assert_snapshot!(format!(
        "{}{}",
        sandbox.run("refcheck --bless"),
        sandbox.run("refcheck lint")
    ));
    assert_eq!(sandbox.read("a.md"), text);
}

#[test]
fn a_blessing_spares_bullets() {
    let note = "    > 1\n    < 2\n\n!!! note\n\n    * A bullet.\n\n=== \"Tab\"\n    - Another.\n";
    let sandbox = Sandbox::new().with("a.md", note);
    assert_eq!(sandbox.run("refcheck --bless").ends(0, "1 passed, 0 failed, 0 skipped").err, "");
    assert_eq!(sandbox.read("a.md"), note.replace("< 2", "< 1"));
    let list = "    > 1\n    < 1\n\nMind that:\n\n    * This list is indented.\n";
    sandbox.write("a.md", list);
    sandbox
        .run("refcheck --bless")
        .says("may be a list of yours")
        .ends(1, "0 passed, 1 failed, 0 skipped");
    assert_eq!(sandbox.read("a.md"), list);
}

#[test]
fn anchors_are_those_of_github_and_a_built_page_is_its_source() {
    let headings = "# สวัสดี ชาวโลก\n# नमस्ते\n# x² + 1\n# A\n# A\n# A 1\n# Set-up { #first .wide }\n";
    let good = ["#สวัสดี-ชาวโลก", "#नमस्ते", "#x--1", "#a-1-1", "#first", "b.html#b", "b"];
    let links =
        |targets: &[&str]| targets.iter().map(|to| format!("[link]({to})\n")).collect::<String>();
    let sandbox =
        Sandbox::new().with("a.md", headings.to_owned() + &links(&good)).with("b.md", "# B");
    sandbox.run("refcheck lint").ends(0, "0 findings in 2 pages");
    sandbox.write("a.md", headings.to_owned() + &links(&["#a-2", "c.html", "b.html#c"]));
    sandbox.run("refcheck lint").ends(1, "3 findings in 2 pages");
}
