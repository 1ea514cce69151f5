//! Pages that get forks of one Python cannot tell that from a new process.

use std::os::unix::fs::PermissionsExt;

use crate::sandbox::{Run, Sandbox, is_alive, wait_for};

/// Notes the process from which the page's own was forked, or else that one itself.
const NOTE: &str = ">>> import os; print(os.getsid(0), file=open('../origins', 'a'))\n";

/// Runs a page in each of the folders `a` and `b`, and says whether one Python served both.
/// Imports also resolve from `lib`.
fn is_shared(sandbox: Sandbox, [first, second]: [&str; 2], flags: &str) -> (bool, Sandbox) {
    let sandbox = sandbox.with("a/page.md", [NOTE, first].concat());
    let sandbox = sandbox.with("b/page.md", [NOTE, second].concat());
    let count = [first, second].concat().matches(">>> ").count() + 2;
    let line = format!("refcheck -j1 --engine python {flags} a/page.md b/page.md");
    let run = Run::of(sandbox.command(&line).env("PYTHONPATH", "lib"), "");
    run.ends(0, &format!("{count} passed, 0 failed, 0 skipped"));
    let origins = sandbox.read("origins");
    let origins: Vec<_> = origins.lines().collect();
    assert!(!origins.iter().any(|id| is_alive(id)));
    (origins[0] == origins[1], sandbox)
}

/// The interpreter itself, where `python3` may be a shim.
fn real_python() -> String {
    let mut python = std::process::Command::new("python3");
    let path = python.args(["-c", "import sys; print(sys.executable)"]).output().unwrap().stdout;
    String::from_utf8(path).unwrap().trim().into()
}

fn directly() -> String {
    format!("--set command={}", real_python())
}

#[test]
fn nothing_of_a_page_reaches_the_next() {
    let first = ">>> import atexit, builtins, own, re, sys\n\
        >>> re.leak = builtins.leak = os.environ['LEAK'] = 'a'; sys.path.append('leak')\n\
        >>> os.set_blocking(1, False); os.chdir('..')\n\
        >>> _ = atexit.register(lambda: [os.write(1, b'bye'), open('left', 'w')])\n";
    let second = ">>> import re, sys\n>>> os.path.exists('../left'), os.get_blocking(1)\n(True, True)\n\
        >>> hasattr(re, 'leak'), 'LEAK' in os.environ, 'leak' in sys.path\n(False, False, False)\n\
        >>> os.path.samefile(os.environ['REFCHECK_PAGE'], 'page.md')\nTrue\n\
        >>> leak\nTraceback (most recent call last):\nNameError: name 'leak' is not defined\n\
        >>> import own\nTraceback (most recent call last):\nModuleNotFoundError: No module named 'own'\n";
    assert!(is_shared(Sandbox::new().with("a/own.py", ""), [first, second], &directly()).0);
}

#[test]
fn a_module_of_the_page_wins_over_one_that_is_loaded() {
    let sandbox = Sandbox::new().with("b/token.py", "own = 1");
    let pages = [">>> import token; token.NAME\n1\n", ">>> import token; token.own\n1\n"];
    assert!(is_shared(sandbox, pages, &directly()).0);

    let sandbox = Sandbox::new().with("lib/decimal.py", "print('loaded')");
    assert!(is_shared(sandbox, [">>> import decimal\nloaded\n"; 2], &directly()).0);
}

#[test]
fn each_page_draws_its_own_random_numbers() {
    let page = ">>> import random; print(random.random(), file=open('../drawn', 'a'))\n";
    let (is_shared, sandbox) = is_shared(Sandbox::new(), [page; 2], &directly());
    let drawn = sandbox.read("drawn");
    assert!(is_shared && drawn.lines().next() != drawn.lines().last());
}

#[test]
fn a_page_imports_what_an_earlier_one_has_installed() {
    let first = ">>> os.mkdir('../lib'); print('a = 1', file=open('../lib/made.py', 'w'))\n";
    let second = ">>> import made; made.a\n1\n";
    assert!(!is_shared(Sandbox::new(), [first, second], &directly()).0);
}

#[test]
fn a_page_may_signal_its_process_group() {
    let page = ">>> import signal; _ = signal.signal(signal.SIGTERM, lambda *_: print('caught'))\n\
        >>> os.killpg(0, signal.SIGTERM)\ncaught\n";
    assert!(is_shared(Sandbox::new(), [page; 2], &directly()).0);
}

