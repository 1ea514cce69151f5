//! The shell.

use crate::sandbox::Sandbox;
use crate::verdict::{blessing_mends_it, only_the_marked_fail};

const SESSION: &str = include_str!("pages/shell.md");

#[test]
fn a_session_keeps_its_state_and_shows_both_streams() {
    let sandbox = Sandbox::new();
    only_the_marked_fail(&sandbox, "--engine shell", SESSION, 23);
    blessing_mends_it(&sandbox, "--engine shell");
    assert!(!sandbox.path("inner").exists());
}

#[test]
fn any_posix_shell_will_do() {
    let page = SESSION.replace("nowhere\nbash: nowhere: command not found", "nowhere 2>/dev/null");
    only_the_marked_fail(&Sandbox::new(), "--engine shell --set command=sh", &page, 23);
}

#[test]
fn no_shell_runs_unless_it_is_named() {
    let page =
        "```console\n$ touch made; echo a\na\n```\n```py\n>>> open('made').read()\n''\n```\n";
    let sandbox =
        Sandbox::new().with("a.md", page).with("refcheck.toml", "options.directory = 'page'");
    sandbox.run("refcheck --engine python").says("run with --engine python+shell");
    assert!(!sandbox.path("made").exists());
    sandbox.run("refcheck --engine python+shell").ends(0, "2 passed, 0 failed, 0 skipped");
}
