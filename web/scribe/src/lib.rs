//! Saves and merges files, as a WebAssembly module.

use js_sys::Promise;
use rootscope_host::{JsReader, JsSink, answer, report_panics, sources};
use rootscope_save::Saving;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = startScribe)]
pub fn start_scribe() {
    report_panics();
}

/// The answer is a list of notices.
#[wasm_bindgen]
pub fn save(ids: Vec<u32>, readers: Vec<JsReader>, saving: JsValue, sink: JsSink, stop: Promise) -> Promise {
    let sources = sources(ids, readers);
    answer(saving, stop, async move |saving: Saving| {
        let report = |done, total, unit: &str| sink.report(done as f64, total as f64, unit);
        Ok(rootscope_save::save(&saving, &sources, &sink, &report).await?)
    })
}
