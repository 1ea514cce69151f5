//! Which pages are found, what goes unread in them, and `refcheck init`.

use insta::assert_snapshot;

use crate::sandbox::{Sandbox, page};

const GOOD: &str = "    > 1\n    < 1\n";
const BAD: &str = "    > 1\n    < 2\n";

fn mixed() -> Sandbox {
    Sandbox::new()
        .with("README.rst", "Use::\n\n  >>> 1\n  1\n")
        .with("docs/api.md", "```js\nf(); //=> 1\n```\n```js\n> f()\n1\n```\n```py\n>>> 1\n```\n")
        .with("docs/cli.md", "```console\n$ touch made\n$ ls\nmade\n```\n```sh\n$ install\n```\n")
        .with("docs/sums.md", GOOD)
        .with("notes.txt", "Nothing.\n")
}

#[test]
fn unread_examples_get_one_note_that_changes_no_status() {
    let sandbox = mixed();
    assert_snapshot!(sandbox.run("refcheck"));
    sandbox.run("refcheck README.rst").complains(2, "1 block would run with --engine python");
    sandbox.write("refcheck.toml", "unread-note = false");
    assert_eq!(sandbox.run("refcheck").out, "1 passed, 0 failed, 0 skipped\n");
}

#[test]
fn init_runs_nothing_leaves_the_shell_off_and_never_overwrites() {
    let sandbox = mixed();
    let run = sandbox.run("refcheck init");
    let written = sandbox.read("refcheck.toml");
    assert_snapshot!(format!("{run}--- refcheck.toml\n{written}"));
    let listed = sandbox.run("refcheck list").out;
    let places: Vec<_> =
        listed.lines().filter(|line| !line.starts_with(' ')).map(str::trim).collect();
    assert_eq!(
        places,
        ["README.rst:3", "docs/api.md:2", "docs/api.md:5", "docs/api.md:9", "docs/sums.md:1"]
    );
    sandbox.run("refcheck init").complains(2, "stays as it is");
    assert_eq!(sandbox.read("refcheck.toml"), written);
}

#[test]
fn globs_and_gitignore_keep_a_search_out_of_other_peoples_pages() {
    let sandbox = Sandbox::new()
        .with("refcheck.toml", "exclude = ['vendor/**']\ninclude = ['*.text']\ngitignore = true")
        .with(".gitignore", "build/\n*.tmp.md\n")
        .with("docs/.gitignore", "!kept.tmp.md\n")
        .with("docs/kept.tmp.md", GOOD)
        .with("docs/a.text", GOOD)
        .with("docs/b.mdx", GOOD)
        .with("env/pyvenv.cfg", "");
    for name in ["vendor/deep/a.md", "docs/build/a.md", "docs/a.tmp.md", "env/a.md", "old/a.md"] {
        sandbox.write(name, BAD);
    }
    sandbox.run("refcheck").ends(1, "3 passed, 1 failed, 0 skipped");
    sandbox.run("refcheck --exclude old").ends(0, "3 passed, 0 failed, 0 skipped");
    sandbox.run("refcheck docs --exclude docs/b.*").ends(0, "2 passed, 0 failed, 0 skipped");
    sandbox.run("refcheck vendor/deep/a.md").ends(1, "0 passed, 1 failed, 0 skipped");
    sandbox.write("refcheck.toml", "exclude = ['{a']");
    sandbox.run("refcheck").complains(2, "refcheck.toml:1");
}

#[test]
fn a_report_overwrites_no_page_of_any_format() {
    let sandbox = mixed().with("sums.md", page("> 1\n< 1"));
    for name in ["README.rst", "docs/api.md", "docs/cli.md"] {
        sandbox.run(&format!("refcheck --json {name}")).complains(2, "would overwrite this page");
    }
}
