//! The engine as a WebAssembly module. `web/js/worker` gives it its messages and its bytes.

mod source;

use std::rc::Rc;

use js_sys::Promise;
use rootscope_engine::Engine;
use source::{JsReader, JsSource};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};

#[wasm_bindgen]
extern "C" {
    /// A panic settles no promise, so the page has to be told.
    #[wasm_bindgen(js_name = reportPanic)]
    fn report_panic(message: &str);
}

#[wasm_bindgen]
pub struct WorkerEngine {
    engine: Rc<Engine>,
}

#[wasm_bindgen]
impl WorkerEngine {
    #[wasm_bindgen(constructor)]
    pub fn new(cache_bytes: usize) -> Self {
        std::panic::set_hook(Box::new(|panic| {
            console_error_panic_hook::hook(panic);
            report_panic(&panic.to_string());
        }));
        Self { engine: Rc::new(Engine::new(cache_bytes)) }
    }

    /// Answers a request about the file `id`. The work is dropped, reads and all, as soon as `stop` settles.
    pub fn serve(&self, id: u32, reader: JsReader, request: JsValue, stop: Promise) -> Promise {
        let engine = self.engine.clone();
        let work = async move {
            let request = serde_wasm_bindgen::from_value(request)?;
            let reply = engine.serve(id, Rc::new(JsSource(reader)), request).await.map_err(JsError::from)?;
            Ok(serde_wasm_bindgen::to_value(&reply)?)
        };
        let stopped = async { JsFuture::from(stop).await.and(Err(JsError::new("Cancelled.").into())) };
        future_to_promise(futures_lite::future::or(stopped, work))
    }

    pub fn close(&self, id: u32) {
        self.engine.close(id);
    }
}
