//! A source whose bytes come from JavaScript.

use js_sys::{Array, Uint8Array};
use rootscope_io::{ByteRange, Error, Reading, Source};
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, AbortSignal};

#[wasm_bindgen]
extern "C" {
    /// The `Reader` of `web/js/worker/reader.ts`.
    pub type JsReader;

    #[wasm_bindgen(method, getter)]
    fn size(this: &JsReader) -> f64;

    /// `bounds` holds the start and the end of each range in turn.
    #[wasm_bindgen(method, catch)]
    async fn read(this: &JsReader, bounds: Vec<f64>, signal: &AbortSignal) -> Result<JsValue, JsValue>;
}

pub(crate) struct JsSource(pub JsReader);

/// Aborts the requests of a read that is dropped before it has finished.
struct AbortOnDrop(Option<AbortController>);

impl Drop for AbortOnDrop {
    fn drop(&mut self) {
        self.0.take().inspect(|controller| controller.abort());
    }
}

impl Source for JsSource {
    fn size(&self) -> u64 {
        self.0.size() as u64
    }

    fn read<'a>(&'a self, ranges: &'a [ByteRange]) -> Reading<'a> {
        Box::pin(async move {
            let controller = AbortController::new().map_err(failure)?;
            let (signal, mut guard) = (controller.signal(), AbortOnDrop(Some(controller)));
            let bounds = ranges.iter().flat_map(|range| [range.start as f64, range.end() as f64]).collect();
            let parts: Array = self.0.read(bounds, &signal).await.map_err(failure)?.unchecked_into();
            guard.0 = None;
            Ok(parts.iter().map(|part| part.unchecked_into::<Uint8Array>().to_vec()).collect())
        })
    }
}

fn failure(thrown: JsValue) -> Error {
    let message = thrown.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    Error::Source(message.unwrap_or_else(|| format!("The file could not be read: {thrown:?}")))
}
