//! Outside engines, well-behaved and not.

use crate::sandbox::{Run, Sandbox, example, page};

#[test]
fn the_engine_in_the_docs_is_the_example_and_passes_its_page() {
    let docs = include_str!("../../../docs/engines.md");
    let block = |language: &str| {
        docs.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
    };
    assert_eq!(block("rust"), include_str!("../../support/tally.rs"));
    let config =
        block("toml").replace("\"./tally\"", &serde_json::json!(example("tally")).to_string());
    let sandbox = Sandbox::new().with("refcheck.toml", config).with("tally.md", block("markdown"));
    sandbox.run("refcheck").ends(0, "3 passed, 0 failed, 0 skipped");
}

#[test]
fn an_engine_gets_options_and_constructions_and_answers_to_its_names() {
    let lines = "> value a\n> print b\n> draw c()\n* b\nD c()\n< a\n> error no\n! no\nG [1]\n> recall\n< [1]\n\n\
                 - only StandIn\n- Lang >=1999\n> value x\n< x\n\n- Lang >2.1\n> value x\n< y";
    let sandbox = Sandbox::new().with_stand_in().with("a.md", page(lines));
    sandbox.run("refcheck").ends(0, "4 passed, 0 failed, 1 skipped");
    sandbox.run("refcheck --set accent=!").says("+ a!");
}

#[test]
fn an_engine_that_misbehaves_fails_one_example_and_is_restarted_for_the_next_page() {
    let faults = [
        ("hang", "hung", "falling asleep"),
        ("die", "died", "last words"),
        ("flood", "flooded its standard output", ""),
        ("flood stderr", "flooded its standard error", "xxx"),
        ("babble", "wrote nonsense", "not JSON"),
        ("stutter", "wrote nonsense", "has the id 0"),
        ("mistype", "wrote nonsense", "expected a string"),
    ];
    for (input, which, detail) in faults {
        let sandbox = Sandbox::new()
            .with_stand_in()
            .with("a.md", page(&format!("> value 1\n< 1\n> {input}\n< 2\n> value 3\n< 3")))
            .with("b.md", page("> value 4\n< 4"));
        let timeout = if input == "hang" { 1 } else { 60 };
        let run = sandbox.run(&format!("refcheck -v --jobs 1 --timeout {timeout}"));
        let run =
            run.ends(1, "2 passed, 1 failed, 1 skipped").says(which).says(detail).says("not run");
        assert!(run.out.len() < 4000, "{run}");
    }
}

#[test]
fn a_fault_that_the_engine_reports_costs_one_example() {
    let sandbox = Sandbox::new()
        .with_stand_in()
        .with("a.md", page("> remember a\n< \n> limit\n< 1\n> recall\n< a"));
    sandbox.run("refcheck").says("out of beans").says("2 passed, 1 failed");
}

#[test]
fn a_panic_in_a_linked_engine_fails_that_example_alone() {
    let sandbox = Sandbox::new().with("a.md", page("> a\n< 1\n> panic\n< 2\n> b\n< 2"));
    sandbox.run("examples/panicky").ends(1, "2 passed, 1 failed, 0 skipped").says("as was asked");
}

#[test]
fn an_engine_that_cannot_work_at_all_is_an_error() {
    let sandbox = Sandbox::new().with_stand_in().with("a.md", page("> value 1\n< 1"));
    sandbox.run("refcheck --set protocol=2").complains(2, "speaks protocol 2");
    sandbox.run("refcheck --engine three").complains(2, "there is no engine `three`");
    sandbox.write("refcheck.toml", "engine = 'x'\nengines.x.command = ['no-such-program']");
    sandbox.run("refcheck").complains(2, "cannot start `no-such-program`");
}

#[test]
fn cindyjs_says_how_to_get_node() {
    let sandbox = Sandbox::new().with("a.md", page("> 1\n< 1"));
    Run::of(sandbox.command("refcheck --engine cindyjs").env("PATH", sandbox.path("")), "")
        .complains(2, "nodejs.org");
}

#[test]
fn several_engines_give_a_matrix_and_their_disagreements() {
    let sandbox = Sandbox::new()
        .with_stand_in()
        .with("a.md", page("> value 1\n< 1\n> print p\n* p"))
        .with("b.md", page("- only two\n> value 2\n< 2'"));
    insta::assert_snapshot!(sandbox.run("refcheck --engine one --engine two"));
}

#[cfg(unix)]
#[test]
fn no_process_outlives_the_run_even_after_ctrl_c() {
    use std::process::Command;

    use crate::sandbox::{is_alive, wait_for};

    for is_interrupted in [false, true] {
        let last = if is_interrupted { "hang" } else { "value" };
        let sandbox = Sandbox::new()
            .with_stand_in()
            .with("a.md", page(&format!("> fork ids\n> {last}\n< 1")));
        let mut runner = sandbox.command("refcheck --timeout 100").spawn().unwrap();
        let ids = wait_for(|| {
            std::fs::read_to_string(sandbox.path("ids")).ok().filter(|ids| ids.ends_with('\n'))
        });
        if is_interrupted {
            assert!(ids.split_whitespace().all(is_alive));
            Command::new("sh")
                .args(["-c", &format!("kill -INT {}", runner.id())])
                .status()
                .unwrap();
        }
        assert_eq!(runner.wait().unwrap().code(), Some(if is_interrupted { 130 } else { 1 }));
        wait_for(|| (!ids.split_whitespace().any(is_alive)).then_some(()));
    }
}
