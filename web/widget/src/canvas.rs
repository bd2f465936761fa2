//! The canvas back end. It works in device pixels, so that lines can be put exactly on them.

use std::f64::consts::TAU;

use js_sys::Array;
use rootscope_scene::{Item, Path, Point, Rgba, Scene, Segment, Shape, Text};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, ImageData, OffscreenCanvas};

use crate::raster::Bitmap;

/// More markers than this are stamped into a bitmap, which is far quicker than drawing each.
const MOST_DRAWN_MARKERS: usize = 500;

/// Draws a scene onto a canvas that has `density` pixels for each of the scene's.
pub fn render(scene: &Scene, context: &CanvasRenderingContext2d, density: f64) -> Result<(), JsValue> {
    let canvas = Canvas { context, density };
    js_sys::Reflect::set(context, &"fontKerning".into(), &"none".into())?;
    context.set_miter_limit(2.0);
    context.save();
    for item in &scene.items {
        match item {
            Item::Shape(shape) => canvas.shape(shape, Point::default())?,
            Item::Markers(shape, points) if points.len() > MOST_DRAWN_MARKERS => canvas.stamp(shape, points, scene)?,
            Item::Markers(shape, points) => {
                points.iter().try_for_each(|&point| canvas.shape(shape, canvas.pixel_center(point)))?
            }
            Item::Text(text) => canvas.text(text)?,
            Item::Cells(cells) => canvas.bitmap(&Bitmap::of_cells(cells, density))?,
            Item::Clip(rect) => {
                context.restore();
                context.save();
                if let Some(rect) = rect {
                    // The frame's own line is just outside its right and bottom edges.
                    let with_line =
                        rootscope_scene::Rect { right: rect.right + 1.0, bottom: rect.bottom + 1.0, ..*rect };
                    canvas.trace(&with_line.into(), Point::default(), Some(0.0))?;
                    context.clip();
                }
            }
        }
    }
    context.restore();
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

impl Canvas<'_> {
    /// Lines are a whole number of device pixels wide.
    fn line_width(&self, width: f64) -> f64 {
        (width * self.density).round().max(1.0)
    }

    /// The middle of a thin line through a point, in device pixels.
    fn pixel_center(&self, point: Point) -> Point {
        let center = |at: f64| (at * self.density).round() + self.line_width(1.0) % 2.0 / 2.0;
        Point::new(center(point.x), center(point.y))
    }

    /// Makes `path` the current one, moved by `offset` device pixels. With `snap`, its corners go to whole pixels plus that much.
    fn trace(&self, path: &Path, offset: Point, snap: Option<f64>) -> Result<(), JsValue> {
        let place = |Point { x, y }: Point| {
            let along = |at: f64, offset: f64| match snap {
                Some(shift) => {
                    (at * self.density + offset - if offset == 0.0 { 0.0 } else { 0.25 + shift }).round() + shift
                }
                None => at * self.density + offset,
            };
            (along(x, offset.x), along(y, offset.y))
        };
        self.context.begin_path();
        for &segment in &path.segments {
            match segment {
                Segment::Move(point) => self.context.move_to(place(point).0, place(point).1),
                Segment::Line(point) => self.context.line_to(place(point).0, place(point).1),
                Segment::Close => self.context.close_path(),
                Segment::Circle(center, radius) => {
                    let ((x, y), radius) = (place(center), radius * self.density);
                    self.context.move_to(x + radius, y);
                    self.context.arc(x, y, radius, 0.0, TAU)?;
                }
            }
        }
        Ok(())
    }

    fn shape(&self, shape: &Shape, offset: Point) -> Result<(), JsValue> {
        if let Some(fill) = shape.fill {
            self.trace(&shape.path, offset, shape.crisp.then_some(0.0))?;
            self.context.set_fill_style_str(&css(fill));
            self.context.fill();
        }
        if let Some(stroke) = shape.stroke {
            let width = if shape.crisp { self.line_width(stroke.width) } else { stroke.width * self.density };
            self.trace(&shape.path, offset, shape.crisp.then_some(width % 2.0 / 2.0))?;
            self.context.set_stroke_style_str(&css(stroke.color));
            self.context.set_line_width(width);
            self.context.set_line_cap(if shape.crisp && stroke.dashes.is_empty() { "square" } else { "butt" });
            self.context
                .set_line_dash(&stroke.dashes.iter().map(|len| JsValue::from(len * self.density)).collect::<Array>())?;
            self.context.stroke();
        }
        Ok(())
    }

    fn text(&self, text: &Text) -> Result<(), JsValue> {
        let (sin, cos) = text.angle.sin_cos();
        // A baseline on a whole pixel keeps small text sharp.
        let [x, y] = [text.origin.x, text.origin.y].map(|at| (at * self.density).round());
        self.context.set_transform(cos, -sin, sin, cos, x, y)?;
        self.context.set_font(&format!(
            "{}px \"Rootscope {}\", sans-serif",
            text.size * self.density,
            text.font.name()
        ));
        self.context.set_fill_style_str(&css(text.color));
        self.context.fill_text(&text.text, 0.0, 0.0)?;
        self.context.reset_transform()
    }

    fn stamp(&self, shape: &Shape, points: &[Point], scene: &Scene) -> Result<(), JsValue> {
        let reach = |segment: &Segment| match *segment {
            Segment::Move(point) | Segment::Line(point) => point.x.abs().max(point.y.abs()),
            Segment::Circle(_, radius) => radius,
            Segment::Close => 0.0,
        };
        let half =
            (shape.path.segments.iter().map(reach).fold(0.0, f64::max) * self.density).ceil() + self.line_width(1.0);
        let side = 2.0 * half + 1.0;
        let (_, context) = offscreen(side as u32, side as u32)?;
        let middle = self.pixel_center(Point::new(half / self.density, half / self.density));
        Canvas { context: &context, ..*self }.shape(shape, middle)?;
        let pixels = context.get_image_data(0.0, 0.0, side, side)?.data().as_chunks().0.to_vec();
        let sprite = Bitmap { left: -half as i32, top: -half as i32, width: side as usize, pixels };
        self.bitmap(&Bitmap::of_stamps(&sprite, points, scene, self.density))
    }

    fn bitmap(&self, bitmap: &Bitmap) -> Result<(), JsValue> {
        if bitmap.pixels.is_empty() {
            return Ok(());
        }
        // Pixels put straight onto the canvas would not blend with what is under them.
        let image = ImageData::new_with_u8_clamped_array(Clamped(bitmap.pixels.as_flattened()), bitmap.width as u32)?;
        let (layer, context) = offscreen(image.width(), image.height())?;
        context.put_image_data(&image, 0.0, 0.0)?;
        self.context.draw_image_with_offscreen_canvas(&layer, bitmap.left.into(), bitmap.top.into())
    }
}
