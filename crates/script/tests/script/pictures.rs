//! Canvases as pixels.

use rootscope_export::{Fonts, encode_png, rasterize};
use rootscope_model::Drawable;
use rootscope_paint::{Viewport, paint};

/// At the canvas's own size. What cannot be drawn is printed.
pub fn png(canvas: &Drawable) -> Result<Vec<u8>, String> {
    let [width, height] = if let Drawable::Pad(pad) = canvas { pad.size } else { None }.unwrap_or([700.0, 500.0]);
    let picture = paint(canvas, "", &[], &[], Viewport { width, height, density: 1.0 });
    picture.notices.iter().for_each(|notice| eprintln!("{notice}"));
    let fonts: Fonts =
        picture.scene.fonts().into_iter().map(|font| (font, rootscope_fixtures::font_file(font.name()))).collect();
    rasterize(&picture.scene, 1.0, &fonts).and_then(|bitmap| encode_png(&bitmap)).map_err(|error| error.to_string())
}
