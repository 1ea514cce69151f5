//! `--bless`, as far as it deals with files.

use std::fs;

use crate::sandbox::{Sandbox, page};

#[test]
fn it_mends_what_is_wrong_and_leaves_every_other_byte() {
    let text = |value, output| {
        format!(
            "\u{feff}Ä  \r\n\r\n\t> print(1); 2\r\n\r\nSo:\r\n\r\n{output}\t< {value}\r\n\t> 1 / 3\r\n\t~ 0.3+\r\n\r\n\t- skip: no\r\n\t> 1\r\n\t< 9"
        )
    };
    let sandbox = Sandbox::new().with("a.md", text(7, ""));
    sandbox.run("refcheck --bless").ends(0, "2 passed, 0 failed, 1 skipped");
    assert_eq!(sandbox.read("a.md"), text(2, "\t* 1\r\n"));
}

#[test]
fn it_keeps_the_encoding() {
    let utf16 = |text: &str| {
        [0xfeff]
            .into_iter()
            .chain(text.encode_utf16())
            .flat_map(u16::to_be_bytes)
            .collect::<Vec<_>>()
    };
    let sandbox = Sandbox::new()
        .with("wide.md", utf16("    > 1°\n    <\n"))
        .with("old.md", b"    > 1\xb0\n    <\n");
    sandbox.run("refcheck --bless").ends(0, "2 passed, 0 failed, 0 skipped");
    assert_eq!(fs::read(sandbox.path("wide.md")).unwrap(), utf16("    > 1°\n    < 1°\n"));
    assert_eq!(fs::read(sandbox.path("old.md")).unwrap(), b"    > 1\xb0\n    < 1\xb0\n");
}

#[test]
fn an_example_with_no_expectation_gets_one_when_it_is_named() {
    let sandbox = Sandbox::new().with("a.md", page("> gsave(); 1"));
    sandbox.run("refcheck --bless a.md:1").ends(0, "1 passed, 0 failed, 0 skipped");
    assert_eq!(sandbox.read("a.md"), page("> gsave(); 1\nD save()\n< 1"));
}

#[test]
fn a_dry_run_prints_the_diff_and_writes_nothing() {
    let sandbox = Sandbox::new().with("a.md", page("> 1\n< 2"));
    insta::assert_snapshot!(sandbox.run("refcheck --bless --dry-run"));
    sandbox.run("refcheck --bless --review").complains(2, "needs a terminal");
    assert_eq!(sandbox.read("a.md"), page("> 1\n< 2"));
}

#[test]
fn a_time_out_or_a_crash_is_never_blessed() {
    let sandbox = Sandbox::new().with("a.md", page("> while(true, 1)\n< 1"));
    sandbox.run("refcheck --bless --timeout 0.1").ends(1, "0 passed, 1 failed, 0 skipped");
    assert_eq!(sandbox.read("a.md"), page("> while(true, 1)\n< 1"));
    let sandbox = Sandbox::new().with_stand_in().with("a.md", page("> value 1\n< 0\n> die\n< 0"));
    sandbox.run("refcheck --bless").ends(1, "1 passed, 1 failed, 0 skipped");
    assert_eq!(sandbox.read("a.md"), page("> value 1\n< 1\n> die\n< 0"));
}

#[test]
fn a_page_that_changed_meanwhile_is_left_alone() {
    let sandbox =
        Sandbox::new().with_stand_in().with("a.md", page("> append a.md\n> value 1\n< 0"));
    sandbox.run("refcheck --bless").complains(2, "changed");
    assert_eq!(sandbox.read("a.md"), page("> append a.md\n> value 1\n< 0") + "An edit.\n");
}

#[cfg(unix)]
#[test]
fn it_follows_a_link_and_keeps_the_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new().with("real.txt", page("> 1\n< 2"));
    fs::set_permissions(sandbox.path("real.txt"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real.txt", sandbox.path("a.md")).unwrap();
    sandbox.run("refcheck --bless").ends(0, "1 passed, 0 failed, 0 skipped");
    assert!(sandbox.path("a.md").is_symlink());
    assert_eq!(sandbox.read("real.txt"), page("> 1\n< 1"));
    assert_eq!(sandbox.path("real.txt").metadata().unwrap().permissions().mode() & 0o777, 0o750);
}

/// A limit on the size of files stands for a full disk. With its signal not ignored, it kills the
/// process in the middle of the write.
#[cfg(unix)]
#[test]
fn a_write_that_fails_or_is_killed_leaves_the_old_file_whole() {
    let text = page(&(0..300).map(|k| format!("> {k}\n< wrong\n")).collect::<String>());
    let baseline = "# refcheck baseline, version 1\n";
    for trap in ["trap '' XFSZ;", ""] {
        for flags in ["--bless", "--baseline known.txt --update-baseline"] {
            let sandbox = Sandbox::new().with("a.md", &text).with("known.txt", baseline);
            let mut shell = std::process::Command::new("sh");
            shell.args([
                "-c",
                &format!("{trap} ulimit -c 0; ulimit -f 1; exec \"$0\" {flags}"),
                env!("CARGO_BIN_EXE_refcheck"),
            ]);
            let status = shell.current_dir(sandbox.path("")).output().unwrap().status;
            assert_eq!(status.code(), (!trap.is_empty()).then_some(2));
            assert_eq!(
                (sandbox.read("a.md"), sandbox.read("known.txt")),
                (text.clone(), baseline.into())
            );
        }
    }
}
