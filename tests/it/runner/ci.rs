//! What CI systems document of the reports that they read.

use crate::sandbox::{Run, Sandbox, page};

fn on_github(sandbox: &Sandbox, line: &str) -> Run {
    let mut command = sandbox.command(line);
    command.env("GITHUB_ACTIONS", "true").env("GITHUB_STEP_SUMMARY", sandbox.path("summary"));
    Run::of(&mut command, "")
}

/// The values of `attribute` on each element `name`.
fn values(xml: &str, name: &str, attribute: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let elements = document.descendants().filter(|node| node.has_tag_name(name));
    elements.filter_map(|node| Some(node.attribute(attribute)?.to_owned())).collect()
}

/// Failures with long lines of wide characters.
fn many_failures(count: usize) -> String {
    let example = |n| {
        format!(
            "> repeat(30, println(\"{n}{}\" + #); println(0))\n{}",
            "𝔸%".repeat(190),
            "* x\n* 0\n".repeat(30)
        )
    };
    page(&(0..count).map(example).collect::<String>())
}

#[test]
fn junit_names_survive_an_edit_above_and_only_gitlab_gets_files() {
    let examples = page("> 1\n< 1\n> 1\n< 2\n- skip test: why\n> 2\n< 2");
    let sandbox = Sandbox::new().with("a.md", &examples);
    let before = sandbox.run("refcheck --junit -").out;
    let names = values(&before, "testcase", "name");
    assert!(names.len() == 3 && names[0] != names[1]);
    for (element, attribute) in [
        ("testsuites", "skipped"),
        ("testsuite", "disabled"),
        ("testcase", "file"),
        ("testcase", "line"),
    ] {
        assert_eq!(values(&before, element, attribute), [""; 0]);
    }
    assert_eq!(values(&before, "testsuite", "skipped"), ["1"]);
    sandbox.write(
        "a.md",
        format!("# New\n\n{}\n{}", page("> 3\n< 3"), examples.replace("< 2", "< 1")),
    );
    let after = Run::of(sandbox.command("refcheck --junit -").env("GITLAB_CI", "true"), "").out;
    assert_eq!(values(&after, "testcase", "name")[1..], names);
    assert_eq!(values(&after, "testcase", "file"), ["a.md"; 4]);
}

#[test]
fn github_gets_ten_annotations_that_fit() {
    let run = on_github(&Sandbox::new().with("a.md", many_failures(14)), "refcheck");
    let errors: Vec<_> = run.out.lines().filter_map(|line| line.strip_prefix("::error ")).collect();
    assert_eq!(errors.len(), 10);
    assert!(errors[9].contains("::5 more errors"), "{}", errors[9]);
    let (_, message) = errors[0].split_once("::").unwrap();
    assert!((3000..=4096).contains(&message.encode_utf16().count()) && message.ends_with("a.md:1"));
}

#[test]
fn the_step_summary_is_appended_to_and_stays_under_its_limit() {
    let earlier = "An earlier command's text.\n".repeat(36_000);
    let sandbox = Sandbox::new().with("a.md", many_failures(14)).with("summary", &earlier);
    on_github(&sandbox, "refcheck --markdown summary");
    let summary = sandbox.read("summary");
    assert!(summary.len() <= 1 << 20 && summary.ends_with("does not fit into this summary.\n"));
    assert!(summary.strip_prefix(&earlier).unwrap().contains("### a.md:1"));
    sandbox.write("summary", "Before.");
    on_github(&sandbox, "refcheck a.md:1");
    assert!(sandbox.read("summary").starts_with("Before.\n\n## refcheck: 0 passed, 1 failed"));
}

#[test]
fn no_report_on_standard_output_holds_a_command() {
    let text =
        format!("# ::error::a ##[error]b\n\n{}", page("> \"\n> ::error::c ##[error]d\"\n< 1"));
    let sandbox = Sandbox::new().with("a.md", text);
    for flag in
        ["--junit -", "--json -", "--tap -", "--markdown -", "--html -", "list", "list --json"]
    {
        let out = on_github(&sandbox, &format!("refcheck {flag}")).out;
        assert!(out.contains("error") && !out.contains("##["), "{flag}: {out}");
        assert!(!out.lines().any(|line| line.trim_start().starts_with("::")), "{flag}: {out}");
    }
    let json = |run: Run| serde_json::from_str::<serde_json::Value>(&run.out).unwrap();
    assert_eq!(
        json(on_github(&sandbox, "refcheck --json -")),
        json(sandbox.run("refcheck --json -"))
    );
}

#[test]
fn a_long_input_is_cut_to_what_matters() {
    let points: String = (0..60)
        .map(|n| format!("G {{name: 'P{n}', type: 'Free', pos: [{n}, 0]{}}},\n", " ".repeat(300)))
        .collect();
    let sandbox = Sandbox::new().with("a.md", page(&format!("G [\n{points}G ]\n> P1.x\n< 2")));
    let run = sandbox.run("refcheck").says("… 59 more lines\n    > P1.x\n");
    assert!(run.out.len() < 500, "{run}");
}
