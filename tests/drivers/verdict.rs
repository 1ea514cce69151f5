//! Pages that say themselves which of their examples are wrong.

use crate::sandbox::Sandbox;

/// On the line by which a wrong example is named. It is a comment in each of the languages.
const MARK: &str = "WRONG";

/// The line of each example that ran, and whether it passed.
pub fn verdicts(sandbox: &Sandbox, arguments: &str) -> Vec<(usize, bool)> {
    let run = sandbox.run(&format!("refcheck -v {arguments}"));
    assert!(run.code < 2, "{run}");
    let verdict = |line: &str| {
        let (word, rest) =
            line.split_once(' ').filter(|(word, _)| ["pass", "FAIL"].contains(word))?;
        Some((rest.split([':', ' ']).nth(1)?.parse().ok()?, word == "pass"))
    };
    run.out.lines().filter_map(verdict).collect()
}

/// Just the marked examples of `page` fail, of `count` in all, and a blessing mends them.
#[track_caller]
pub fn only_the_marked_fail(sandbox: &Sandbox, flags: &str, page: &str, count: usize) {
    sandbox.write("page.md", page);
    let arguments = format!("{flags} page.md");
    let all = verdicts(sandbox, &arguments);
    let failed: Vec<_> = all.iter().filter(|(_, passed)| !passed).map(|&(line, _)| line).collect();
    let marked = (1..).zip(page.lines()).filter(|(_, line)| line.contains(MARK));
    let marked: Vec<_> = marked.map(|(number, _)| number).collect();
    assert_eq!(
        (failed, all.len()),
        (marked, count),
        "{}",
        sandbox.run(&format!("refcheck {arguments}"))
    );
}

/// A blessing makes all of the page pass, and keeps every line that has a mark.
#[track_caller]
pub fn blessing_mends_it(sandbox: &Sandbox, flags: &str) {
    let marks = sandbox.read("page.md").matches(MARK).count();
    let run = sandbox.run(&format!("refcheck --bless {flags} page.md"));
    assert_eq!(run.code, 0, "{run}");
    assert!(verdicts(sandbox, &format!("{flags} page.md")).iter().all(|&(_, passed)| passed));
    assert!(sandbox.read("page.md").matches(MARK).count() >= marks);
}
