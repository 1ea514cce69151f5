//! Each report is read back by a parser that is not ours, and a page's text stays text in it.

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::Value;
use tap_parser::{TapParser, TapStatement};

use crate::sandbox::{Run, Sandbox, page};

const HOSTILE: &str = "]]> | <script>alert(1)</script> ``` # TODO";

fn manual() -> Sandbox {
    let lines = format!(
        "> 1\n< 1\n> println(unicode(27) + newline + \"::error::x\" + newline + \"ok 9\"); \"{HOSTILE}\"\n< 2\n\n\
         - skip test: {HOSTILE}\n> 3\n< 3"
    );
    Sandbox::new().with("a.md", format!("# `{}`\n\n{}", HOSTILE.replace('`', ""), page(&lines)))
}

/// On standard output, a report has it to itself.
fn report(flag: &str) -> String {
    let run =
        manual().run(&format!("refcheck --{flag} -")).complains(1, "1 passed, 1 failed, 1 skipped");
    assert!(!run.out.contains('\u{1b}'), "{run}");
    run.out
}

#[test]
fn junit() {
    let text = report("junit");
    let document = roxmltree::Document::parse(&text).unwrap();
    let count = |name| document.descendants().filter(|node| node.has_tag_name(name)).count();
    assert_eq!(["testcase", "failure", "skipped", "script"].map(count), [3, 1, 1, 0]);
    let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert!(failure.text().unwrap().contains(HOSTILE));
}

#[test]
fn json() {
    let report: Value = serde_json::from_str(&report("json")).unwrap();
    assert_eq!((&report["version"], &report["totals"]["failed"]), (&1.into(), &1.into()));
    let failed = &report["pages"][0]["runs"][0]["examples"][1];
    assert_eq!((&failed["line"], &failed["verdict"]), (&5.into(), &"failed".into()));
    assert_eq!(failed["failure"]["mismatches"][1]["actual"][0], format!("\"{HOSTILE}\""));
}

#[test]
fn tap() {
    let text = report("tap");
    // We announce the version that `prove` knows, and the parser only its compatible successor.
    let text = format!("TAP version 14{}", text.strip_prefix("TAP version 13").unwrap());
    let statements = TapParser::new().parse(&text).unwrap();
    let points = statements.iter().filter_map(|statement| match statement {
        TapStatement::TestPoint(point) => Some((point.result, point.directive.is_some())),
        _ => None,
    });
    assert_eq!(points.collect::<Vec<_>>(), [(true, false), (false, false), (true, true)]);
}

#[test]
fn markdown() {
    let text = report("markdown");
    let events: Vec<_> = Parser::new_ext(&text, Options::ENABLE_TABLES).collect();
    let is_script = |event: &Event| matches!(event, Event::Html(html) | Event::InlineHtml(html) if html.contains("script"));
    assert!(!events.iter().any(is_script), "{text}");
    assert!(
        events.iter().any(|event| matches!(event, Event::Text(text) if text.contains(HOSTILE))),
        "{text}"
    );
    assert_eq!(
        events.iter().filter(|event| matches!(event, Event::Start(Tag::CodeBlock(_)))).count(),
        1
    );
}

#[test]
fn html_holds_no_markup_of_the_page_and_asks_for_nothing() {
    let text = report("html");
    assert!(text.contains("&lt;script&gt;alert(1)") && !text.contains("<script>alert"));
    assert!(!text.contains("src=\"http") && !text.contains("<link"));
}

#[test]
fn github_gets_one_annotation_on_the_right_line() {
    let run = Run::of(manual().command("refcheck").env("GITHUB_ACTIONS", "true"), "");
    let run = run.ends(1, "1 passed, 1 failed, 1 skipped");
    let commands: Vec<_> =
        run.out.lines().filter(|line| line.trim_start().starts_with("::")).collect();
    assert!(
        matches!(commands[..], [only] if only.starts_with("::error file=a.md,line=5")),
        "{run}"
    );
}

#[test]
fn colour_is_for_terminals_and_for_those_who_ask() {
    let sandbox = manual();
    let is_coloured = |line, variables: &[(&str, &str)]| {
        Run::of(sandbox.command(line).envs(variables.iter().copied()), "").out.contains('\u{1b}')
    };
    assert!(!is_coloured("refcheck", &[]));
    assert!(is_coloured("refcheck", &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured("refcheck", &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(is_coloured("refcheck --color always", &[("NO_COLOR", "1")]));
}

#[test]
fn a_report_never_overwrites_a_page() {
    let sandbox = manual();
    let before = sandbox.read("a.md");
    sandbox.run("refcheck --json a.md").complains(2, "would overwrite");
    assert_eq!(sandbox.read("a.md"), before);
}

#[test]
fn list_prints_the_examples_without_running_them() {
    let sandbox = Sandbox::new()
        .with("a.md", page("G []\n> while(true, 1)\n* a\n< b\n\n- skip: why\n> 2\nD c()"));
    insta::assert_snapshot!(
        sandbox.run("refcheck list").out + &sandbox.run("refcheck list --json").out
    );
}
