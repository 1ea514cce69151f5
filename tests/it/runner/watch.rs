//! `--watch`.

use std::fs::{self, File};

use crate::sandbox::{Sandbox, page, wait_for};

struct Running(std::process::Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn only_a_changed_page_is_rerun_also_when_it_is_saved_by_renaming() {
    let sandbox =
        Sandbox::new().with("docs/a.md", page("> 1\n< 1")).with("docs/b.md", page("> 1\n< 1"));
    let log = File::create(sandbox.path("log")).unwrap();
    let _watcher = Running(sandbox.command("refcheck --watch docs").stdout(log).spawn().unwrap());
    let expect = |line: &str| wait_for(|| sandbox.read("log").ends_with(line).then_some(()));
    expect("2 passed, 0 failed, 0 skipped\n");
    for (value, verdict) in
        [(2, "0 passed, 1 failed, 0 skipped\n"), (1, "1 passed, 0 failed, 0 skipped\n")]
    {
        sandbox.write("docs/a.md~", page(&format!("> 1\n< {value}")));
        fs::rename(sandbox.path("docs/a.md~"), sandbox.path("docs/a.md")).unwrap();
        expect(verdict);
    }
    assert_eq!(sandbox.read("log").matches("changed: docs/a.md\n").count(), 2);
}

#[test]
fn watching_goes_on_after_the_folder_is_made_anew() {
    let sandbox = Sandbox::new().with("docs/a.md", page("> 1\n< 1"));
    let log = File::create(sandbox.path("log")).unwrap();
    let _watcher = Running(sandbox.command("refcheck --watch docs").stdout(log).spawn().unwrap());
    let expect = |line: &str| wait_for(|| sandbox.read("log").ends_with(line).then_some(()));
    expect("1 passed, 0 failed, 0 skipped\n");
    fs::remove_dir_all(sandbox.path("docs")).unwrap();
    sandbox.write("docs/a.md", page("> 1\n< 2"));
    expect("0 passed, 1 failed, 0 skipped\n");
    fs::rename(sandbox.path("docs"), sandbox.path("old")).unwrap();
    expect("0 passed, 0 failed, 0 skipped\n");
    sandbox.write("docs/deep/b.md", page("> 1\n< 1"));
    expect("1 passed, 0 failed, 0 skipped\n");
    sandbox.write("docs/deep/b.md", page("> 1\n< 1\n> 2\n< 2"));
    expect("2 passed, 0 failed, 0 skipped\n");
}

#[test]
fn a_page_is_rerun_when_what_it_includes_or_a_watched_file_changes() {
    let sandbox = Sandbox::new()
        .with("docs/refcheck.toml", "watch = ['../src/**/*.c']")
        .with("docs/a.md", "```cindyscript\n{{#include ../parts/sum.txt}}\n```\n")
        .with("parts/sum.txt", "> 1\n< 1\n")
        .with("src/deep/lib.c", "");
    let log = File::create(sandbox.path("log")).unwrap();
    let _watcher = Running(sandbox.command("refcheck --watch docs").stdout(log).spawn().unwrap());
    let runs = |count| {
        wait_for(|| (sandbox.read("log").matches("skipped").count() == count).then_some(()))
    };
    runs(1);
    sandbox.write("src/deep/lib.c", "changed");
    runs(2);
    sandbox.write("src/deep/other.h", "");
    sandbox.write("parts/sum.txt", "> 1\n< 2\n");
    runs(3);
    assert!(sandbox.read("log").ends_with("0 passed, 1 failed, 0 skipped\n"));
}
