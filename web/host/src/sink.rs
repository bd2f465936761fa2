//! A sink whose bytes go to JavaScript.

use rootscope_io::{Sink, Writing};
use wasm_bindgen::prelude::*;

use crate::source::failure;

#[wasm_bindgen]
extern "C" {
    /// What `sinkFor` in `web/js/worker/main.ts` gives.
    pub type JsSink;

    #[wasm_bindgen(method, catch)]
    async fn put(this: &JsSink, offset: f64, bytes: Vec<u8>) -> Result<(), JsValue>;

    #[wasm_bindgen(method)]
    pub fn report(this: &JsSink, done: f64, total: f64, unit: &str);
}

impl Sink for JsSink {
    fn write(&self, offset: u64, bytes: Vec<u8>) -> Writing<'_> {
        Box::pin(async move { self.put(offset as f64, bytes).await.map_err(failure) })
    }
}
