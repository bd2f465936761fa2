//! An object on a canvas, with its option and zoom, and what the pointer does to them.

use rootscope_engine::unpack;
use rootscope_model::Drawable;
use rootscope_paint::{Frame, Picture, Viewport, Zoom, hit, paint};
use rootscope_scene::{Point, Rect};
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

use crate::canvas;

/// How far outside the frame the pointer still counts as on an axis.
const AXIS_REACH: f64 = 45.0;
/// A drag shorter than this is a click.
const SHORTEST_DRAG: f64 = 4.0;

#[wasm_bindgen]
pub struct Plot {
    object: Drawable,
    zoom: Zoom,
    picture: Option<(Picture, Viewport)>,
}

/// The text for a tooltip, and the left, top, width and height of what it is about.
#[wasm_bindgen(getter_with_clone)]
pub struct Tooltip {
    pub text: String,
    pub region: Vec<f64>,
}

fn sides(rect: Rect) -> Vec<f64> {
    vec![rect.left, rect.top, rect.width(), rect.height()]
}

#[wasm_bindgen]
impl Plot {
    #[wasm_bindgen(constructor)]
    pub fn new(drawable: &[u8]) -> Result<Self, JsError> {
        Ok(Self {
            object: unpack(drawable).map_err(|cause| JsError::new(&cause))?,
            zoom: Zoom::default(),
            picture: None,
        })
    }

    /// `{ x, y }`, each a range or undefined.
    #[wasm_bindgen(getter)]
    pub fn zoom(&self) -> Result<JsValue, JsError> {
        Ok(serde_wasm_bindgen::to_value(&self.zoom)?)
    }

    #[wasm_bindgen(js_name = setZoom)]
    pub fn set_zoom(&mut self, zoom: JsValue) -> Result<(), JsError> {
        let is_range = |[low, high]: &[f64; 2]| low < high && (high - low).is_finite();
        let zoom = serde_wasm_bindgen::from_value(zoom).ok().filter(|Zoom { x, y }| x.iter().chain(y).all(is_range));
        self.zoom =
            zoom.ok_or_else(|| JsError::new("A zoom range is [low, high]: two finite numbers, the lower one first."))?;
        Ok(())
    }

    /// Makes the scene, and gives the names of the fonts that it needs.
    pub fn paint(&mut self, option: &str, width: f64, height: f64, density: f64) -> Result<Vec<String>, JsError> {
        let viewport = Viewport { width, height, density };
        let picture = paint(&self.object, option, self.zoom, viewport)?;
        let mut fonts: Vec<_> = picture.scene.texts().map(|text| text.font.name()).collect();
        fonts.dedup();
        self.picture = Some((picture, viewport));
        Ok(fonts)
    }

    /// Draws the scene, and gives the notices on what it lacks.
    pub fn render(&self, context: &CanvasRenderingContext2d) -> Result<Vec<String>, JsValue> {
        let Some((picture, viewport)) = &self.picture else { return Ok(Vec::new()) };
        canvas::render(&picture.scene, context, viewport.density)?;
        Ok(picture.notices.clone())
    }

    pub fn hover(&self, x: f64, y: f64) -> Option<Tooltip> {
        let found = hit(&self.object, self.frame()?, Point::new(x, y))?;
        Some(Tooltip { text: found.lines.join("\n"), region: sides(found.region) })
    }

    /// The left, top, width and height of what a drag selects, if it selects anything.
    pub fn selection(&self, from_x: f64, from_y: f64, x: f64, y: f64) -> Option<Vec<f64>> {
        self.dragged(Point::new(from_x, from_y), Point::new(x, y)).map(|(rect, _)| sides(rect))
    }

    /// Zooms to what a drag selects, and says whether that was anything.
    #[wasm_bindgen(js_name = zoomToSelection)]
    pub fn zoom_to_selection(&mut self, from_x: f64, from_y: f64, x: f64, y: f64) -> bool {
        let selected = self.dragged(Point::new(from_x, from_y), Point::new(x, y));
        let Some(((rect, [along_x, along_y]), &frame)) = selected.zip(self.frame()) else { return false };
        let wide_enough = |[low, high]: &[f64; 2]| low < high;
        self.zoom.x =
            Some(frame.x.between(rect.left, rect.right)).filter(|range| along_x && wide_enough(range)).or(self.zoom.x);
        self.zoom.y =
            Some(frame.y.between(rect.top, rect.bottom)).filter(|range| along_y && wide_enough(range)).or(self.zoom.y);
        true
    }

    /// Stretches the ranges by `factor` about the pointer, and says whether they changed.
    pub fn stretch(&mut self, x: f64, y: f64, factor: f64) -> bool {
        let Some((&frame, [along_x, along_y])) = self.frame().zip(self.axes_at(Point::new(x, y))) else { return false };
        let before = self.zoom;
        if along_x {
            self.zoom.x = frame.x.stretched(before.x, x, factor);
        }
        if along_y {
            self.zoom.y = frame.y.stretched(before.y, y, factor);
        }
        self.zoom != before
    }
}

impl Plot {
    fn frame(&self) -> Option<&Frame> {
        self.picture.as_ref().map(|(picture, _)| &picture.frame)
    }

    /// Whether a gesture that starts at a point is about x, and about y.
    fn axes_at(&self, at: Point) -> Option<[bool; 2]> {
        let frame = self.frame()?;
        let rect = frame.rect();
        match at {
            _ if rect.contains(at) => Some([true, !frame.y_follows_x]),
            _ if Rect { bottom: rect.bottom + AXIS_REACH, ..rect }.contains(at) => Some([true, false]),
            _ if Rect { left: rect.left - AXIS_REACH, ..rect }.contains(at) => Some([false, true]),
            _ => None,
        }
    }

    fn dragged(&self, from: Point, to: Point) -> Option<(Rect, [bool; 2])> {
        let (whole, [along_x, along_y]) = (self.frame()?.rect(), self.axes_at(from)?);
        let drag = Rect::between(whole.clamp(from), whole.clamp(to));
        let axes = [along_x && drag.width() >= SHORTEST_DRAG, along_y && drag.height() >= SHORTEST_DRAG];
        let [across, up] = axes.map(|chosen| if chosen { drag } else { whole });
        axes.contains(&true)
            .then_some((Rect { left: across.left, right: across.right, top: up.top, bottom: up.bottom }, axes))
    }
}
