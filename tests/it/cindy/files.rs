//! The file functions.

use crate::sandbox::{Sandbox, page};

#[test]
fn files_are_relative_to_the_script() {
    let script = "import(\"lib\"); setdirectory(\"data\"); f = openfile(\"out.txt\");\n\
                  print(f, twice(parse(load(\"in.txt\")))); println(f, \"!\"); closefile(f)";
    let sandbox = Sandbox::new()
        .with("app/main", script)
        .with("app/lib.cjs", "twice(x) := 2 * x")
        .with("app/data/in.txt", "21");
    assert_eq!(sandbox.run("cindy run app/main").ends(0, "").err, "");
    assert_eq!(sandbox.read("app/data/out.txt"), "42!\n");
}

#[test]
fn a_file_that_is_left_open_is_written_whole() {
    let sandbox = Sandbox::new();
    sandbox.run("cindy eval 'f = openfile(\"out\"); print(f, 1); 0'").ends(0, "0");
    assert_eq!(sandbox.read("out"), "1");
}

#[test]
fn an_import_cycle_is_an_error_and_a_missing_file_a_warning() {
    let sandbox = Sandbox::new().with("a.cjs", "import(\"b\")").with("b.cjs", "import(\"a\")");
    sandbox.run("cindy run a.cjs").complains(1, "cycle");
    sandbox.run("cindy eval 'load(\"gone.txt\")'").ends(0, "___").complains(0, "gone.txt");
}

#[test]
fn a_page_can_touch_no_file() {
    let lines =
        "> load(\"secret\")\n< 1\n> import(\"secret\")\n< 1\n> closefile(openfile(\"new\"))\n< 1";
    let sandbox = Sandbox::new().with("secret", "12345").with("a.md", page(lines));
    let run = sandbox.run("refcheck").ends(1, "0 passed, 3 failed, 0 skipped");
    assert!(!run.out.contains("12345") && !sandbox.path("new").exists());
}
