//! Signals that arrive while an outside engine works.

#![cfg(target_os = "linux")]

use std::fs;
use std::process::{Child, Command};

use crate::sandbox::{Sandbox, is_alive, page, wait_for};

/// Starts a run whose engine hangs, and gives the ids of that engine and of a child of it.
fn hanging(sandbox: &Sandbox, wrapper: &str) -> (Child, String) {
    let inner = sandbox.command("refcheck --timeout 600");
    let mut command = Command::new(wrapper);
    command.arg(inner.get_program()).args(inner.get_args()).current_dir(sandbox.path("."));
    let runner = command.stdout(std::process::Stdio::null()).spawn().unwrap();
    (
        runner,
        wait_for(|| fs::read_to_string(sandbox.path("ids")).ok().filter(|ids| ids.ends_with('\n'))),
    )
}

fn send(signal: &str, runner: &Child) {
    let line = format!("kill -{signal} {}", runner.id());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

fn sandbox() -> Sandbox {
    Sandbox::new().with_stand_in().with("a.md", page("> fork ids\n> hang\n< 1"))
}

#[test]
fn each_ends_the_run_with_its_status_and_leaves_nothing() {
    for (signal, status) in [("TERM", 143), ("QUIT", 131)] {
        let sandbox = sandbox();
        let (mut runner, ids) = hanging(&sandbox, "env");
        send(signal, &runner);
        assert_eq!(wait_for(|| runner.try_wait().unwrap()).code(), Some(status));
        wait_for(|| (!ids.split_whitespace().any(is_alive)).then_some(()));
    }
}

#[test]
fn a_hang_up_is_ignored_under_nohup() {
    let sandbox = sandbox();
    let (mut runner, _) = hanging(&sandbox, "nohup");
    // Of two that are pending, the hang-up has the lower number and would come first.
    send("HUP", &runner);
    send("TERM", &runner);
    assert_eq!(wait_for(|| runner.try_wait().unwrap()).code(), Some(143));
}
