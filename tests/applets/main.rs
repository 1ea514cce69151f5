//! Plays each `NAME.html` with the lines of `NAME.events`, and holds the result against `NAME.out`,
//! which is what the real CindyJS printed and painted. The variable `APPLETS` names another folder.

mod paint;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};

fn main() {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/applets/cases");
    let folder = env::var_os("APPLETS").map_or(own, PathBuf::from);
    let entries =
        fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut pages: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "html"));
    pages.sort();
    assert!(!pages.is_empty(), "{} has no applet", folder.display());
    let trial = |page: PathBuf| {
        Trial::test(page.file_stem().unwrap().to_string_lossy().into_owned(), move || play(&page))
    };
    let planted = Trial::test("planted_faults_are_found", planted_faults_are_found);
    let trials = pages.into_iter().map(trial).chain([planted]).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn play(page: &Path) -> Result<(), Failed> {
    let beside = |extension| fs::read_to_string(page.with_extension(extension));
    let mut cindy = Command::new(env!("CARGO_BIN_EXE_cindy"));
    cindy.arg("run").arg(page).args(["--trace", "--timeout", "60"]);
    let run =
        cindy.args(beside("events")?.lines().flat_map(|event| ["--event", event])).output()?;
    if !run.status.success() {
        return Err(String::from_utf8_lossy(&run.stderr).into());
    }
    let tolerance = if beside("html")?.contains("behavior:") { 1e-3 } else { 1e-6 };
    Ok(paint::compare(&beside("out")?, &String::from_utf8(run.stdout)?, tolerance)?)
}

fn planted_faults_are_found() -> Result<(), Failed> {
    let right = "x = 1.5\nsave()\nclearRect(0, 0, 9, 9)\nfillStyle = \"red\"\nlineWidth = 2\nbeginPath()\n\
        moveTo(1, 2)\nlineTo(3, 4)\nstroke()\nfill()\nfont = \"9px a\"\nfillText(\"A\", 1, 2)\nrestore()\n";
    let harmless =
        [("lineTo(3,", "lineTo(3.0000001,"), ("beginPath()", "beginPath()\nlineWidth = 2")];
    let faults = [
        ("x = 1.5", "x = 1.6"),
        ("x = 1.5\n", ""),
        ("0, 9, 9", "0, 8, 9"),
        ("\"red\"", "\"blue\""),
        ("lineWidth = 2", "lineWidth = 3"),
        ("lineTo(3,", "lineTo(3.001,"),
        ("lineTo(3,", "lineTo(null,"),
        ("stroke()\nfill()", "fill()\nstroke()"),
        ("stroke()", "setLineDash([1,1])\nstroke()"),
        ("fill()", "clip()\nfill()"),
        ("fill()", "translate(1, 0)\nfill()"),
        ("9px", "8px"),
        ("\"A\"", "\"B\""),
        ("restore()", "fill()\nrestore()"),
    ];
    let agrees = |(old, new)| paint::compare(right, &right.replace(old, new), 1e-6).is_ok();
    assert_eq!((harmless.map(agrees), faults.map(agrees)), ([true; _], [false; _]));
    Ok(())
}
