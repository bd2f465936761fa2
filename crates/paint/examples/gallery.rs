//! Writes the pictures in `docs/gallery` from the canvases that the tests compare with ROOT's.

use rootscope_export::{Fonts, encode_png, rasterize};
use rootscope_fixtures::{font_file, open, read};
use rootscope_model::Drawable;
use rootscope_paint::{Viewport, paint};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = open("sheets.root");
    for name in ["fits", "contours", "charts", "figures", "surfaces", "spaces"] {
        let canvas = Drawable::from_root(read(&file, name).root(), file.schema())?;
        let scene = paint(&canvas, "", &[], &[], Viewport { width: 1200.0, height: 700.0, density: 1.0 }).scene;
        let fonts: Fonts = scene.fonts().into_iter().map(|font| (font, font_file(font.name()))).collect();
        let path = format!("{}/../../docs/gallery/{name}.png", env!("CARGO_MANIFEST_DIR"));
        std::fs::write(path, encode_png(&rasterize(&scene, 1.0, &fonts)?)?)?;
    }
    Ok(())
}
