//! The `picture` pragma, and pictures in the HTML report.

use crate::sandbox::{Sandbox, page};

fn drawing(path: &str, x: u8) -> String {
    page(&format!("- picture: {path}\n> draw([{x}, 0])"))
}

#[test]
fn bless_writes_the_picture_and_a_changed_drawing_fails() {
    let sandbox = Sandbox::new().with("docs/a.md", drawing("img/dot.svg", 1));
    sandbox.run("refcheck docs").ends(1, "0 passed, 1 failed, 0 skipped").says("--bless writes it");
    sandbox.run("refcheck docs --bless").ends(0, "1 passed, 0 failed, 0 skipped");
    assert!(sandbox.read("docs/img/dot.svg").contains("#ffc800"));
    sandbox.run("refcheck docs").ends(0, "1 passed, 0 failed, 0 skipped");
    sandbox
        .with("docs/a.md", drawing("img/dot.svg", 2))
        .run("refcheck docs")
        .says("the picture differs");
}

#[test]
fn a_picture_cannot_leave_the_folder() {
    let sandbox = Sandbox::new().with("outside/keep.txt", "");
    let absolute = sandbox.path("outside/dot.svg");
    let mut paths =
        vec!["../outside/dot.svg", "img/../../outside/dot.svg", absolute.to_str().unwrap()];
    sandbox.write("docs/a.md", "");
    #[cfg(unix)]
    paths.extend(
        std::os::unix::fs::symlink("../outside", sandbox.path("docs/link"))
            .map(|()| "link/dot.svg"),
    );
    for path in paths.drain(..) {
        sandbox.write("docs/a.md", drawing(path, 1));
        sandbox.run("refcheck docs --bless").complains(2, "outside the folder");
        assert!(!absolute.exists());
    }
}

#[test]
fn the_report_shows_a_failed_trace_as_three_pictures() {
    let sandbox = Sandbox::new().with("a.md", page("> draw([0, 0])\nD fillRect(0, 0, 9, 9)"));
    let report = sandbox.run("refcheck --html -").out;
    assert_eq!(report.matches("<figure").count(), 3);
}

#[test]
fn what_a_picture_leaves_out_gives_a_warning_on_the_page() {
    let page = "    - picture: a.svg\n    > createimage(\"i\", 2, 2); drawimage([0, 0], \"i\");\n";
    let run = Sandbox::new().with("a.md", page).run("refcheck --bless");
    run.complains(0, "the picture is incomplete: `drawImage` is left out").complains(0, "a.md:1");
}
