//! The canvas back end. It works in device pixels, so that lines can be put exactly on them.

use js_sys::Array;
use rootscope_scene::{Bitmap, Item, Path, Point, Rgba, Scene, Segment, Shape, Stroke, Text};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, CanvasWindingRule, ImageBitmap, ImageData, OffscreenCanvas};

/// More markers than this are stamped into a bitmap, which is far quicker than drawing each.
const MOST_DRAWN_MARKERS: usize = 500;
/// Even, so that each line keeps both its ends.
const SEGMENTS_PER_PATH: usize = 256;

/// Draws a scene onto a canvas that has `density` pixels for each of the scene's. `drawn` are pictures of its first
/// large solids.
pub fn render(
    scene: &Scene,
    context: &CanvasRenderingContext2d,
    density: f64,
    drawn: &[ImageBitmap],
) -> Result<(), JsValue> {
    let (canvas, mut drawn) = (Canvas { context, density }, drawn.iter());
    js_sys::Reflect::set(context, &"fontKerning".into(), &"none".into())?;
    context.set_miter_limit(Stroke::MITER_LIMIT);
    for item in &scene.items {
        match item {
            Item::Shape(shape) => canvas.shape(shape, None)?,
            Item::Markers(shape, points) if points.len() > MOST_DRAWN_MARKERS => canvas.stamp(shape, points)?,
            Item::Markers(shape, points) => {
                points.iter().try_for_each(|point| canvas.shape(shape, Some(point.on_device(density))))?
            }
            Item::Text(text) => canvas.text(text)?,
            Item::Cells(cells) => canvas.bitmap(&Bitmap::of_cells(cells, density))?,
            Item::Solid(solid)
                if solid.is_large()
                    && let Some(picture) = drawn.next() =>
            {
                let [left, top, ..] = crate::solids::window(solid, density);
                context.draw_image_with_image_bitmap(picture, left, top)?;
            }
            Item::Solid(solid) => {
                let painters =
                    crate::space::PAINTERS.get().ok_or_else(|| JsError::new("This module paints only flat."))?;
                let (faces, lines) = (painters.on_device)(solid, density);
                canvas.bitmap(&faces)?;
                // A canvas takes far longer over one long path than over its parts.
                for shape in &lines {
                    for segments in shape.path.segments.chunks(SEGMENTS_PER_PATH) {
                        canvas
                            .shape(&Shape::stroked(Path { segments: segments.into() }, shape.stroke.clone()), None)?;
                    }
                }
            }
        }
    }
    Ok(())
}

struct Canvas<'a> {
    context: &'a CanvasRenderingContext2d,
    density: f64,
}

fn css([red, green, blue, alpha]: Rgba) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}{alpha:02x}")
}

/// A canvas that is not on the page. Its context has the same methods as that of one that is.
fn offscreen(width: u32, height: u32) -> Result<(OffscreenCanvas, CanvasRenderingContext2d), JsValue> {
    let (canvas, options) = (OffscreenCanvas::new(width, height)?, js_sys::Object::new());
    js_sys::Reflect::set(&options, &"willReadFrequently".into(), &true.into())?;
    let context = canvas.get_context_with_context_options("2d", &options)?;
    Ok((canvas, context.ok_or_else(|| JsError::new("The browser gives no canvas to draw on."))?.unchecked_into()))
}

/// Pixels put straight onto a canvas would not blend with what is under them, so they get one of their own.
fn layer(bitmap: &Bitmap) -> Result<OffscreenCanvas, JsValue> {
    let image = ImageData::new_with_u8_clamped_array(Clamped(bitmap.pixels.as_flattened()), bitmap.width as u32)?;
    let (layer, context) = offscreen(image.width(), image.height())?;
    context.put_image_data(&image, 0.0, 0.0)?;
    Ok(layer)
}

impl Canvas<'_> {
    fn trace(&self, path: &Path) {
        self.context.begin_path();
        for &segment in &path.segments {
            match segment {
                Segment::Move(to) => self.context.move_to(to.x, to.y),
                Segment::Line(to) => self.context.line_to(to.x, to.y),
                Segment::Curve([a, b, to]) => self.context.bezier_curve_to(a.x, a.y, b.x, b.y, to.x, to.y),
                Segment::Close => self.context.close_path(),
            }
        }
    }

    fn shape(&self, shape: &Shape, offset: Option<Point>) -> Result<(), JsValue> {
        let context = self.context;
        if let Some(fill) = shape.fill {
            self.trace(&shape.area_on_device(offset, self.density));
            context.set_fill_style_str(&css(fill.color));
            if let Some(rows) = &fill.stipple {
                let tile = layer(&Bitmap::of_stipple(rows, fill.color, self.density))?;
                context
                    .create_pattern_with_offscreen_canvas(&tile, "repeat")?
                    .inspect(|pattern| context.set_fill_style_canvas_pattern(pattern));
            }
            context.fill_with_canvas_winding_rule(if fill.even_odd {
                CanvasWindingRule::Evenodd
            } else {
                CanvasWindingRule::Nonzero
            });
        }
        if let Some((line, stroke)) = shape.line_on_device(offset, self.density) {
            self.trace(&line);
            context.set_stroke_style_str(&css(stroke.color));
            context.set_line_width(stroke.width);
            context.set_line_cap(if shape.has_square_ends() { "square" } else { "butt" });
            context.set_line_dash(&stroke.dashes.into_iter().map(JsValue::from).collect::<Array>())?;
            context.set_line_dash_offset(shape.dash_offset());
            context.stroke();
        }
        Ok(())
    }

    fn text(&self, text: &Text) -> Result<(), JsValue> {
        let ([a, b, c, d], origin) = (text.matrix(), text.origin_on_device(self.density));
        self.context.set_transform(a, b, c, d, origin.x, origin.y)?;
        self.context.set_font(&format!(
            "{}px \"Rootscope {}\", sans-serif",
            text.size * self.density,
            text.font.name()
        ));
        self.context.set_fill_style_str(&css(text.color));
        self.context.fill_text(&text.text, 0.0, 0.0)?;
        self.context.reset_transform()
    }

    fn stamp(&self, shape: &Shape, points: &[Point]) -> Result<(), JsValue> {
        let reach = shape.path.points().map(|point| point.x.abs().max(point.y.abs())).fold(0.0, f64::max);
        let half = ((reach + shape.stroke.as_ref().map_or(0.0, |stroke| stroke.width)) * self.density).ceil() + 1.0;
        let side = 2.0 * half + 1.0;
        let (_, context) = offscreen(side as u32, side as u32)?;
        let middle = (Point::new(half, half) * self.density.recip()).on_device(self.density);
        Canvas { context: &context, ..*self }.shape(shape, Some(middle))?;
        let pixels = context.get_image_data(0.0, 0.0, side, side)?.data().as_chunks().0.to_vec();
        let sprite = Bitmap { left: -half as i32, top: -half as i32, width: side as usize, pixels };
        self.bitmap(&Bitmap::of_stamps(&sprite, points, self.density))
    }

    fn bitmap(&self, bitmap: &Bitmap) -> Result<(), JsValue> {
        if bitmap.pixels.is_empty() {
            return Ok(());
        }
        self.context.draw_image_with_offscreen_canvas(&layer(bitmap)?, bitmap.left.into(), bitmap.top.into())
    }
}
