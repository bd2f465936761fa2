//! An object with its option and zooms, its picture, and what the pointer does to them.

use rootscope_engine::{pack, unpack};
use rootscope_model::Drawable;
use rootscope_paint::{Picture, Viewport, Zoom, paint_flat};
use rootscope_query::{brush_condition, lasso_condition};
use rootscope_scene::{Point, Rect};
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, ImageBitmap};

use crate::canvas;
use crate::solids::{LargeSolid, large_solids};
use crate::space::PAINTERS;

/// The size of ROOT's default canvas.
const USUAL_SIZE: [f64; 2] = [700.0, 500.0];

#[wasm_bindgen]
pub struct Plot {
    object: Drawable,
    option: String,
    /// The canvas that an editor has made of those two, which is painted in their place.
    edited: Option<Drawable>,
    cuts: Vec<Drawable>,
    zooms: Vec<Zoom>,
    painting: Option<(Picture, Viewport)>,
    /// The zooms of the painting, without their angles, unless the object or the option has changed since.
    painted_zooms: Option<Vec<Zoom>>,
    large: Vec<LargeSolid>,
    last_solid: u32,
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

fn unpacked(drawable: &[u8]) -> Result<Drawable, JsError> {
    unpack(drawable).map_err(|cause| JsError::new(&cause))
}

fn checked(zooms: JsValue) -> Result<Vec<Zoom>, JsError> {
    let is_range = |[low, high]: [f64; 2]| low < high && (high - low).is_finite();
    let is_valid = |zooms: &Vec<Zoom>| zooms.iter().flat_map(|zoom| [zoom.x, zoom.y, zoom.z]).flatten().all(is_range);
    let refusal = |cause| Err(JsError::new(cause));
    let Some(zooms) = serde_wasm_bindgen::from_value(zooms).ok().filter(is_valid) else {
        return refusal(
            "A zoom range is [low, high]: two finite numbers, the lower one first. Angles and a slice are pairs too.",
        );
    };
    if !zooms.iter().flat_map(|zoom| zoom.angles).flatten().all(f64::is_finite) {
        return refusal("Angles are [theta, phi]: two finite numbers of degrees.");
    }
    if !zooms.iter().flat_map(|zoom| zoom.slice).all(|[axis, at]| [0.0, 1.0, 2.0].contains(&axis) && at.is_finite()) {
        return refusal("A slice is [axis, value]: 0, 1 or 2 for x, y or z, and a finite number.");
    }
    Ok(zooms)
}

#[wasm_bindgen]
impl Plot {
    #[wasm_bindgen(constructor)]
    pub fn new(drawable: &[u8]) -> Result<Self, JsError> {
        unpacked(drawable).map(Self::of)
    }

    /// Keeps the option and the zooms.
    #[wasm_bindgen(js_name = setObject)]
    pub fn set_object(&mut self, drawable: &[u8]) -> Result<(), JsError> {
        (self.object, self.edited, self.painted_zooms) = (unpacked(drawable)?, None, None);
        Ok(())
    }

    /// The x and y at a point within the first plot's frame.
    #[wasm_bindgen(js_name = valuesAt)]
    pub fn values_at(&self, x: f64, y: f64) -> Option<Vec<f64>> {
        let frame = self.picture()?.flat_frame()?;
        frame.rect().contains(Point::new(x, y)).then(|| vec![frame.x.value(x), frame.y.value(y)])
    }

    /// The same plot, to be painted at another size. The numbers are shared.
    pub fn copy(&self) -> Self {
        Self {
            option: self.option.clone(),
            edited: self.edited.clone(),
            cuts: self.cuts.clone(),
            zooms: self.zooms.clone(),
            ..Self::of(self.object.clone())
        }
    }

    /// For [`Self::unpack`] in another module.
    pub fn pack(&self) -> Vec<u8> {
        pack(&(&self.object, &self.option, &self.cuts, &self.zooms))
    }

    /// All that is needed to save it as a canvas.
    #[wasm_bindgen(js_name = packShown)]
    pub fn pack_shown(&self) -> Vec<u8> {
        pack(&(&self.object, &self.option, &self.edited, &self.zooms))
    }

    pub fn unpack(packed: &[u8]) -> Result<Self, JsError> {
        let (object, option, cuts, zooms) = unpack(packed).map_err(|cause| JsError::new(&cause))?;
        Ok(Self { option, cuts, zooms, ..Self::of(object) })
    }

    /// The width and height that a canvas was saved with.
    #[wasm_bindgen(getter, js_name = ownSize)]
    pub fn own_size(&self) -> Vec<f64> {
        let saved = if let Drawable::Pad(canvas) = &self.object { canvas.size } else { None };
        saved.filter(|size| size.iter().all(|side| (20.0..=20_000.0).contains(side))).unwrap_or(USUAL_SIZE).into()
    }

