//! A running query, for `web/js/page/query.ts` to drive.

use rootscope_engine::{pack, unpack};
use rootscope_model::Drawable;
use rootscope_query::{Outcome, Run};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct QueryRun {
    run: Option<Run>,
}

#[wasm_bindgen(getter_with_clone)]
pub struct QueryTask {
    /// The task's first entry. The worker that had it last still holds its columns.
    pub first: f64,
    pub bytes: Vec<u8>,
}

#[wasm_bindgen(getter_with_clone)]
pub struct QueryOutcome {
    pub selected: f64,
    #[wasm_bindgen(js_name = className)]
    pub class_name: String,
    pub name: String,
    pub title: String,
    pub drawable: Vec<u8>,
}

#[wasm_bindgen]
impl QueryRun {
    #[wasm_bindgen(constructor)]
    pub fn new(plan: &[u8], workers: usize) -> Result<Self, JsError> {
        Ok(Self { run: Some(Run::new(unpack(plan).map_err(|cause| JsError::new(&cause))?, workers)) })
    }

    #[wasm_bindgen(js_name = nextTask)]
    pub fn next_task(&mut self) -> Option<QueryTask> {
        let task = self.run.as_mut()?.next_task()?;
        Some(QueryTask { first: task.entries().start as f64, bytes: pack(&task) })
    }

    /// Takes a task's result, and gives how many entries have been read and how many there are.
    pub fn accept(&mut self, partial: &[u8]) -> Result<Vec<f64>, JsError> {
        let run = self.run.as_mut().ok_or_else(|| JsError::new("The query is over."))?;
        run.accept(unpack(partial).map_err(|cause| JsError::new(&cause))?);
        let (done, total) = run.progress();
        Ok(vec![done as f64, total as f64])
    }

    pub fn finish(&mut self) -> Result<QueryOutcome, JsError> {
        let outcome = self.run.take().and_then(Run::finish);
        let Outcome { histogram, selected } =
            outcome.ok_or_else(|| JsError::new("The query ended before all entries were read."))?;
        Ok(QueryOutcome {
            selected: selected as f64,
            class_name: histogram.class_name(),
            name: histogram.name.clone(),
            title: histogram.title.clone(),
            drawable: pack(&Drawable::Histogram(histogram.into())),
        })
    }
}
