//! Known failures.

use crate::sandbox::{Sandbox, page};

const CHECK: &str = "refcheck --baseline known.txt";
const UPDATE: &str = "refcheck --baseline known.txt --update-baseline";

fn with_baseline() -> Sandbox {
    let sandbox =
        Sandbox::new().with("a.md", page("> 1\n< 2\n> 3\n< 3")).with("b.md", page("> 4\n< 5"));
    sandbox.run(UPDATE).ends(0, "1 passed, 2 failed, 0 skipped");
    sandbox
}

#[test]
fn a_listed_failure_is_accepted_wherever_it_moves_on_its_page() {
    let sandbox = with_baseline();
    sandbox.write("a.md", format!("# New\n\n{}", page("> 0\n< 0\n> 3\n< 3\n> 1\n< 2")));
    sandbox.run(CHECK).ends(0, "2 passed, 2 failed, 0 skipped");
}

#[test]
fn a_new_failure_fails_and_so_does_a_listed_one_that_passes() {
    with_baseline()
        .with("c.md", page("> 1\n< 2"))
        .run(CHECK)
        .ends(1, "1 passed, 3 failed, 0 skipped")
        .says("c.md:1");
    let sandbox = with_baseline().with("b.md", page("> 4\n< 4"));
    sandbox.run(CHECK).ends(1, "2 passed, 1 failed, 0 skipped").says("b.md:1");
    sandbox.run(UPDATE).says("now lists 1 known failure");
    sandbox.run(CHECK).ends(0, "2 passed, 1 failed, 0 skipped");
}

#[test]
fn a_partial_run_keeps_the_entries_that_it_did_not_run() {
    let sandbox = with_baseline();
    let whole = sandbox.read("known.txt");
    for part in ["a.md", "a.md:3", "--filter 3", "--shard 1/2", "--shard 2/2", "--shard 3/9"] {
        assert_eq!(sandbox.run(&format!("{UPDATE} {part}")).code, 0, "{part}");
        assert_eq!(sandbox.read("known.txt"), whole, "{part}");
    }
}

#[test]
fn a_whole_run_drops_the_entries_of_a_deleted_page() {
    let sandbox = with_baseline();
    std::fs::remove_file(sandbox.path("b.md")).unwrap();
    sandbox.run(UPDATE).says("now lists 1 known failure");
}

#[test]
fn a_missing_or_damaged_baseline_is_an_error() {
    let sandbox = Sandbox::new().with("a.md", page("> 1\n< 1"));
    sandbox.run(CHECK).complains(2, "--update-baseline creates");
    sandbox.with("known.txt", "<<<<<<< HEAD\n").run(UPDATE).complains(2, "known.txt:1");
}
