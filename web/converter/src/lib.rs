//! Makes ROOT files of other formats, as a WebAssembly module.

use js_sys::Promise;
use rootscope_formats::Chosen;
use rootscope_host::{JsReader, JsSink, answer, report_panics, sources};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = startConverter)]
pub fn start_converter() {
    report_panics();
}

/// `chosen` is a list of names with their values. The answer is a `Converted`, or nothing.
#[wasm_bindgen]
pub fn convert(reader: JsReader, chosen: JsValue, sink: JsSink, stop: Promise) -> Promise {
    let sources = sources(vec![0], vec![reader]);
    answer(chosen, stop, async move |chosen: Vec<(String, String)>| {
        Ok(rootscope_formats::convert(sources.get(0)?, &Chosen::from_iter(chosen), &sink).await?)
    })
}
