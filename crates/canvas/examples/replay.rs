//! Draws the trace on standard input: `replay OUT WIDTH HEIGHT [IMAGE]` writes `OUT.svg` and
//! `OUT.png`. The image, if one is given, is drawn first.

use std::error::Error;
use std::{env, fs, io};

use refcheck_canvas::{Call, Canvas, Image, PictureOptions, Raster, Replay, Svg, Tee};

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = env::args().collect();
    let [_, out, width, height, images @ ..] = &args[..] else {
        return Err("usage: replay OUT WIDTH HEIGHT [IMAGE]".into());
    };
    let mut options = PictureOptions::default();
    options.size = (width.parse()?, height.parse()?);
    let mut both = Tee(Svg::new(options)?, Raster::new(options)?);
    for image in images {
        both.call(Call::DrawImage(&Image::decode(&fs::read(image)?)?, 0.0, 0.0, None));
    }
    let mut replay = Replay::new();
    for line in io::stdin().lines() {
        replay.play(&line?, &mut both)?;
    }
    let Tee(svg, raster) = both;
    for warning in
        replay.warnings().map(String::from).chain(svg.warnings()).chain(raster.warnings())
    {
        eprintln!("warning: {warning}");
    }
    fs::write(format!("{out}.svg"), svg.document())?;
    Ok(fs::write(format!("{out}.png"), raster.image().to_png()?)?)
}
