//! Each kind of expectation passes when it should, and fails when it should.

use crate::sandbox::{Run, Sandbox, page};

fn check(lines: &str) -> Run {
    Sandbox::new().with("a.md", page(lines)).run("refcheck a.md")
}

#[test]
fn what_is_right_passes() {
    check(
        "> [1, \"a\"]\n< [1, \"a\"]\n> 1 / 3\n~ 0\\.3+\n< 0.33\n> print(1); print(\"\")\n* 1\n*\n\
         > )\n! CindyScriptParseError: Closing bracket never opened. at 1:0: ‘)’\n> gsave(); grestore()\nD save()\nD restore()\n\
         G [{name: 'A', type: 'Free', pos: [1, 2]}]\n> A.y\n< 2",
    )
    .ends(0, "6 passed, 0 failed, 0 skipped");
}

#[test]
fn wrong_missing_and_surplus_lines_fail() {
    let cases = [
        ("> 1\n< 2", "the value differs"),
        ("> \"a\"\n< a", "the value differs"),
        ("> 1\n< 1 ", "the value differs"),
        ("> 12\n~ 1", "pattern"),
        ("> 1\n~ 1\n< 2", "sample"),
        ("> print(1)\n* 2", "the output differs"),
        ("> print(1)\n< ___", "unexpected output"),
        ("> 1\n* 1", "the output is missing"),
        ("> print(1)\n* 1\n* 2", "the output differs"),
        ("> print(1); print(2)\n* 1", "the output differs"),
        ("> x\n< ___", "unexpected output"),
        ("> )\n< 1", "unexpected error"),
        ("> 1\n! oops", "the error is missing"),
        ("> )\n! CindyScriptParseError", "the error differs"),
        ("> gsave()\nD restore()", "the trace differs"),
        ("> gsave(); gsave()\nD save()", "the trace differs"),
        ("> gsave()\nD save()\nD save()", "the trace differs"),
        ("> 1\nD save()", "the trace differs"),
    ];
    for (lines, complaint) in cases {
        check(lines).ends(1, "0 passed, 1 failed, 0 skipped").says(complaint);
    }
}

#[test]
fn a_trace_has_only_the_calls_of_its_own_example() {
    check("> gsave()\n< ___\n> grestore()\nD restore()").ends(0, "2 passed, 0 failed, 0 skipped");
}

#[test]
fn a_property_is_recorded_once_on_a_page_even_across_constructions() {
    let text = "fillText(\"\", 250.5, 229.5)";
    check(&format!("> drawtext([0, 0], \"\"); 1\n< 1\nG []\n> drawtext([0, 0], \"\")\nD {text}"))
        .ends(0, "2 passed, 0 failed, 0 skipped");
}

#[test]
fn numbers_may_differ_by_the_tolerance() {
    let lines = "> print(1000.5); 0.1234\n* 1000\n< 0.123\n\n- tolerance: 0.1\n> [1, 2]\n< [1.05, 2]\n> \"a1\"\n< \"b1\"";
    let sandbox = Sandbox::new().with("a.md", page(lines));
    sandbox.run("refcheck a.md").ends(1, "1 passed, 2 failed, 0 skipped");
    sandbox.run("refcheck a.md --tolerance 1e-3").ends(1, "2 passed, 1 failed, 0 skipped");
}

#[test]
fn pragmas_skip_with_a_reason_unless_asked_not_to() {
    let lines = "- skip test: later\n> 1\n< 2\n\n- only Cinderella: Java\n> 1\n< 2\n\n- CindyScript <3.0\n> 1\n< 2\n\n\
                 - only CindyJS\n- CindyScript >=2016\n> 1\n< 1";
    let sandbox = Sandbox::new().with("a.md", page(lines)).with("b.md", page("> 1"));
    insta::assert_snapshot!(sandbox.run("refcheck -v"));
    sandbox.run("refcheck --run-skipped").ends(1, "2 passed, 1 failed, 2 skipped");
}

#[test]
fn a_failure_report_shows_every_part_that_differs() {
    let long: String =
        (1..=40).map(|k| format!("D {}()\n", if k == 20 { "restore" } else { "save" })).collect();
    let text = format!(
        "# Title\n\n## Sums\n\n{}\n## Traces\n\n{}",
        page("> print(\"a \" + tab);\n> 1 + 1\n* a\n< 3\n> 2\n< 2"),
        page(&format!("> repeat(40, gsave())\n{long}")),
    );
    let sandbox = Sandbox::new().with("my page.md", text);
    insta::assert_snapshot!(sandbox.run("refcheck --tolerance 1e-9"));
    sandbox.run("refcheck --color always").says("\u{1b}[31m");
}

#[test]
fn what_looks_like_an_example_is_never_dropped_in_silence() {
    let text = "    > 1\n    < 1\n\n   > 2\n   < 3\n\nText.\n\n    - onyl cindy\n    > 4\n    <5\n";
    insta::assert_snapshot!(Sandbox::new().with("a.md", text).run("refcheck"));
}

#[test]
fn a_malformed_page_does_not_stop_the_others() {
    let sandbox = Sandbox::new().with("a.md", page("< 1")).with("b.md", page("> 1\n< 1"));
    sandbox.run("refcheck").ends(2, "1 passed, 0 failed, 0 skipped").complains(2, "a.md:1");
}

#[test]
fn a_bad_element_is_left_out_of_its_construction() {
    let elements = "{name: 'M', type: 'Mid', args: ['M', 'M']}, {name: 'A', type: 'Free'}";
    check(&format!("G [{elements}]\n> allelements()\n< [A]"))
        .ends(0, "1 passed, 0 failed, 0 skipped");
}

#[test]
fn an_option_reaches_the_engine_from_the_file_and_from_the_command_line() {
    let sandbox = Sandbox::new()
        .with("docs/refcheck.toml", "[options]\npoint-color = [0, 1, 0]")
        .with("docs/deep/a.md", page("> pointcolor([1, 1, 1]); greset(); draw([0, 0])\nD"));
    sandbox.run("refcheck").says("rgb(0,255,0)");
    sandbox.run("refcheck --set point-color=[0,0,1]").says("rgb(0,0,255)");
    sandbox.run("refcheck --set point-color=red").complains(2, "three numbers");
    sandbox.run("refcheck --set point-colour=1").complains(2, "no engine has an option");
}
