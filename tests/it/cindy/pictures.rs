//! `--trace`, `--svg` and `--png`.

use std::fs;

use refcheck_canvas::Image;

use crate::sandbox::Sandbox;

const RED: Option<[u8; 4]> = Some([255, 0, 0, 255]);
const WHITE: Option<[u8; 4]> = Some([255; 4]);

fn png(sandbox: &Sandbox, script: &str, flags: &str) -> Image {
    assert_eq!(
        sandbox.feed(&format!("cindy run - --png out.png {flags}"), script).ends(0, "").err,
        ""
    );
    Image::decode(&fs::read(sandbox.path("out.png")).unwrap()).unwrap()
}

#[test]
fn the_trace_keeps_its_order_with_the_output() {
    let run = Sandbox::new()
        .feed("cindy run - --trace", "gsave(); print(1); grestore(); println(2); clrscr()");
    assert_eq!(run.out, "save()\n1\nrestore()\n2\nclearRect(0, 0, 640, 480)\n");
}

#[test]
fn size_view_scale_and_background_frame_the_picture() {
    let quadrant = "fillpoly([[0, 0], [2, 0], [2, 1], [0, 1]], color->[1, 0, 0])";
    let image = png(&Sandbox::new(), quadrant, "--size 40x20 --view -2,1,2,-1 --scale 2");
    assert_eq!((image.width(), image.height()), (80, 40));
    assert_eq!(
        [(40, 19), (79, 0), (39, 19), (40, 20)].map(|(x, y)| image.pixel(x, y)),
        [RED, RED, WHITE, WHITE]
    );
    assert_eq!(png(&Sandbox::new(), "", "--background red").pixel(0, 0), RED);
    assert_eq!(png(&Sandbox::new(), "", "--background none").pixel(0, 0), Some([0; 4]));
    Sandbox::new()
        .run("cindy eval screenbounds()_1 --size 40x40 --view -2,1,2,-1")
        .ends(0, "[-2, 2, 1]");
}

#[test]
fn text_is_aligned_by_the_real_widths_of_its_font() {
    let image = png(&Sandbox::new(), "drawtext([0, 0], \"WWWW\", align->\"right\", size->40)", "");
    let inked: Vec<_> =
        (0..640).filter(|&x| (0..480).any(|y| image.pixel(x, y) != WHITE)).collect();
    // Each W is 0.944 of the font's size wide.
    assert!(
        (98..=101).contains(&inked[0]) && (248..=251).contains(inked.last().unwrap()),
        "{inked:?}"
    );
}

#[test]
fn text_and_font_names_stay_text_in_an_svg() {
    let (sandbox, text) = (Sandbox::new(), "</text><script>&amp;]]>");
    sandbox.feed(
        "cindy run - --svg out.svg",
        &format!("drawtext([0, 0], \"{text}\" + unicode(1), family->\"a\"\" onload=\"\"{text}\")"),
    );
    let svg = sandbox.read("out.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        document
            .descendants()
            .all(|node| !node.has_tag_name("script") && !node.has_attribute("onload"))
    );
    assert!(
        document.descendants().any(|node| node.text().is_some_and(|shown| shown.starts_with(text)))
    );
}

#[test]
fn an_image_file_can_be_read_and_drawn() {
    let flag =
        Image::from_fn(2, 2, |x, y| if (x, y) == (0, 0) { [255, 0, 0, 255] } else { [255; 4] })
            .unwrap();
    let sandbox = Sandbox::new().with("flag.png", flag.to_png().unwrap()).with("text.png", "no");
    sandbox.run("cindy eval 'imagergb(\"f\", 0, 0)' --image f=flag.png").ends(0, "[255, 0, 0, 1]");
    let image =
        png(&sandbox, "drawimage([0, 0], [4, 0], \"f\", interpolate->false)", "--image f=flag.png");
    assert_eq!(
        [(270, 150), (330, 150), (270, 210)].map(|(x, y)| image.pixel(x, y)),
        [RED, WHITE, WHITE]
    );
    sandbox.run("cindy eval 1 --image f=text.png").complains(2, "neither PNG nor JPEG");
}

#[test]
fn a_colorplot_fills_its_rectangle() {
    let image = png(&Sandbox::new(), "colorplot(red(if(x > y, 1, 0)), [0, 0], [4, 4])", "");
    assert_eq!(
        [(340, 220), (260, 140), (240, 220)].map(|(x, y)| image.pixel(x, y)),
        [RED, Some([0, 0, 0, 255]), WHITE]
    );
}

#[test]
fn elements_lie_above_the_drawing_where_the_script_moved_them() {
    let construction = "[{name: 'A', type: 'Free', pos: [0, 0], labeled: true}, {name: 'B', type: 'Free', pos: [4, 0], visible: false},\n\
                        {name: 'T', type: 'Text', pos: [0, 5], text: 'at @#\"A\"'}]";
    let sandbox = Sandbox::new().with("g.json5", construction);
    let script =
        "A.x = 2; fill(screen(), color->[1, 1, 1]); gsave(); clip(circle([9, 9], 1)); scale(3)";
    let image = png(&sandbox, script, "--geometry g.json5 --svg out.svg");
    assert_eq!([250, 300, 350].map(|x| image.pixel(x, 229)), [WHITE, RED, WHITE]);
    let svg = sandbox.read("out.svg");
    assert!(svg.contains(">A</text>") && svg.contains(">at [2, 0]</text>"), "{svg}");
}