    /// `cuts` are the packed graphical cuts that the option names.
    #[wasm_bindgen(js_name = setOption)]
    pub fn set_option(&mut self, option: String, cuts: Vec<js_sys::Uint8Array>) -> Result<(), JsError> {
        self.cuts = cuts.iter().map(|cut| unpacked(&cut.to_vec())).collect::<Result<_, _>>()?;
        (self.option, self.edited, self.painted_zooms) = (option, None, None);
        Ok(())
    }

    /// For each plot in the picture, as far as any is zoomed, `{ x, y, z, angles, slice }`: each a pair or undefined.
    #[wasm_bindgen(getter)]
    pub fn zooms(&self) -> Result<JsValue, JsError> {
        Ok(serde_wasm_bindgen::to_value(&self.zooms)?)
    }

    #[wasm_bindgen(js_name = setZooms)]
    pub fn set_zooms(&mut self, zooms: JsValue) -> Result<(), JsError> {
        self.zooms = checked(zooms)?;
        Ok(())
    }

    #[wasm_bindgen(js_name = zoomPlot)]
    pub fn zoom_plot(&mut self, plot: usize, ranges: JsValue) -> Result<(), JsError> {
        let ranges = checked(js_sys::Array::of1(&ranges).into())?[0];
        let zoomed =
            self.painting.as_ref().is_some_and(|(picture, _)| picture.zoom_plot(&mut self.zooms, plot, ranges));
        zoomed.then_some(()).ok_or_else(|| JsError::new(&format!("The picture has no plot {plot} that can be zoomed.")))
    }

    /// Makes the scene, and gives the names of the fonts that it needs; or nothing, if this module cannot paint it.
    pub fn paint(&mut self, width: f64, height: f64, density: f64) -> Option<Vec<String>> {
        let viewport = Viewport { width, height, density };
        let mut unturned: Vec<_> = self.zooms.iter().map(|&zoom| Zoom { angles: None, ..zoom }).collect();
        while unturned.pop_if(|last| *last == Zoom::default()).is_some() {}
        let is_same = self.painted_zooms.replace(unturned) == self.painted_zooms;
        let before =
            self.painting.take().filter(|(_, before)| is_same && *before == viewport).map(|(picture, _)| picture);
        if before.is_none() {
            // The old meshes make room for the new.
            self.large.clear();
        }
        let picture = match PAINTERS.get() {
            Some(painters) if let Some(edited) = &self.edited => {
                (painters.paint_in_parts)(before.as_ref(), edited, "", &self.cuts, &self.zooms, viewport)
            }
            Some(painters) => {
                (painters.paint)(before.as_ref(), &self.object, &self.option, &self.cuts, &self.zooms, viewport)
            }
            None => paint_flat(&self.object, &self.option, &self.cuts, &self.zooms, viewport)?,
        };
        self.large = large_solids(&picture.scene, density, &self.large, &mut self.last_solid);
        let fonts = picture.scene.fonts().iter().map(|font| font.name().into()).collect();
        self.painting = Some((picture, viewport));
        Some(fonts)
    }

    #[wasm_bindgen(js_name = largeSolids)]
    pub fn large_solids(&self) -> Vec<LargeSolid> {
        self.large.clone()
    }

    /// `drawn` are pictures of the first of the large solids.
    pub fn render(&self, context: &CanvasRenderingContext2d, drawn: Vec<ImageBitmap>) -> Result<(), JsValue> {
        self.painting
            .iter()
            .try_for_each(|(picture, viewport)| canvas::render(&picture.scene, context, viewport.density, &drawn))
    }

    /// What the picture lacks.
    #[wasm_bindgen(getter)]
    pub fn notices(&self) -> Vec<String> {
        self.picture().map(|picture| picture.notices.clone()).unwrap_or_default()
    }

    #[wasm_bindgen(js_name = packedScene)]
    pub fn packed_scene(&self) -> Vec<u8> {
        self.picture().map(|picture| pack(&picture.scene)).unwrap_or_default()
    }

    pub fn csv(&self) -> Vec<u8> {
        self.picture().map(Picture::to_csv).unwrap_or_default().into()
    }

    pub fn hover(&self, x: f64, y: f64) -> Option<Tooltip> {
        let found = self.picture()?.hit(Point::new(x, y))?;
        Some(Tooltip { text: found.lines.join("\n"), region: sides(found.region) })
    }

    /// The left, top, width and height of what a drag selects, if it selects anything.
    pub fn selection(&self, from_x: f64, from_y: f64, x: f64, y: f64) -> Option<Vec<f64>> {
        self.picture()?.selection(Point::new(from_x, from_y), Point::new(x, y)).map(sides)
    }

