//! Images: making them, painting on them, showing them and reading their pixels.

use cindyscript_math::real;
use refcheck_canvas::{Call as CanvasCall, Image, Property};

use super::At;
use super::fields::{Field, counts, plane_form, source_rectangle};
use super::overlay::{Overlay, Pixel, byte};
use super::placement::{Placement, size_of};
use crate::compile::{Builtin, Call, Eval, Form, function};
use crate::drawing::{Frame, Point, Style};
use crate::limits;
use crate::value::Value;
use crate::vm::{Code, Vm};

pub(crate) const BUILTINS: &[Builtin] = &[
    function!("createimage", create(call, name, width, height)),
    function!("clearimage", clear(call, name)),
    function!("removeimage", remove(vm, name)),
    function!("allimages", all(vm)),
    function!("imageready", is_ready(vm, name)),
    function!("imagesize", size(call, name)),
    Builtin::form("drawimage", 2, draw),
    Builtin::form("drawimage", 3, draw),
    Builtin::form("drawimage", 4, draw),
    Builtin::form("drawimage", 5, draw),
    Builtin::form("mapimage", 2, |form| plane_form(form, 1, deform)),
    Builtin::form("canvas", 3, canvas),
    Builtin::form("canvas", 4, canvas),
    Builtin::form("canvas", 5, canvas),
    function!("imagergb", pixel(call, name, x, y)),
    function!("imagergba", pixel(call, name, x, y)),
    function!("imagergb", color_at(call, left, right, name, point)),
    function!("imagergba", color_and_alpha_at(call, left, right, name, point)),
    function!("readpixels", pixels(call, name)),
];

fn create(call: &mut Call, name: String, width: f64, height: f64) {
    call.vm.watch.check();
    match Image::new(width as u32, height as u32) {
        Ok(image) => _ = call.vm.graphics_mut().images.insert(name, image),
        Err(_) if !(width >= 1.0 && height >= 1.0) => {
            call.advise("An image needs at least one pixel")
        }
        Err(error) => limits::exceeded(&format!("Cannot go on: {error}")),
    }
}

fn clear(call: &mut Call, name: String) {
    if let Some([width, height]) = size(call, name.clone()) {
        create(call, name, width, height);
    }
}

fn remove(vm: &mut Vm, name: String) {
    vm.graphics_mut().images.shift_remove(&name);
}

fn all(vm: &mut Vm) -> Value {
    vm.graphics().images.keys().map(String::as_str).collect()
}

fn is_ready(vm: &mut Vm, name: Option<String>) -> bool {
    name.is_some_and(|name| vm.graphics().images.contains_key(&name))
}

fn size(call: &mut Call, name: String) -> Option<Point> {
    call.image(&name).map(|image| size_of(&image))
}

/// A builtin whose first `count` arguments are anchors, and whose next is the name of an image.
fn anchored(
    mut form: Form,
    count: usize,
    work: impl Fn(&mut Call, &str, Image, Placement) + 'static,
) -> Code {
    let arguments: Vec<_> = (0..=count).map(|index| form.arg(index)).collect();
    form.finish_effect(move |call| {
        let values: Vec<_> = arguments.iter().map(|argument| argument.eval(call.vm)).collect();
        if let Some(anchors) =
            values[..count].iter().map(|anchor| call.vm.point(anchor)).collect::<Option<Vec<_>>>()
            && let Some(name) = values[count].to_text()
            && let Some(image) = call.image(&name)
        {
            let placement = Placement::new(call, &anchors, size_of(&image));
            work(call, &name, image, placement);
        }
    })
}

fn draw(form: Form) -> Code {
    let count = form.arity() - 1;
    anchored(form, count, move |call, _, image, placement| {
        let alpha = call.modifier("alpha").unwrap_or(1.0);
        let is_fast = call.modifier::<String>("rendering").is_some_and(|quality| quality == "fast");
        let is_smooth = call.modifier("interpolate").unwrap_or(!is_fast);
        // A canvas knows no perspective.
        if count == 4 {
            let (to_screen, mut overlay) =
                (placement.to_screen(), Overlay::new(call.vm.graphics().size, 1.0));
            overlay.fill(&call.vm.screen_corners(), |pixel| {
                faded(&image, to_screen.unapply(pixel), alpha)
            });
            return overlay.show(call.vm);
        }
        call.vm.paint(&Style::PLAIN, |pen| {
            pen.calls([CanvasCall::Save]);
            pen.canvas.set(Property::ImageSmoothingEnabled(is_smooth));
            if alpha != 1.0 {
                pen.canvas.set(Property::GlobalAlpha(alpha));
            }
            placement.calls().for_each(|step| pen.calls([step]));
            pen.calls([CanvasCall::DrawImage(
                &image,
                placement.corner[0],
                placement.corner[1],
                None,
            )]);
            pen.canvas.set(Property::GlobalAlpha(1.0));
            pen.calls([CanvasCall::Restore]);
        });
    })
}