#[test]
fn what_a_page_leaves_running_ends_with_it() {
    for options in ["start_new_session=True", "env={}"] {
        let first = format!(
            ">>> import subprocess; child = subprocess.Popen(['sleep', '600'], {options})\n\
             >>> print(child.pid, file=open('../stray', 'w'))\n"
        );
        let (is_shared, sandbox) = is_shared(Sandbox::new(), [&first, ""], &directly());
        assert!(!is_shared);
        wait_for(|| (!is_alive(sandbox.read("stray").trim())).then_some(()));
    }
}

/// Has a script `shims/python`, which runs `first` and then Python.
fn with_wrapper(first: &str) -> Sandbox {
    let script = format!("#!/bin/sh\n{first}\nexec {} \"$@\"\n", real_python());
    let (sandbox, mode) = (Sandbox::new().with("shims/python", script), 0o755);
    std::fs::set_permissions(sandbox.path("shims/python"), PermissionsExt::from_mode(mode))
        .unwrap();
    sandbox
}

#[test]
fn pyenv_runs_once_for_each_choice_of_version() {
    let shim =
        "export PYENV_ROOT=.; export CHOICE=$(cat .python-version || cat ../.python-version)";
    let page = |choice: u8| {
        format!(
            ">>> os.environ['CHOICE'], os.path.samefile(os.environ['PWD'], '.')\n('{choice}', True)\n"
        )
    };
    let (sandbox, flags) =
        (|| with_wrapper(shim).with(".python-version", "1"), "--set command=shims/python");
    assert!(is_shared(sandbox(), [&page(1), &page(1)], flags).0);
    assert!(!is_shared(sandbox().with("b/.python-version", "2"), [&page(1), &page(2)], flags).0);
}

#[test]
fn another_wrapper_runs_for_each_page() {
    let sandbox = with_wrapper("export FOLDER=${PWD##*/}");
    let pages = [">>> os.environ['FOLDER']\n'a'\n", ">>> os.environ['FOLDER']\n'b'\n"];
    assert!(!is_shared(sandbox, pages, "--set command=shims/python").0);

    let wrapper = "import os, sys\nos.environ['FOLDER'] = os.getcwd()[-1]\n\
        os.execv(sys.executable, [sys.executable, *sys.argv[1:]])";
    let flags = format!("--set 'command={} ../wrapper.py'", real_python());
    assert!(!is_shared(Sandbox::new().with("wrapper.py", wrapper), pages, &flags).0);
}

#[test]
fn a_fork_that_dies_is_told_as_it_died() {
    let page = ">>> import os\n>>> os.getsid(0) == os.getppid()\nTrue\n\
        >>> os._exit(7)\n>>> os.kill(os.getpid(), 15)\n>>> 1\n1\n";
    let sandbox = Sandbox::new().with("a.md", page).with("b.md", "");
    let run = sandbox.run(&format!("refcheck -j1 --engine python {}", directly()));
    run.says("exit status: 7").says("SIGTERM").ends(1, "3 passed, 2 failed, 0 skipped");
}

#[test]
fn a_fork_that_hangs_ends_at_its_time_out_or_at_ctrl_c() {
    let page = ">>> import os, subprocess; child = subprocess.Popen(['sleep', '600'])\n\
        >>> print(os.getppid(), os.getpid(), child.pid, file=open('ids', 'a')); child.wait()\n\
        >>> input()\n>>> 1\n1\n";
    for timeout in [3, 100] {
        let sandbox = Sandbox::new().with("a.md", page).with("b.md", ">>> 2\n2\n");
        let line = format!("refcheck -j1 --engine python --timeout {timeout} {}", directly());
        let runner = sandbox.command(&line).spawn().unwrap();
        let written = || std::fs::read_to_string(sandbox.path("ids")).ok();
        let ids = wait_for(|| written().filter(|ids| ids.ends_with('\n')));
        if timeout == 100 {
            assert!(ids.split_whitespace().all(is_alive));
            let interrupt = format!("kill -INT {}", runner.id());
            std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap();
        }
        let output = runner.wait_with_output().unwrap();
        let is_counted = output.stdout.ends_with(b"3 passed, 2 failed, 0 skipped\n");
        let expected = if timeout == 100 { (Some(130), false) } else { (Some(1), true) };
        assert_eq!((output.status.code(), is_counted), expected);
        wait_for(|| (!ids.split_whitespace().any(is_alive)).then_some(()));
    }
}
