//! Applies edits to a plot, and tells the panel and the pointer about its parts.

use std::collections::BTreeMap;

use rootscope_edit::{Drag, Edited, Edits, Original};
use rootscope_engine::{pack, unpack};
use rootscope_model::Drawable;
use rootscope_paint::Picture;
use rootscope_scene::Point;
use rootscope_widget::Plot;
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
#[derive(Default)]
pub struct Editor {
    edits: Edits,
    others: BTreeMap<String, Drawable>,
    edited: Option<Edited>,
    drag: Option<Drag>,
}

fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(serde_wasm_bindgen::to_value(value)?)
}

fn unpacked(drawable: &[u8]) -> Result<Drawable, JsError> {
    unpack(drawable).map_err(|cause| JsError::new(&cause))
}

#[wasm_bindgen]
impl Editor {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = setEdits)]
    pub fn set_edits(&mut self, edits: JsValue) -> Result<(), JsError> {
        self.edits = serde_wasm_bindgen::from_value(edits)?;
        Ok(())
    }

    /// Gives the object that a new pad names, or takes it away.
    pub fn provide(&mut self, name: String, drawable: Option<Vec<u8>>) -> Result<(), JsError> {
        match drawable {
            Some(drawable) => self.others.insert(name, unpacked(&drawable)?),
            None => self.others.remove(&name),
        };
        Ok(())
    }

    /// Fills in the form of one part and, if it is to be `painted` again, gives the plot its edits. Gives the notices.
    pub fn apply(&mut self, plot: &mut Plot, selected: &str, painted: bool) -> Vec<String> {
        let (object, option) = plot.original();
        let edited = Original { object, option, others: &self.others }.edited(&self.edits, selected);
        if painted {
            plot.show_edited(edited.canvas.clone());
        }
        self.edited.insert(edited).notices.clone()
    }

    /// A packed object with the edits of its numbers, if there are any.
    pub fn reshaped(&self, drawable: &[u8]) -> Result<Option<Vec<u8>>, JsError> {
        let original = Original { object: &unpacked(drawable)?, option: "", others: &self.others };
        Ok(original.reshaped(&self.edits).map(|object| pack(&object)))
    }

    /// Each as `{ address, label }`.
    pub fn parts(&self) -> Result<JsValue, JsError> {
        to_js(&self.edited.as_ref().map_or(&[][..], |edited| &edited.parts))
    }

    pub fn selection(&self, plot: &Plot) -> Result<JsValue, JsError> {
        to_js(&self.both(plot).map(|(edited, picture)| edited.selection(picture)))
    }

    pub fn point(&self, index: usize) -> Option<Vec<f64>> {
        self.edited.as_ref()?.point(index).map(Vec::from)
    }

    #[wasm_bindgen(js_name = partAt)]
    pub fn part_at(&self, plot: &Plot, x: f64, y: f64) -> Option<String> {
        self.both(plot).map(|(edited, picture)| edited.part_at(picture, Point::new(x, y)))
    }

    /// Starts a drag, if the selected part can be taken there.
    pub fn grab(&mut self, plot: &Plot, x: f64, y: f64, takes_points: bool) -> bool {
        self.drag = self.both(plot).and_then(|(edited, picture)| edited.grab(picture, Point::new(x, y), takes_points));
        self.drag.is_some()
    }

    /// Starts a drag of the whole selected part, from the origin.
    pub fn hold(&mut self, plot: &Plot) -> bool {
        self.drag = self.both(plot).and_then(|(edited, picture)| edited.hold(picture));
        self.drag.is_some()
    }

    /// The address, the key and the value of the edit for the drag so far.
    pub fn dragged(&self, x: f64, y: f64, is_straight: bool) -> Result<JsValue, JsError> {
        to_js(&self.drag.as_ref().map(|drag| drag.edit(Point::new(x, y), is_straight)))
    }
}

impl Editor {
    fn both<'a>(&'a self, plot: &'a Plot) -> Option<(&'a Edited, &'a Picture)> {
        self.edited.as_ref().zip(plot.picture())
    }
}
