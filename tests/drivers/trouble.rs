//! Examples that exit, hang, flood or leave processes behind.

use crate::sandbox::Sandbox;
use crate::verdict::only_the_marked_fail;

/// Each of the `wrong` inputs fails alone: what `first` has set is still there for `last`.
fn fail_alone(flags: &str, prompt: &str, [first, last]: [&str; 2], wrong: &[&str]) {
    let example = |input: &&str| format!("{prompt} {input} WRONG\n1\n{prompt} {last}\n7\n");
    let page =
        format!("```\n{prompt} {first}\n{}```\n", wrong.iter().map(example).collect::<String>());
    only_the_marked_fail(
        &Sandbox::new(),
        &format!("{flags} --timeout 3"),
        &page,
        1 + 2 * wrong.len(),
    );
}

#[test]
fn in_python() {
    let wrong = [
        "os._exit(0) #",
        "exit() #",
        "while True: pass #",
        "input() #",
        "while True: print('x' * 9999) #",
        "os.write(1, b'{\"id\": 3}\\n') #",
        "os.system('echo a; cat') #",
        "os.fork() and None #",
    ];
    fail_alone("--engine python", ">>>", ["import os; a = 7", "a"], &wrong);
}

#[test]
fn in_node() {
    let wrong = [
        "process.exit(0) //",
        "for (;;); //",
        "await new Promise(() => {}) //",
        "require('fs').readFileSync(0, 'utf8') //",
        "require('child_process').execSync('echo a; cat', {stdio: 'inherit'}) //",
        "setImmediate(() => { throw 2 }), 1 //",
    ];
    fail_alone("--engine node --format session", ">", ["const a = 7", "a"], &wrong);
}

#[test]
fn in_a_shell() {
    let wrong = ["exit #", "sleep 600 #", "yes #", "read -r a2 #", "exec true #", "echo 1 >&7 #"];
    fail_alone("--engine shell", "$", ["a=7; mkdir b; cd b", "test -d ../b && echo $a"], &wrong);
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_outlives_its_page() {
    let page = "    $ sleep 600 & echo $! >ids\n    $ set -m; sleep 600 & echo $! >>ids\n\
        \x20   $ setsid sh -c 'sleep 600 & echo $! >>ids'; sleep 0.5\n";
    let sandbox = Sandbox::new().with("a.md", page);
    sandbox
        .run("refcheck --engine shell --set directory=page")
        .ends(0, "3 passed, 0 failed, 0 skipped");
    let ids = sandbox.read("ids");
    assert_eq!(ids.lines().count(), 3);
    crate::sandbox::wait_for(|| (!ids.lines().any(crate::sandbox::is_alive)).then_some(()));
}
