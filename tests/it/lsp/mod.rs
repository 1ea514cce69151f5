//! `refcheck lsp`. `cargo xtask neovim` tries it in a real editor.

mod client;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, page, wait_for};
use client::Editor;

fn editor() -> Editor {
    Editor::start(Sandbox::new(), Value::Null)
}

fn range(line: u32, from: u32, to: u32) -> Value {
    json!({"start": {"line": line, "character": from}, "end": {"line": line, "character": to}})
}

#[test]
fn failures_and_findings_follow_the_text_and_a_blessing_is_an_edit() {
    let mut editor = editor();
    editor.open(
        "my page.md",
        &format!("{}\n[a](gone.md)\n", page("> \"𝔸\"\n< 1\n> println(2)\n<")).replace('\n', "\r\n"),
    );
    editor.shows(&[
        "0:4-10 the value differs (- expected, + actual)\n  - 1\n  + \"𝔸\"",
        "2:4-16 ",
        "5:0-12 the linked file",
    ]);
    let actions = editor.ask("codeAction", 1, 0);
    let edits = |index: usize| &actions[index]["edit"]["changes"][&editor.uri];
    assert_eq!(*edits(0), json!([{"range": range(1, 0, 7), "newText": "    < \"𝔸\""}]));
    assert_eq!(edits(1)[1]["newText"], "    * 2\r\n    < ___");
    editor.edit(&page("> 1\n< 1"));
    editor.shows(&[]);
    assert_eq!(editor.ask("codeAction", 1, 0), json!([]));
    assert!(!editor.sandbox.path("my page.md").exists());
    editor.request("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert!(wait_for(|| editor.server.try_wait().unwrap()).success());
}

#[test]
fn a_lens_runs_one_example() {
    let mut editor = editor();
    editor.open("a.md", &page("> a = 1\n< 2\n> a\n< 1"));
    let lens = editor.ask("codeLens", 0, 0)[1]["command"].take();
    editor.request("workspace/executeCommand", lens);
    let said = editor.next(|message| message["method"] == "window/showMessage");
    assert_eq!(said["params"]["message"], "The example on line 3 passed");
}

#[test]
fn an_endless_example_blocks_nothing_and_a_newer_edit_ends_it() {
    let mut editor = editor();
    editor.open("a.md", &page("- timeout: 9999\n> while(true, sin(1))\n< 1\n>no"));
    editor.shows(&["3:4-7 no space follows"]);
    assert!(editor.ask("hover", 1, 19)["contents"]["value"].as_str().unwrap().contains("sin("));
    editor.edit(&page("> 1\n< 2"));
    editor.shows(&["0:4-7 the value differs"]);
    #[cfg(unix)]
    wait_for(|| {
        let id = editor.server.id().to_string();
        let workers = std::process::Command::new("pgrep").args(["-P", &id]).output().unwrap();
        workers.stdout.is_empty().then_some(())
    });
}

#[test]
fn a_strangers_command_runs_only_when_it_is_allowed_and_the_page_is_saved() {
    let sandbox = Sandbox::new().with_stand_in().with("log", "");
    let text = format!("{}\n[a](gone.md)\n", page("> append log\n> value 1\n< 2"));
    let mut editor = Editor::start(sandbox, Value::Null);
    editor.open("a.md", &text);
    editor.shows(&["4:0-12 "]);
    editor.save();
    editor.shows(&["4:0-12 "]);
    let lens = editor.ask("codeLens", 0, 0)[0]["command"].take();
    editor.request("workspace/executeCommand", lens);
    editor.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"refcheck": {"runUnconfined": true}}}),
    );
    editor.edit(&format!("\n{text}"));
    editor.shows(&["5:0-12 "]);
    assert_eq!(editor.sandbox.read("log"), "");

    editor.save();
    editor.shows(&["1:4-16 the value differs", "5:0-12 "]);
    editor.edit(&text);
    editor.shows(&["0:4-16 the value differs", "4:0-12 "]);
    assert_eq!(editor.sandbox.read("log").lines().count(), 1);
}

#[test]
fn cindyscript_gets_the_same_help_wherever_it_stands() {
    let code = ["twice(x) := 2 * x; // sin(", "a = \"𝔸\"; Twice(take(a, 1)) + sinn(a)"];
    let applet = format!(
        "<script id='csinit' type='text/x-cindyscript'>\r\n    {}\r\n    {}</script>",
        code[0], code[1]
    );
    let documents = [
        ("a.cindy", format!("\n    {}\n    {}", code[0], code[1])),
        ("a.html", applet),
        ("a.md", format!("```cindyscript\n  > {}\n  > {}\n```", code[0], code[1])),
    ];
    for (name, text) in documents {
        let mut editor = editor();
        editor.open(name, &text);
        let never_run =
            (name == "a.md").then_some("1:2-30 this page has examples but no expectation");
        editor.shows(&never_run.into_iter().chain(["2:34-"]).collect::<Vec<_>>());
        assert_eq!(editor.ask("definition", 2, 15)["range"], range(1, 4, 9), "{name}");
        assert_eq!(editor.ask("definition", 1, 20)["range"], range(1, 10, 11));
        assert_eq!(editor.ask("definition", 2, 25)["range"], range(2, 4, 5));
        let hover = editor.ask("hover", 2, 21);
        assert!(hover["contents"]["value"].as_str().unwrap().contains("The item at a position"));
        assert_eq!((&hover["range"], editor.ask("hover", 1, 27)), (&range(2, 20, 24), Value::Null));
        let help = editor.ask("signatureHelp", 2, 28);
        assert_eq!(
            (&help["signatures"][0]["label"], &help["activeParameter"]),
            (&json!("take(list, index)"), &json!(1))
        );
        let names = |list: Value, key: &str| {
            list.as_array().unwrap().iter().map(|item| item[key].clone()).collect::<Vec<_>>()
        };
        let offered = names(editor.ask("completion", 2, 16), "label");
        assert!(
            ["twice", "a", "drawcircle", "pi"].iter().all(|name| offered.contains(&json!(name)))
        );
        assert_eq!(names(editor.ask("documentSymbol", 0, 0), "name"), ["twice", "a"]);

        editor.edit(&text.replace("sinn(a)", "sin(a"));
        editor.next(|message| message["params"]["diagnostics"].to_string().contains("Opening ("));
        assert_eq!(editor.ask("signatureHelp", 2, 39)["activeParameter"], 0);
    }
}

#[test]
fn the_manual_has_help_for_every_builtin() {
    let mut editor = editor();
    editor.open("a.cindy", "");
    let items = editor.ask("completion", 0, 0);
    let bare = items.as_array().unwrap().iter().filter(|item| item["documentation"].is_null());
    assert_eq!(bare.map(|item| item["label"].as_str().unwrap()).collect::<Vec<_>>(), [""; 0]);
}
