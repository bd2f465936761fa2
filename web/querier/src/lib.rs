//! The part of the engine that queries trees, as a WebAssembly module. A first plot of a histogram does without it.

use std::rc::Rc;

use js_sys::Promise;
use rootscope_engine::Querier;
use rootscope_host::{JsReader, answer, report_panics, sources};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct QueryEngine(Rc<Querier>);

#[wasm_bindgen]
impl QueryEngine {
    pub fn start(cache_bytes: usize) -> Self {
        report_panics();
        Self(Querier::new(cache_bytes).into())
    }

    pub fn serve(&self, ids: Vec<u32>, readers: Vec<JsReader>, request: JsValue, stop: Promise) -> Promise {
        let (querier, sources) = (self.0.clone(), sources(ids, readers));
        answer(request, stop, async move |request| querier.serve(&sources, request).await)
    }

    pub fn close(&self, id: u32) {
        self.0.close(id);
    }
}
