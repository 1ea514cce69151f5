use refcheck_canvas::*;

use crate::play;

const WHITE: Option<[u8; 4]> = Some([255; 4]);
const BLACK: Option<[u8; 4]> = Some([0, 0, 0, 255]);
const RED: Option<[u8; 4]> = Some([255, 0, 0, 255]);

fn options(scale: f64) -> PictureOptions {
    let mut options = PictureOptions::default();
    (options.size, options.scale) = ((300, 160), scale);
    options
}

fn draw(trace: &str) -> Image {
    play(trace, Raster::new(options(1.0)).unwrap()).image()
}

#[test]
fn svg_of_every_call() {
    let svg = play(include_str!("scene.trace"), Svg::new(options(2.0)).unwrap());
    insta::assert_snapshot!(svg.document());
}

#[test]
fn pixels_follow_clipping_clearing_and_fill_rules() {
    let image = draw(include_str!("scene.trace"));
    assert_eq!(image.pixel(30, 30), Some([255, 127, 127, 255]));
    assert_eq!(image.pixel(5, 5), WHITE, "outside the clip");
    assert_eq!(image.pixel(50, 30), WHITE, "cleared");
    assert_eq!(image.pixel(145, 45), WHITE, "the hole");
    assert_eq!(image.pixel(120, 20), image.pixel(30, 30), "recorded colours outlive `restore`");
}

#[test]
fn an_arc_runs_in_its_direction() {
    let wedge = |flag| draw(&format!("moveTo(50, 50)\narc(50, 50, 40, 0, 1.57, {flag})\nfill()"));
    assert_eq!([wedge(false).pixel(60, 60), wedge(false).pixel(40, 40)], [BLACK, WHITE]);
    assert_eq!([wedge(true).pixel(60, 60), wedge(true).pixel(40, 40)], [WHITE, BLACK]);
}

#[test]
fn a_line_to_a_distant_point_keeps_its_direction() {
    let image = draw("lineWidth = 4\nmoveTo(0, 0)\nlineTo(2e+40, 1e+40)\nstroke()");
    assert_eq!([image.pixel(200, 100), image.pixel(100, 100)], [BLACK, WHITE]);
}

#[test]
fn scale_multiplies_pixels() {
    let image = play("fillRect(0, 0, 10, 10)", Raster::new(options(3.0)).unwrap()).image();
    assert_eq!((image.width(), image.height()), (900, 480));
    assert_eq!([image.pixel(29, 29), image.pixel(30, 30)], [BLACK, WHITE]);
    for scale in [0.0, -1.0, 1e9, f64::NAN] {
        assert!(Raster::new(options(scale)).is_err() && Svg::new(options(scale)).is_err());
    }
}

#[test]
fn every_face_has_glyphs_and_symbols() {
    let text = |style: &str, text: &str| {
        draw(&format!("font = \"{style}40px serif\"\nfillText(\"{text}\", 10, 50)"))
    };
    let faces = ["", "bold ", "italic ", "bold italic "].map(|style| text(style, "a"));
    for (index, face) in faces.iter().enumerate() {
        assert!(!faces[..index].contains(face) && *face != draw(""));
    }
    assert_ne!(text("", "∀"), text("", "∈"));
}

#[test]
fn images_are_drawn_read_and_stored() {
    let mut offscreen = Raster::over(Image::new(2, 1).unwrap());
    offscreen.set(Property::FillStyle("red".parse().unwrap()));
    offscreen.call(Call::FillRect([0.0, 0.0, 1.0, 1.0]));
    let image = Image::decode(&offscreen.image().to_png().unwrap()).unwrap();
    assert_eq!([0, 1, 2].map(|x| image.pixel(x, 0)), [RED, Some([0; 4]), None]);

    let mut both = Tee(Raster::new(options(1.0)).unwrap(), Svg::new(options(1.0)).unwrap());
    both.set(Property::ImageSmoothingEnabled(false));
    both.call(Call::DrawImage(&image, 10.0, 10.0, Some([20.0, 10.0])));
    both.call(Call::DrawImage(&image, 0.0, 0.0, None));
    let drawn = both.0.image();
    assert_eq!([drawn.pixel(19, 19), drawn.pixel(20, 19)], [RED, WHITE]);
    let svg = both.1.document();
    assert_eq!((svg.matches("<image").count(), svg.matches("<use").count()), (1, 2));
}

#[test]
fn jpeg_files_are_decoded_and_broken_files_refused() {
    let jpeg = include_bytes!("orange.jpg");
    let image = Image::decode(jpeg).unwrap();
    let [r, g, b, a] = image.pixel(7, 3).unwrap();
    assert!(r > 250 && g.abs_diff(128) < 4 && b < 5 && a == 255);
    let png = image.to_png().unwrap();
    for broken in [&jpeg[..40], &png[..10], &png[..40], b"GIF89a"] {
        assert!(Image::decode(broken).is_err());
    }
}

#[test]
fn a_subpath_of_no_length_has_no_caps_among_others() {
    let pen = "lineWidth = 20\nlineCap = \"square\"\n";
    let line = "moveTo(20, 90)\nlineTo(90, 90)\nstroke()";
    assert!(
        draw(&format!("{pen}moveTo(20, 20)\nlineTo(20, 20)\n{line}"))
            == draw(&format!("{pen}{line}"))
    );
}

#[test]
fn a_picture_names_what_it_cannot_show() {
    let mut both = Tee(Raster::new(options(1.0)).unwrap(), Svg::new(options(1.0)).unwrap());
    both = play("globalCompositeOperation = \"xor\"\nfillText(\"a∀\", 0, 9)", both);
    assert!(both.0.warnings().is_empty() && both.1.warnings().is_empty());
    both = play(&"fillText(\"a漢\", 0, 9)\n".repeat(8), both);
    assert!(both.0.warnings().concat().contains("'漢'"));
    assert!(both.1.warnings().concat().contains("`xor`"));
    let text = "$\\frac{$";
    both.paragraph(Paragraph {
        text,
        origin: [0.0; 2],
        align: 0.0,
        line_height: 9.0,
        is_outlined: false,
    });
    assert!(both.1.warnings()[0].contains("cannot be typeset"));
}
