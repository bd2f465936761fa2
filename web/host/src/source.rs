//! A source whose bytes come from JavaScript.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Uint8Array;
use rootscope_io::{ByteRange, Error, Reading, Source};
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, AbortSignal};

#[wasm_bindgen]
extern "C" {
    /// The `Reader` of `web/js/worker/reader.ts`.
    pub type JsReader;

    #[wasm_bindgen(method, getter)]
    fn size(this: &JsReader) -> f64;

    /// `bounds` holds the start and the end of each range in turn, in order of their starts.
    #[wasm_bindgen(method, catch)]
    async fn read(this: &JsReader, bounds: Vec<f64>, signal: &AbortSignal, write: &Write) -> Result<(), JsValue>;
}

/// Takes bytes of the file, and their offset, as they arrive. They are copied once, straight to where they are needed.
type Write = Closure<dyn FnMut(f64, Uint8Array)>;

pub struct JsSource(pub JsReader);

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
            let mut sorted: Vec<_> = ranges.iter().copied().enumerate().collect();
            sorted.sort_unstable_by_key(|(_, range)| range.start);
            let bounds = sorted.iter().flat_map(|(_, range)| [range.start as f64, range.end() as f64]).collect();
            let parts =
                Rc::new(RefCell::new(ranges.iter().map(|range| room_for(range.len)).collect::<Result<Vec<_>, _>>()?));
            let (filled, longest) = (parts.clone(), ranges.iter().map(|range| u64::from(range.len)).max().unwrap_or(0));
            let write = Write::new(move |offset: f64, bytes: Uint8Array| {
                let (start, end) = (offset as u64, offset as u64 + u64::from(bytes.length()));
                let near = &sorted[sorted.partition_point(|(_, range)| range.start + longest <= start)..];
                for &(index, range) in
                    near.iter().take_while(|(_, range)| range.start < end).filter(|(_, range)| range.end() > start)
                {
                    let (from, to) = (start.max(range.start), end.min(range.end()));
                    let target =
                        &mut filled.borrow_mut()[index][(from - range.start) as usize..(to - range.start) as usize];
                    bytes.subarray((from - start) as u32, (to - start) as u32).copy_to(target);
                }
            });
            let controller = AbortController::new().map_err(failure)?;
            let (signal, mut guard) = (controller.signal(), AbortOnDrop(Some(controller)));
            self.0.read(bounds, &signal, &write).await.map_err(failure)?;
            guard.0 = None;
            Ok(parts.take())
        })
    }
}

fn room_for(len: u32) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    bytes
        .try_reserve_exact(len as usize)
        .map_err(|_| Error::Source(format!("There is not enough memory to read {len} bytes.")))?;
    bytes.resize(len as usize, 0);
    Ok(bytes)
}

pub fn failure(thrown: JsValue) -> Error {
    let message = thrown.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    Error::Source(message.unwrap_or_else(|| format!("The file could not be read: {thrown:?}")))
}