#[test]
fn a_failed_script_leaves_the_old_picture() {
    let sandbox = Sandbox::new().with("out.svg", "old");
    sandbox.run("cindy eval 'draw(' --svg out.svg").ends(1, "");
    assert_eq!(sandbox.read("out.svg"), "old");
}

#[test]
fn unfit_flags_are_refused() {
    for flags in [
        "--size 0x5",
        "--size 9",
        "--view 1,2,3",
        "--view 0,0,1,1",
        "--scale 0",
        "--background blurple",
        "--image a",
        "--size 99999x99999",
    ] {
        Sandbox::new().run(&format!("cindy eval 1 --png out.png {flags}")).complains(2, "error");
    }
}

#[test]
fn the_readme_shows_what_its_script_draws() {
    let sandbox = Sandbox::new().with("a", include_str!("../../../docs/img/tree.cindy"));
    sandbox.run("cindy run a --svg tree.svg --size 480x300 --view -4,4.6,4,-0.2").ends(0, "");
    assert_eq!(sandbox.read("tree.svg"), include_str!("../../../docs/img/tree.svg"));
}

fn svg(script: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.feed("cindy run - --svg out.svg", script).ends(0, "");
    fs::read_to_string(sandbox.path("out.svg")).unwrap()
}

#[test]
fn dashes_end_with_grestore_and_spare_an_arrowhead() {
    let dashed = |script| -> Vec<_> {
        let paths = svg(script);
        paths.lines().filter(|line| line.starts_with("<path")).map(|p| p.contains("dash")).collect()
    };
    let restored = "draw([0, 0], [1, 0], dashing->4); gsave(); draw([0, 1], [1, 1]); grestore();
        draw([0, 2], [1, 2])";
    assert_eq!(dashed(restored), [true, false, false]);
    let arrows = "drawall([[[0, 0], [3, 0]], [[0, 1], [3, 1]]], dashing->4, arrow->true)";
    assert_eq!(dashed(arrows), [true, false, true, false]);
}

#[test]
#[cfg(feature = "tex")]
fn a_formula_is_typeset_in_pictures_and_stays_plain_in_the_trace() {
    let script = r#"drawtext([0, 0], "so $\frac{\lamda}{\color{red}2}$, $\nosuch$ and 5$")"#;
    let picture = svg(script);
    assert!(picture.contains(">so </text>") && picture.contains(r">, $\nosuch$ and 5$</text>"));
    let marks: Vec<_> = picture.lines().filter(|line| line.starts_with("<path")).collect();
    assert_eq!(marks.len(), 3, "{picture}");
    assert_eq!(marks.iter().filter(|mark| mark.contains("#ff0000")).count(), 1);
    assert!(Sandbox::new().feed("cindy run - --trace", script).out.contains(r"so $\\frac"));
}

#[test]
fn characters_that_a_png_cannot_show_give_a_warning() {
    let draw = |flag| {
        Sandbox::new().feed(&format!("cindy run - {flag} out"), r#"drawtext([0, 0], "a漢")"#)
    };
    draw("--png").complains(0, "warning: the bundled fonts lack characters such as '漢'");
    assert_eq!(draw("--svg").err, "");
}

#[test]
fn an_iterated_function_system_shows_its_attractor() {
    // Each map halves the plane towards one corner, which gives Sierpinski's triangle.
    let corners = [("A", "0, 0"), ("B", "8, 0"), ("C", "0, 8")];
    let point =
        |(name, place)| format!("{{name: '{name}', type: 'Free', pos: [{place}], visible: false}}");
    let halving = |(name, other): (&str, &str)| {
        format!(
            "{{name: 'M{name}', type: 'Mid', args: ['{name}', '{other}'], visible: false}},
             {{name: 'T{name}', type: 'TrSimilarity', args: ['{name}', '{name}', '{other}', 'M{name}']}}"
        )
    };
    let system = "{name: 'S', type: 'IFS', args: ['TA', 'TB', 'TC'], ifs: [{color: [1, 0, 0]}]}";
    let (points, maps) = (corners.map(point), [("A", "B"), ("B", "C"), ("C", "A")].map(halving));
    let sandbox = Sandbox::new()
        .with("g.json5", format!("[{}, {}, {system}]", points.join(","), maps.join(",")));
    let image = png(&sandbox, "", "--geometry g.json5 --size 64x64 --view 0,8,8,0");
    assert_eq!([(24, 40), (60, 4)].map(|(x, y)| image.pixel(x, y)), [WHITE; 2]);
    assert!(matches!(image.pixel(0, 63), Some([250..=255, 0, 0, 255])));
    assert!(matches!(image.pixel(63, 63), Some([0..=5, 0, 0, 255])));
}
