use std::time::Duration;

use refcheck_canvas::{Gif, Image};

/// The frames as a viewer shows them.
fn shown(images: &[Image]) -> Vec<Vec<[u8; 4]>> {
    let (width, height) = (images[0].width(), images[0].height());
    let mut gif = Gif::new(Vec::new(), (width, height), Duration::from_millis(50)).unwrap();
    images.iter().for_each(|image| gif.add(image).unwrap());
    let file = gif.finish().unwrap();
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(&file[..]).unwrap();
    let (mut screen, mut frames) = (vec![[0; 4]; (width * height) as usize], Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        assert_eq!(frame.delay, 5);
        let [left, top, columns] = [frame.left, frame.top, frame.width].map(usize::from);
        for (index, pixel) in frame.buffer.as_chunks::<4>().0.iter().enumerate() {
            if pixel[3] > 0 {
                screen[(top + index / columns) * width as usize + left + index % columns] = *pixel;
            }
        }
        frames.push(screen.clone());
        if frame.dispose == gif::DisposalMethod::Background {
            screen.fill([0; 4]);
        }
    }
    frames
}

fn pixels(image: &Image) -> Vec<[u8; 4]> {
    let places = (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y)));
    places.map(|(x, y)| image.pixel(x, y).unwrap()).collect()
}

#[test]
fn each_frame_comes_back_as_it_was() {
    for ground in [[255; 4], [0; 4]] {
        let dot = |at| if at { [200, 10, 30, 255] } else { ground };
        let images = [(1, 1), (5, 2), (5, 2), (0, 3)]
            .map(|place| Image::from_fn(7, 4, |x, y| dot((x, y) == place)).unwrap());
        assert_eq!(shown(&images), images.each_ref().map(pixels));
    }
}

#[test]
fn among_many_colours_flat_areas_stay_exact_and_the_rest_comes_close() {
    let color = |x: u32, y: u32| [(x * 4) as u8, (y * 4) as u8, 90, 255];
    let image = Image::from_fn(64, 80, |x, y| if y < 64 { color(x, y) } else { [255; 4] }).unwrap();
    for (got, wanted) in shown(std::slice::from_ref(&image))[0].iter().zip(pixels(&image)) {
        let allowed = if wanted == [255; 4] { 0 } else { 32 };
        assert!((0..4).all(|k| got[k].abs_diff(wanted[k]) <= allowed), "{got:?} for {wanted:?}");
    }
}
