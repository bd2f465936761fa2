//! The part of the engine that fits and computes with histograms, as a WebAssembly module. It reads no files.

use js_sys::{Function, Promise};
use rootscope_engine::{Pulse, calculate_reporting};
use rootscope_host::{answer, report_panics};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen(js_name = startCalculator)]
pub fn start() {
    report_panics();
}

/// `pause` is called often while the work runs, and gives a promise whenever it is time to let messages in.
/// `report` is given the epochs of a training that are done, their total, and the errors on its two sets.
#[wasm_bindgen(js_name = calculate)]
pub fn serve(request: JsValue, stop: Promise, pause: Function, report: Function) -> Promise {
    answer(request, stop, async move |request| {
        let pulse: Pulse = &|| {
            let promise: Promise =
                pause.call0(&JsValue::NULL).ok().filter(|given| !given.is_undefined())?.unchecked_into();
            Some(Box::pin(async { _ = JsFuture::from(promise).await }))
        };
        let report = |done: usize, total: usize, [training, test]: [f64; 2]| {
            _ = report.apply(
                &JsValue::NULL,
                &[done as f64, total as f64, training, test].map(JsValue::from).iter().collect(),
            );
        };
        calculate_reporting(request, pulse, &report).await
    })
}
