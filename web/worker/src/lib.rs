//! The part of the engine that reads files and objects, as a WebAssembly module.

use std::rc::Rc;

use js_sys::Promise;
use rootscope_engine::Engine;
use rootscope_host::{JsReader, answer, report_panics, sources};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct WorkerEngine(Rc<Engine>);

#[wasm_bindgen]
impl WorkerEngine {
    pub fn start() -> Self {
        report_panics();
        Self(Rc::default())
    }

    /// Answers a request about the first of the files, if it needs one.
    pub fn serve(&self, ids: Vec<u32>, readers: Vec<JsReader>, request: JsValue, stop: Promise) -> Promise {
        let (engine, id, sources) = (self.0.clone(), ids.first().copied().unwrap_or_default(), sources(ids, readers));
        answer(request, stop, async move |request| engine.serve(id, &sources, request).await)
    }

    pub fn close(&self, id: u32) {
        self.0.close(id);
    }
}