    #[wasm_bindgen(js_name = zoomToSelection)]
    pub fn zoom_to_selection(&mut self, from_x: f64, from_y: f64, x: f64, y: f64) -> bool {
        self.changes(|picture, zooms| picture.zoom_to_selection(zooms, Point::new(from_x, from_y), Point::new(x, y)))
    }

    /// The condition that rows of a query lie in what a drag selects, and its ranges of x and y.
    pub fn brush(&self, from_x: f64, from_y: f64, x: f64, y: f64) -> Result<JsValue, JsError> {
        let mut zooms = Vec::new();
        self.picture()
            .filter(|picture| picture.flat_frame().is_some())
            .inspect(|picture| picture.zoom_to_selection(&mut zooms, Point::new(from_x, from_y), Point::new(x, y)));
        let ranges = zooms.first().map_or([None; 2], |zoom| [zoom.x, zoom.y]);
        Ok(serde_wasm_bindgen::to_value(&(brush_condition(&self.object, ranges), ranges))?)
    }

    /// The condition that rows of a query lie within an outline, which is the x and y of each corner in turn.
    pub fn lasso(&self, corners: &[f64]) -> Option<String> {
        let frame = self.picture()?.flat_frame()?;
        let values = |corner: &[f64; 2]| [0, 1].map(|axis| frame.scale(axis).value(corner[axis]));
        lasso_condition(&self.object, &corners.as_chunks().0.iter().map(values).collect::<Vec<_>>())
    }

    /// The left, top, width and height of ranges of x and y, of which one may be empty.
    #[wasm_bindgen(js_name = boxOf)]
    pub fn box_of(&self, x: &[f64], y: &[f64]) -> Option<Vec<f64>> {
        let frame = self.picture()?.flat_frame().filter(|_| x.len() + y.len() > 0)?;
        let corner = |end: usize| {
            let [x, y] = [(frame.scale(0), x), (frame.scale(1), y)].map(|(scale, range)| {
                scale.pixel(
                    range.get(end).map_or([scale.min, scale.max][end], |value| value.max(scale.min).min(scale.max)),
                )
            });
            Point::new(x, y)
        };
        Some(sides(Rect::between(corner(0), corner(1))))
    }

    pub fn stretch(&mut self, x: f64, y: f64, across: f64, up: f64) -> bool {
        self.changes(|picture, zooms| picture.stretch(zooms, Point::new(x, y), [across, up]))
    }

    pub fn pan(&mut self, held_x: f64, held_y: f64, right: f64, down: f64) -> bool {
        self.changes(|picture, zooms| picture.pan(zooms, Point::new(held_x, held_y), Point::new(right, down)))
    }

    #[wasm_bindgen(js_name = turnsAt)]
    pub fn turns_at(&self, x: f64, y: f64) -> bool {
        self.picture().is_some_and(|picture| picture.turns_at(Point::new(x, y)))
    }

    pub fn turn(&mut self, held_x: f64, held_y: f64, right: f64, down: f64) -> bool {
        self.changes(|picture, zooms| picture.turn(zooms, Point::new(held_x, held_y), Point::new(right, down)))
    }

    /// What a control for slices shows, if any plot can be sliced.
    pub fn slicer(&self, x: f64, y: f64) -> Result<JsValue, JsError> {
        Ok(serde_wasm_bindgen::to_value(&self.picture().and_then(|picture| picture.slicer(Point::new(x, y))))?)
    }

    pub fn slice(&mut self, plot: usize, axis: Option<usize>, step: Option<usize>) -> bool {
        self.changes(|picture, zooms| picture.slice(zooms, plot, axis, step))
    }

    pub fn reset(&mut self, x: f64, y: f64) -> bool {
        self.changes(|picture, zooms| picture.reset(zooms, Point::new(x, y)))
    }
}

impl Plot {
    fn of(object: Drawable) -> Self {
        let (option, cuts, zooms, large) = Default::default();
        Self { object, option, edited: None, cuts, zooms, painting: None, painted_zooms: None, large, last_solid: 0 }
    }

    /// The object and its option, without any edits.
    pub fn original(&self) -> (&Drawable, &str) {
        (&self.object, &self.option)
    }

    pub fn show_edited(&mut self, canvas: Drawable) {
        (self.edited, self.painted_zooms) = (Some(canvas), None);
    }

    pub fn picture(&self) -> Option<&Picture> {
        self.painting.as_ref().map(|(picture, _)| picture)
    }

    /// Makes a gesture, and says whether it changed a zoom.
    fn changes(&mut self, gesture: impl FnOnce(&Picture, &mut Vec<Zoom>)) -> bool {
        let before = self.zooms.clone();
        if let Some((picture, _)) = &self.painting {
            gesture(picture, &mut self.zooms);
        }
        self.zooms != before
    }
}
