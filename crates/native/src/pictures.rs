//! Pictures as files, with no browser.

use rootscope_export::{Fonts, encode_png, eps, lacking_characters, pdf, rasterize, svg};
use rootscope_model::Drawable;
use rootscope_paint::{Viewport, paint};
use rootscope_scene::Scene;

use crate::subset::subset;
use crate::{Error, Result};

pub const PICTURE_FORMATS: [&str; 4] = ["png", "svg", "pdf", "eps"];

/// Gives the file, and what is not in it. The size is in pixels.
pub fn picture(
    object: &Drawable,
    option: &str,
    format: &str,
    [width, height]: [f64; 2],
) -> Result<(Vec<u8>, Vec<String>)> {
    if ![width, height].iter().all(|side| (16.0..=16384.0).contains(side)) {
        return Err(Error::request("Each side of a picture has from 16 to 16384 pixels."));
    }
    let painted = paint(object, option, &[], &[], Viewport { width, height, density: 1.0 });
    let (bytes, notices) = write_scenes(&[painted.scene], format, "", 1.0)?;
    Ok((bytes, [painted.notices, notices].concat()))
}

/// Only a PDF can have several pages. `density` is a PNG's pixels for each of the scene's.
pub fn write_scenes(pages: &[Scene], format: &str, title: &str, density: f64) -> Result<(Vec<u8>, Vec<String>)> {
    let mut fonts: Fonts = pages.iter().flat_map(Scene::fonts).map(|font| (font, font.file().to_vec())).collect();
    let written = match (format, pages) {
        ("pdf", [_, ..]) => pdf(pages, title, &fonts),
        ("png", [page]) => rasterize(page, density, &fonts).and_then(|bitmap| encode_png(&bitmap)),
        ("eps", [page]) => eps(page, title, &fonts).map(Vec::from),
        ("svg", [page]) => {
            for (font, file) in &mut fonts {
                let used = page.texts().filter(|text| text.font == *font).flat_map(|text| text.text.chars());
                subset(file, used.collect()).into_iter().for_each(|small| *file = small);
            }
            svg(page, title, &fonts).map(Vec::from)
        }
        _ if PICTURE_FORMATS.contains(&format) => return Err(Error::request("Only a PDF can hold several pictures.")),
        _ => {
            return Err(Error::request(format!(
                "Pictures are written as {}, and not as \"{format}\".",
                PICTURE_FORMATS.join(", ")
            )));
        }
    };
    let lacking: String = pages.iter().map(lacking_characters).collect();
    let notice =
        (!lacking.is_empty() && format != "svg").then(|| format!("The fonts lack these characters: {lacking}"));
    Ok((written.map_err(|error| Error::request(error.to_string()))?, notice.into_iter().collect()))
}
