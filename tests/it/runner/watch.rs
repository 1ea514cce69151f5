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