/// Maps a mesh over the image, and fills each of its triangles with the matching part.
fn deform(call: &mut Call, field: &Field, name: &mut [Value]) -> Option<()> {
    let image = call.image(&name[0].to_text()?)?;
    let ([width, height], source) = (size_of(&image), source_rectangle(call));
    let [columns, rows] = counts(call, ["resolution", "resolutionx", "resolutiony"], 30.0);
    let (alpha, frame) = (call.modifier("alpha").unwrap_or(1.0), call.vm.graphics().state.frame);
    let mut overlay = Overlay::new(call.vm.graphics().size, 1.0);
    for (column, row) in (0..rows).flat_map(|row| (0..columns).map(move |column| (column, row))) {
        for corners in [[[0, 0], [1, 0], [0, 1]], [[1, 1], [0, 1], [1, 0]]] {
            let corners = corners.map(|[x, y]| {
                [(column + x) as f64 / columns as f64, (row + y) as f64 / rows as f64]
            });
            let mapped = corners.map(|corner| field.point_at(call, source.apply(corner)));
            let [Some(a), Some(b), Some(c)] = mapped else { continue };
            let on_screen = [a, b, c].map(|point| frame.apply(point));
            let (triangle, part) = (
                Frame::basis(&on_screen),
                Frame::basis(&corners.map(|[x, y]| [x * width, (1.0 - y) * height])),
            );
            overlay.fill(&on_screen, |pixel| {
                let inner @ [s, t] = triangle.unapply(pixel);
                (s >= -1e-9 && t >= -1e-9 && s + t <= 1.0 + 1e-9)
                    .then(|| faded(&image, part.apply(inner), alpha))?
            });
        }
    }
    overlay.show(call.vm);
    Some(())
}

fn faded(image: &Image, pixel: Point, alpha: f64) -> Option<Pixel> {
    let [red, green, blue, own] = pixel_at(image, pixel)?;
    Some([red, green, blue, byte(f64::from(own) / 255.0 * alpha)])
}

fn canvas(mut form: Form) -> Code {
    let (count, body) = (form.arity() - 2, form.arg(form.arity() - 1));
    anchored(form, count, move |call, name, _, placement| {
        call.vm.paint_image(name, placement.to_screen().inverse(), |vm| _ = body.eval(vm));
    })
}

fn pixel_at(image: &Image, [x, y]: Point) -> Option<Pixel> {
    (x >= 0.0 && y >= 0.0).then(|| image.pixel(x as u32, y as u32))?
}

/// Channels from 0 to 1. Outside the image, all are 0.
fn fractions(image: &Image, pixel: Point) -> [f64; 4] {
    pixel_at(image, pixel).unwrap_or_default().map(|channel| f64::from(channel) / 255.0)
}

fn pixel(call: &mut Call, name: String, x: f64, y: f64) -> Option<[f64; 4]> {
    let [red, green, blue, alpha] =
        pixel_at(&call.image(&name)?, [x, y].map(real::round)).unwrap_or_default().map(f64::from);
    (x + y).is_finite().then_some([red, green, blue, alpha / 255.0])
}

fn color_at(call: &mut Call, left: At, right: At, name: String, point: At) -> Option<[f64; 3]> {
    color_and_alpha_at(call, left, right, name, point)
        .map(|[red, green, blue, _]| [red, green, blue])
}

fn color_and_alpha_at(
    call: &mut Call,
    At(left): At,
    At(right): At,
    name: String,
    At(point): At,
) -> Option<[f64; 4]> {
    let image = call.image(&name)?;
    let size @ [width, height] = size_of(&image);
    let [x, y] = Frame::basis(&[left, right]).unapply(point);
    let place = Some([x * width, height - y * width]).filter(|[x, y]| (x + y).is_finite())?;
    let repeats = call.modifier("repeat").unwrap_or(false);
    let read = |place: Point| {
        fractions(
            &image,
            if repeats { [0, 1].map(|k| place[k].rem_euclid(size[k])) } else { place },
        )
    };
    if call.modifier("interpolate") == Some(false) {
        return Some(read(place));
    }
    let [x, y] = place.map(|place| real::floor(place - 0.5));
    // At the border, the image does not fade into what lies outside.
    let [across, down] = [(x, 0), (y, 1)].map(|(before, k)| match place[k] - 0.5 - before {
        part if !repeats && (before == -1.0 || before == size[k] - 1.0) => real::round(part),
        part => part,
    });
    let mix = |a: [f64; 4], b: [f64; 4], t: f64| [0, 1, 2, 3].map(|k| (1.0 - t) * a[k] + t * b[k]);
    let row = |y| mix(read([x, y]), read([x + 1.0, y]), across);
    Some(mix(row(y), row(y + 1.0), down))
}

fn pixels(call: &mut Call, name: String) -> Option<Value> {
    let image = call.image(&name)?;
    limits::check_list_length(5 * image.width() as usize * image.height() as usize);
    let places =
        (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| [x, y].map(f64::from)));
    Some(places.inspect(|_| call.vm.watch.check()).map(|place| fractions(&image, place)).collect())
}
