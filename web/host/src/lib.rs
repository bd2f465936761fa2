//! What the WebAssembly modules of a worker share. `web/js/worker` gives them their messages and their bytes.

mod sink;
mod source;

use std::rc::Rc;

use js_sys::Promise;
use rootscope_engine::{Error, Sources};
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use sink::JsSink;
pub use source::{JsReader, JsSource, failure};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};

#[wasm_bindgen]
extern "C" {
    /// A panic settles no promise, so the page has to be told.
    #[wasm_bindgen(js_name = reportPanic)]
    fn report_panic(message: &str);
}

pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        report_panic(&panic.to_string());
    }));
}

pub fn sources(ids: Vec<u32>, readers: Vec<JsReader>) -> Sources {
    ids.into_iter().zip(readers).fold(Sources::default(), |all, (id, reader)| all.with(id, Rc::new(JsSource(reader))))
}

/// Answers a request. The work is dropped, reads and all, as soon as `stop` settles.
pub fn answer<Request: DeserializeOwned, Reply: Serialize>(
    request: JsValue,
    stop: Promise,
    serve: impl AsyncFnOnce(Request) -> Result<Reply, Error> + 'static,
) -> Promise {
    let work = async move {
        let reply = serve(serde_wasm_bindgen::from_value(request)?).await.map_err(thrown)?;
        Ok(serde_wasm_bindgen::to_value(&reply)?)
    };
    let stopped = async { JsFuture::from(stop).await.and(Err(JsError::new("Cancelled.").into())) };
    future_to_promise(futures_lite::future::or(stopped, work))
}

/// An error in an expression has a `place`: the text, and the first character at fault and the one after the last.
fn thrown(error: Error) -> JsValue {
    let thrown = JsValue::from(JsError::new(&error.to_string()));
    if let Some((text, characters)) = error.place() {
        let place = js_sys::Array::of3(&text.into(), &characters.start.into(), &characters.end.into());
        _ = js_sys::Reflect::set(&thrown, &"place".into(), &place);
    }
    thrown
}
