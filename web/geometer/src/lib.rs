//! The part of the engine that reads, navigates, meshes and traces geometries, as a WebAssembly module.

use std::rc::Rc;

use js_sys::Promise;
use rootscope_engine::Geometer;
use rootscope_host::{JsReader, answer, report_panics, sources};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct GeometryEngine(Rc<Geometer>);

#[wasm_bindgen]
impl GeometryEngine {
    pub fn start() -> Self {
        report_panics();
        Self(Geometer::new(rootscope_paint::standard_color, js_sys::Date::now).into())
    }

    pub fn serve(&self, ids: Vec<u32>, readers: Vec<JsReader>, request: JsValue, stop: Promise) -> Promise {
        let (geometer, sources) = (self.0.clone(), sources(ids, readers));
        answer(request, stop, async move |request| geometer.serve(&sources, request).await)
    }

    pub fn close(&self, id: u32) {
        self.0.close(id);
    }
}
