//! Python.

use std::process::Command;

use crate::sandbox::{Run, Sandbox};
use crate::verdict::{blessing_mends_it, only_the_marked_fail, verdicts};

const SESSION: &str = include_str!("pages/python.md");

#[test]
fn each_verdict_is_that_of_doctest() {
    let sandbox = Sandbox::new().with("verdicts.py", include_str!("verdicts.py"));
    only_the_marked_fail(&sandbox, "--engine python", SESSION, 43);
    let mut peer = Command::new("python3");
    peer.args(["verdicts.py", "page.md"]).current_dir(sandbox.path("."));
    let theirs = String::from_utf8(peer.output().unwrap().stdout).unwrap();
    let word = |passed| if passed { "passed" } else { "failed" };
    let ours = verdicts(&sandbox, "--engine python page.md").into_iter();
    assert_eq!(
        ours.map(|(line, passed)| format!("{line} {}\n", word(passed))).collect::<String>(),
        theirs
    );
    blessing_mends_it(&sandbox, "--engine python");
}

#[test]
fn result_comments_take_the_last_statement() {
    let page = "```py\nprint('lead-up')\na = [7 // 2]  # => [3]\nprint(a, 1)\n# => [3] 1\n\
        'x' # => \"x\"\n1 / 0 # => throws ZeroDivisionError\n1 / 0 # => throws KeyError # WRONG\n\
        print('a'); 1 # => a # WRONG\n```\n";
    let sandbox = Sandbox::new();
    only_the_marked_fail(&sandbox, "--engine python --format comments", page, 6);
    blessing_mends_it(&sandbox, "--engine python --format comments");
}

#[test]
fn imports_resolve_and_no_state_or_file_is_left() {
    let page = ">>> import beside, here, os\n>>> 'leak' in dir(), hasattr(os, 'leak'), ready\n\
        (False, False, 1)\n>>> leak = os.leak = 1\n>>> os.path.samefile(os.environ['REFCHECK_PAGE'], NAME)\nTrue\n\
        >>> 1 / 0\nTraceback (most recent call last):\nZeroDivisionError: division by zero\n";
    let sandbox = Sandbox::new()
        .with("refcheck.toml", "engine = 'python'\noptions.setup = 'ready = 1'")
        .with("docs/a.md", page.replace("NAME", "'a.md'"))
        .with("docs/b.md", page.replace("NAME", "'b.md'"))
        .with("docs/beside.py", "")
        .with("here.py", "");
    sandbox.run("refcheck -j1").ends(0, "10 passed, 0 failed, 0 skipped");
    assert!(!sandbox.path("docs/__pycache__").exists());
    sandbox.run("refcheck --set setup=1/0").complains(2, "`setup` failed: ZeroDivisionError");
}

#[test]
fn a_relative_search_path_starts_at_the_current_folder() {
    let sandbox = Sandbox::new().with("src/own.py", "").with("docs/a.md", ">>> import own\n");
    let mut refcheck = sandbox.command("refcheck --engine python");
    Run::of(refcheck.env("PYTHONPATH", "src"), "").ends(0, "1 passed, 0 failed, 0 skipped");
}

#[test]
fn a_banner_at_the_start_is_no_output_of_an_example() {
    let banner = "import os; os.write(1, b'a\\nb'); os.write(2, b'c'); print('d', end='')";
    let sandbox =
        Sandbox::new().with("sitecustomize.py", banner).with("a.md", "    > print(1)\n    * 1\n");
    let mut refcheck = sandbox.command("refcheck --engine python --format markers");
    Run::of(refcheck.env("PYTHONPATH", ".").env_remove("PYTHONUNBUFFERED"), "")
        .ends(0, "1 passed, 0 failed, 0 skipped");
}

#[test]
fn the_matrix_compares_two_pythons() {
    let config = "[engines.optimized]\nbase = 'python'\ncommand = ['python3', '-O']";
    let sandbox =
        Sandbox::new().with("refcheck.toml", config).with("a.md", ">>> __debug__\nTrue\n");
    let run =
        sandbox.run("refcheck --engine python --engine optimized").says("disagree on 1 example");
    run.ends(1, "1 passed, 1 failed, 0 skipped");
}

#[test]
fn lint_finds_syntax_errors_and_runs_nothing() {
    let page = ">>> open('made', 'w').close()\n>>> a = (\n>>> 1  # doctest: +SKIP\n1\n";
    let sandbox = Sandbox::new().with("a.md", page);
    let run = sandbox.run("refcheck lint --engine python --set setup=1/0");
    run.says("a.md:2").ends(1, "1 finding in 1 page");
    assert!(!sandbox.path("made").exists());
    sandbox.run("refcheck lint --engine python --run-skipped").says("stale-skip");
}
