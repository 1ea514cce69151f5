//! HTML applets on the command line and in pages. `tests/applets` holds their frames against CindyJS.

use std::fs;

use refcheck_canvas::Image;

use crate::sandbox::Sandbox;

fn page(init: &str, options: &str) -> String {
    format!(
        "<p>Über</p>\n<script id=csinit type=text/x-cindyscript>\n{init}\n</script>\n\
         <script>CindyJS({{scripts: 'cs*', {options}}})</script>"
    )
}

fn site(init: &str, options: &str) -> Sandbox {
    Sandbox::new().with("a.html", page(init, options))
}

const POINT: &str = "ports: [{width: 40, height: 20, background: '#00f', transform: [{visibleRect: [-2, 1, 2, -1]}]}],
    geometry: [{name: 'A', type: 'Free', pos: [-1, 0]}]";

#[test]
fn a_fault_points_at_its_line_and_the_rest_runs() {
    let html = "<script id=csinit type=cindyscript>\nprintln(1); sqr(2)\n</script>\n\
        <b>é</b><script id=csdraw type=cindyscript>draw([1, 2)</script>\n\
        <script>CindyJS({scripts: 'cs*', tickscript: 'gone', geometry: [\n\
          {name: 'M', type: 'Mid', args: ['A', 'B']},\n\
          {name: 'Go', type: 'Button', script: 'go()'}]})</script>";
    let sandbox = Sandbox::new().with("a.html", html);
    let (run, check) =
        (sandbox.run("cindy run a.html").ends(0, "1"), sandbox.run("cindy check a.html"));
    insta::assert_snapshot!(format!("{run}\n{check}"));
}

#[test]
fn check_reads_a_whole_site_and_fails_if_it_has_no_applet() {
    let sandbox = Sandbox::new()
        .with("site/index.html", "<script>$('a')</script>")
        .with("site/one/a.html", page("f() := 1; import(\"lib\"); g()", ""))
        .with("site/one/lib.cjs", "g() := f()")
        .with("site/node_modules/c.html", page("(", ""));
    assert_eq!(sandbox.run("cindy check site").ends(0, "").err, "");
    sandbox.run("cindy check site/index.html").complains(1, "nothing was checked");
    sandbox.with("site/b.HTM", page("f()", "")).run("cindy check site").complains(1, "b.HTM:3:1");
}

#[test]
fn check_refuses_a_faulty_construction() {
    let sandbox =
        Sandbox::new().with("a.cindy", "1").with("g.json5", "[{name: 'X', type: 'Spiral'}]");
    sandbox.run("cindy check a.cindy --geometry g.json5").complains(1, "no type `Spiral`");
}

#[test]
fn each_applet_of_a_page_can_be_chosen() {
    let call =
        |number| format!("<script>CindyJS({{scripts: {{init: 'print({number})'}}}})</script>");
    let sandbox = Sandbox::new().with("a.html", call(1) + &call(2)).with("b.html", "<p>none");
    sandbox.run("cindy run a.html").ends(0, "1");
    sandbox.run("cindy run a.html --applet 2").ends(0, "2");
    sandbox.run("cindy run a.html --applet 3").complains(2, "has 2 applets");
    sandbox.run("cindy run b.html").complains(2, "starts no applet");
}

#[test]
fn an_unfit_event_says_what_is_wrong() {
    let sandbox = site("", POINT).with("a.cindy", "1");
    sandbox.run("cindy run a.html --event jump").complains(2, "drag PLACE to PLACE");
    sandbox.run("cindy run a.html --event 'key Tab'").complains(2, "ArrowLeft");
    sandbox.run("cindy run a.html --event 'click 3'").complains(1, "`3` is not a point");
    sandbox.run("cindy run a.html --event 'press A'").complains(1, "`A` is not a button");
    sandbox.run("cindy run a.html --event 'eval (1'").complains(1, "<event>:1");
    sandbox.run("cindy run a.cindy --event tick").complains(2, "for an HTML applet");
}

