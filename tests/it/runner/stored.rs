//! What users stored with a release must open in every later one. The files of `tests/stored` are
//! such samples: add a folder for a new format version, and never change an old one.

use std::process::Command;

use crate::sandbox::{Run, Sandbox};

fn in_sample(line: &str) -> Run {
    let mut command: Command = Sandbox::new().command(line);
    Run::of(command.current_dir("tests/stored/v1"), "")
}

#[test]
fn a_page_with_its_configuration_its_picture_and_its_baseline() {
    in_sample("refcheck --baseline baseline.txt").ends(0, "7 passed, 1 failed, 2 skipped");
}

#[test]
fn a_json_report() {
    in_sample("refcheck merge report.json")
        .ends(1, "7 passed, 1 failed, 2 skipped")
        .says("> 6 * 7");
}
