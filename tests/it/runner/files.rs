//! Files as people save them.

use crate::sandbox::{Sandbox, page};

const PAGE: &str = "# Größe\n\n    > \"é€\" + 90°\n    < \"é€90°\"\n\n    - skip: no\n    > 1\n\n    > 1 +\n    > 1\n    < 3\n";
const SCRIPT: &str = "// Größe\n\nprintln(\"é€\" + 90°);\nprintln(1 +\n 1)\n";
const CONFIG: &str = "# Größe\n\nengine = \"sci\"\n";

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let mut all = vec![
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
    ];
    let narrow = [
        marked,
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().into(),
        text.replace("\n\n", "\n  \n"),
    ];
    all.extend(narrow.map(String::into_bytes));
    all
}

#[test]
fn a_page_gives_the_same_report_however_it_is_saved() {
    let clean =
        Sandbox::new().with("a.md", PAGE).run("refcheck").ends(1, "1 passed, 1 failed, 1 skipped");
    for bytes in variants(PAGE).into_iter().chain([PAGE.replace("    ", "\t").into()]) {
        assert_eq!(Sandbox::new().with("a.md", bytes).run("refcheck").out, clean.out);
    }
    let sandbox = Sandbox::new()
        .with("文 書/ä b.MD", format!("---\ntitle: a\n---\n{PAGE}"))
        .with("c.markdown", PAGE);
    sandbox.run("refcheck").ends(1, "2 passed, 2 failed, 2 skipped").says("文 書/ä b.MD:12");
}

#[test]
fn so_do_a_script_and_a_configuration() {
    for bytes in variants(SCRIPT) {
        assert_eq!(Sandbox::new().with("a", bytes).run("cindy run a").out, "é€90°\n2\n");
    }
    for bytes in variants(CONFIG) {
        let sandbox =
            Sandbox::new().with("refcheck.toml", bytes).with("a.md", page("> (+ 1 2)\n< 3"));
        sandbox.run("refcheck").ends(0, "1 passed, 0 failed, 0 skipped");
    }
}

#[test]
fn a_doubtful_character_or_encoding_is_named_with_its_place() {
    let failure = |bytes: &[u8]| Sandbox::new().with("a.md", bytes).run("refcheck");
    failure("    > 1\u{a0}+ 1\n    < 2\n".as_bytes()).says("line 1").says("no-break space");
    failure("    > 1;\n    > “a”\n    < \"a\"\n".as_bytes()).says("line 2").says("curly");
    failure(b"    > \"\xcf\xf0\xe8\" + 1\n    < 1\n")
        .complains(2, "a.md:1")
        .complains(2, "windows-1251");
    Sandbox::new()
        .with("a", "1;\nprintln(“a”)")
        .run("cindy run a")
        .complains(1, "a:2:9")
        .complains(1, "curly");
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_ends() {
    let sandbox = Sandbox::new().with("docs/a.md", page("> 1\n< 1"));
    std::os::unix::fs::symlink("..", sandbox.path("docs/up")).unwrap();
    sandbox.run("refcheck").ends(0, "1 passed, 0 failed, 0 skipped");
}
