//! Which examples run, and the exit status.

use crate::sandbox::{Sandbox, page};

fn manual() -> Sandbox {
    Sandbox::new()
        .with(
            "a.md",
            format!("# Setting\n\n{}\n# Using\n\n{}", page("> x = 5\n< 0"), page("> x + 1\n< 6")),
        )
        .with("sub/b.markdown", page("> y = 1\n< 2\n> 3\n< 4"))
        .with("notes.txt", page("> 1\n< 1"))
}

#[test]
fn a_folder_gives_its_markdown_and_a_named_file_is_read_whatever_its_name() {
    manual().run("refcheck").ends(1, "1 passed, 3 failed, 0 skipped");
    manual().run("refcheck notes.txt notes.txt").ends(0, "1 passed, 0 failed, 0 skipped");
}

#[test]
fn a_line_judges_one_example_after_replaying_the_page() {
    manual().run("refcheck a.md:8").ends(0, "1 passed, 0 failed, 0 skipped");
    manual().run("refcheck a.md:9 a.md:3").ends(1, "1 passed, 1 failed, 0 skipped");
    manual().run("refcheck a.md:1").complains(2, "no example on this line");
}

#[test]
fn a_filter_matches_the_page_the_heading_or_the_input() {
    manual().run("refcheck --filter Using").ends(0, "1 passed, 0 failed, 0 skipped");
    manual().run("refcheck --filter markdown$").ends(1, "0 passed, 2 failed, 0 skipped");
    manual().run("refcheck --filter 'y ='").ends(1, "0 passed, 1 failed, 0 skipped");
}

#[test]
fn a_run_in_which_nothing_runs_is_an_error() {
    manual().run("refcheck --filter nothing").complains(2, "no example ran");
    Sandbox::new().with("a.md", page("> 1")).run("refcheck").complains(2, "no example ran");
    assert_eq!(Sandbox::new().run("refcheck").code, 2);
    manual().run("refcheck missing.md").complains(2, "missing.md");
    manual().run("refcheck --jobs none").complains(2, "--jobs");
}

#[test]
fn fail_fast_stops_at_the_first_failure() {
    manual().run("refcheck --fail-fast").ends(1, "0 passed, 1 failed, 0 skipped");
}

#[test]
fn pages_share_nothing_and_are_reported_in_one_order() {
    let sandbox = Sandbox::new();
    for k in 10..30 {
        sandbox.write(
            &format!("{k}.md"),
            page(&format!("> repeat({}, 1); seen\n< 1\n> seen = 1\n< 1", (30 - k) * 5000)),
        );
    }
    let single = sandbox.run("refcheck --jobs 1").ends(1, "20 passed, 20 failed, 0 skipped");
    assert_eq!(sandbox.run("refcheck --jobs 8").out, single.out);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::new().with("a.md", page(&"> 1\n< 1\n".repeat(20_000)));
    let mut child = sandbox.command("refcheck -v").spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(String::from_utf8_lossy(&child.wait_with_output().unwrap().stderr), "");
}

#[test]
fn completions_name_the_flags() {
    Sandbox::new().run("refcheck completions bash").says("--update-baseline");
}
