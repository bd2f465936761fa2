//! Draws a scene as pixels, as the page does on its canvas.

use rootscope_scene::{Bitmap, Item, Path, Point, Rgba, Scene, Segment, Shape, Stroke, Text};
use tiny_skia::{self as skia, FillRule, Paint, Pixmap, Transform};

use crate::{Error, Fonts, cells, fonts};

/// The picture, with `density` pixels for each of the scene's.
pub fn rasterize(scene: &Scene, density: f64, files: &Fonts) -> Result<Bitmap, Error> {
    let [width, height] = [scene.width, scene.height].map(|len| (len * density).ceil() as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or(Error::Size)?;
    for item in &scene.items {
        match item {
            Item::Shape(drawn) => shape(&mut pixmap, drawn, None, density),
            Item::Markers(drawn, points) => {
                points.iter().for_each(|at| shape(&mut pixmap, drawn, Some(at.on_device(density)), density))
            }
            Item::Text(written) => text(&mut pixmap, written, &fonts::face(files, written.font)?, density),
            Item::Cells(cells) => put(&mut pixmap, &Bitmap::of_cells(cells, density)),
            Item::Solid(solid) => {
                let (faces, lines) = solid.on_device(density);
                put(&mut pixmap, &faces);
                lines.iter().for_each(|drawn| shape(&mut pixmap, drawn, None, density));
            }
        }
    }
    let pixels = pixmap
        .pixels()
        .iter()
        .map(|pixel| pixel.demultiply())
        .map(|pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()]);
    Ok(Bitmap { left: 0, top: 0, width: width as usize, pixels: pixels.collect() })
}

pub fn encode_png(bitmap: &Bitmap) -> Result<Vec<u8>, Error> {
    cells::png(bitmap)
}

fn put(pixmap: &mut Pixmap, bitmap: &Bitmap) {
    if let Some(layer) = layer(bitmap) {
        pixmap.draw_pixmap(bitmap.left, bitmap.top, layer.as_ref(), &Default::default(), Transform::identity(), None);
    }
}

fn layer(bitmap: &Bitmap) -> Option<Pixmap> {
    let mut layer = Pixmap::new(bitmap.width as u32, bitmap.height() as u32)?;
    for (slot, &[red, green, blue, alpha]) in layer.pixels_mut().iter_mut().zip(&bitmap.pixels) {
        *slot = skia::ColorU8::from_rgba(red, green, blue, alpha).premultiply();
    }
    Some(layer)
}

fn solid([red, green, blue, alpha]: Rgba) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

fn trace(path: &Path) -> Option<skia::Path> {
    let mut builder = skia::PathBuilder::new();
    for segment in &path.segments {
        match *segment {
            Segment::Move(to) => builder.move_to(to.x as f32, to.y as f32),
            Segment::Line(to) => builder.line_to(to.x as f32, to.y as f32),
            Segment::Curve([a, b, to]) => {
                builder.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, to.x as f32, to.y as f32)
            }
            Segment::Close => builder.close(),
        }
    }
    builder.finish()
}

fn shape(pixmap: &mut Pixmap, shape: &Shape, offset: Option<Point>, density: f64) {
    if let Some((fill, area)) = shape.fill.and_then(|fill| Some((fill, trace(&shape.area_on_device(offset, density))?)))
    {
        let tile = fill.stipple.and_then(|rows| layer(&Bitmap::of_stipple(&rows, fill.color, density)));
        let mut paint = solid(fill.color);
        if let Some(tile) = &tile {
            paint.shader = skia::Pattern::new(
                tile.as_ref(),
                skia::SpreadMode::Repeat,
                skia::FilterQuality::Nearest,
                1.0,
                Transform::identity(),
            );
        }
        pixmap.fill_path(
            &area,
            &paint,
            if fill.even_odd { FillRule::EvenOdd } else { FillRule::Winding },
            Transform::identity(),
            None,
        );
    }
    if let Some((line, Stroke { color, width, dashes })) = shape.line_on_device(offset, density)
        && let Some(line) = trace(&line)
    {
        let stroke = skia::Stroke {
            // At a width of 1 or less, the library draws lines by a cruder method.
            width: if width == 1.0 { 1.001 } else { width as f32 },
            miter_limit: Stroke::MITER_LIMIT as f32,
            line_cap: if shape.has_square_ends() { skia::LineCap::Square } else { skia::LineCap::Butt },
            dash: skia::StrokeDash::new(dashes.iter().map(|&len| len as f32).collect(), shape.dash_offset() as f32),
            ..Default::default()
        };
        pixmap.stroke_path(&line, &solid(color), &stroke, Transform::identity(), None);
    }
}

fn text(pixmap: &mut Pixmap, text: &Text, face: &ttf_parser::Face, density: f64) {
    let ([a, b, c, d], mut advance) = (text.matrix().map(|factor| factor * density), 0.0);
    let origin = text.origin_on_device(density);
    for character in text.text.chars() {
        let place = |point: Point| {
            let Point { x, y } = point * text.size + Point::new(advance, 0.0);
            origin + Point::new(a * x + c * y, b * x + d * y)
        };
        if let Some(glyph) = trace(&fonts::outline(face, character).map(place)) {
            pixmap.fill_path(&glyph, &solid(text.color), FillRule::Winding, Transform::identity(), None);
        }
        advance += text.font.measure(&String::from(character), text.size).width;
    }
}