#[test]
fn pictures_show_the_last_frame_and_a_gif_each() {
    let sandbox = site("", POINT);
    sandbox
        .run("cindy run a.html --event 'drag A to [1, 0]' --png a.png --gif a.gif --scale 2")
        .ends(0, "");
    let image = Image::decode(&fs::read(sandbox.path("a.png")).unwrap()).unwrap();
    assert_eq!((image.width(), image.height()), (80, 40));
    assert_eq!(
        [20, 60].map(|x| image.pixel(x, 20)),
        [Some([0, 0, 255, 255]), Some([255, 0, 0, 255])]
    );
    assert_eq!(frames(&fs::read(sandbox.path("a.gif")).unwrap()), 4);

    let old = fs::read(sandbox.path("a.gif")).unwrap();
    sandbox
        .run("cindy run a.html --event tick --event 'press A' --gif a.gif")
        .complains(1, "button");
    assert_eq!(fs::read(sandbox.path("a.gif")).unwrap(), old);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn an_interrupted_gif_leaves_the_old_file_and_no_draft() {
    let sandbox = site("while(true, 1)", POINT).with("a.gif", "old");
    let mut run = sandbox.command("cindy run a.html --gif a.gif").spawn().unwrap();
    let entries = || fs::read_dir(sandbox.path("")).unwrap().count();
    crate::sandbox::wait_for(|| (entries() == 3).then_some(()));
    let interrupt = format!("kill -INT {}", run.id());
    std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap();
    let status = run.wait().unwrap();
    assert_eq!((entries(), sandbox.read("a.gif").as_str()), (2, "old"));
    assert_eq!(status.code(), Some(130));
}

fn frames(file: &[u8]) -> usize {
    gif::Decoder::new(file).unwrap().into_iter().map(Result::unwrap).count()
}

#[test]
fn the_readme_shows_the_animation_of_its_applet() {
    let sandbox =
        Sandbox::new().with("linkage.html", include_str!("../../../docs/img/linkage.html"));
    assert_eq!(sandbox.run("cindy run linkage.html --event 'tick 119' --trace").err, "");
    assert!(include_str!("../../../README.md").contains("linkage.html --event 'tick 119'"));
    assert_eq!(frames(include_bytes!("../../../docs/img/linkage.gif")), 120);
}

#[test]
fn what_we_cannot_run_is_named_once() {
    let init = r#"use("Cindy3D"); use("CindyGL"); repeat(2, begin3d(); draw3d([0, 0, 0]); javascript("x"));
        createimage("a", 2, 2); colorplot("a", [1, 0, 0]); print(imagergb("a", 0, 0))"#;
    let sandbox = site(init, "use: ['Cindy3D', 'katex']");
    let run = sandbox.run("cindy run a.html").ends(0, "[255, 0, 0, 1]");
    let warnings: Vec<_> = run.err.lines().filter(|line| line.starts_with("warning")).collect();
    assert!(
        matches!(warnings[..], [a, b] if a.contains("Cindy3D") && b.contains("javascript")),
        "{warnings:?}"
    );
    sandbox.run("cindy check a.html").ends(0, "");
}

#[test]
fn a_cinderella_file_is_told_apart_from_a_script_of_that_name() {
    let sandbox = Sandbox::new().with("a.cdy", b"PK\x03\x04\x14\0\x81").with("b.cdy", "print(1)");
    sandbox.run("cindy run a.cdy").complains(2, "Export to CindyJS");
    sandbox.run("cindy check a.cdy").complains(2, "Cinderella");
    sandbox.run("cindy run b.cdy").ends(0, "1");
}

#[test]
fn an_applet_reads_only_in_its_folder() {
    let png = Image::new(3, 2).unwrap().to_png().unwrap();
    let init = r#"import("lib"); import("../secret"); import("link"); print([allimages(), imagesize("own")])"#;
    let options =
        "images: {own: 'my%20img.png?v=2', up: '../up.png', far: 'https://example.org/a.png'},
        import: {init: ['first', '../secret']}";
    let sandbox = Sandbox::new()
        .with("site/a.html", page(init, options))
        .with("site/my img.png", &png)
        .with("site/first.cjs", "print(0)")
        .with("site/lib.cjs", "print(1)")
        .with("up.png", &png)
        .with("secret.cjs", "print(666)");
    #[cfg(unix)]
    std::os::unix::fs::symlink("../secret.cjs", sandbox.path("site/link.cjs")).unwrap();
    let run = sandbox.run("cindy run site/a.html").ends(0, "01[[own], [3, 2]]");
    assert!(
        run.err.contains("outside the applet's folder") && run.err.contains("network"),
        "{run}"
    );
}

#[test]
#[cfg(feature = "javascript")]
fn runaway_javascript_is_stopped_and_has_no_way_out() {
    let run = |code: &str, flags: &str| {
        let html = format!("<script>{code}</script>\n{}", page("print(1)", ""));
        Sandbox::new().with("a.html", html).run(&format!("cindy run a.html {flags}"))
    };
    run("for (;;) try { for (;;); } catch {}", "--timeout 0.2").complains(1, "--timeout");
    run("(function f() { Promise.resolve().then(f); })()", "--timeout 0.2")
        .complains(1, "--timeout");
    run("(function f() { f(); })()", "").ends(0, "1").complains(0, "stack");
    run("const a = []; for (;;) a.push(new Uint8Array(1e7))", "").complains(0, "a.html");
    run("\n\nrequire('fs')", "").ends(0, "1").complains(0, "a.html:3:1");
    let absent =
        "if ([typeof std, typeof os, typeof fetch].some((type) => type != 'undefined')) throw 1";
    assert_eq!(run(absent, "").ends(0, "1").err, "");
}

#[test]
fn memory_does_not_grow_with_the_frames() {
    let tick = "<script id=cstick type=cindyscript>a = {}; b = {\"a\": a, \"n\": 1..200}; a.b = b; settimeout(0, 1)</script>";
    let sandbox =
        Sandbox::new().with("a.html", page("", &format!("autoplay: true, {POINT}")) + tick);
    sandbox.run("cindy run a.html --event 'tick 20000' --memory-limit 16 --trace").complains(0, "");
}

#[test]
fn a_page_blesses_the_last_frame_and_notices_a_change() {
    let example =
        "    - applet: a.html\n    - picture: a.svg\n    E drag A to [1, 0]\n    > A.x\n    <\n";
    let sandbox = site("", POINT).with("p.md", example);
    assert_eq!(sandbox.run("refcheck --bless p.md").code, 0);
    assert!(fs::read_to_string(sandbox.path("p.md")).unwrap().contains("< 1\n"));
    assert!(fs::read_to_string(sandbox.path("a.svg")).unwrap().contains("viewBox=\"0 0 40 20\""));
    assert_eq!(sandbox.run("refcheck p.md").code, 0);
    let sandbox = sandbox.with("a.html", page("A.size = 9", POINT));
    assert_eq!(sandbox.run("refcheck p.md").code, 1);
}
