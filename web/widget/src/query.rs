//! A running query, for `web/js/page/query.ts` to drive.

use rootscope_engine::{pack, unpack};
use rootscope_model::Drawable;
use rootscope_query::{Mode, Outcome, Run};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct QueryRun {
    run: Option<Run>,
}

#[wasm_bindgen(getter_with_clone)]
pub struct QueryTask {
    /// The task's first entry. The worker that had it last still holds its columns.
    pub first: f64,
    pub files: Vec<u32>,
    pub bytes: Vec<u8>,
}

#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct QueryOutcome {
    pub selected: f64,
    #[wasm_bindgen(js_name = className)]
    pub class_name: String,
    pub name: String,
    pub title: String,
    pub grows: bool,
    pub histogram: Vec<u8>,
    pub picture: Option<Vec<u8>>,
    /// All values of x, then of y and of z.
    pub rows: Vec<f64>,
}

#[wasm_bindgen(getter_with_clone)]
pub struct QueryAnswer {
    pub plots: Vec<QueryOutcome>,
    /// For each filter, how many entries reached it and how many passed.
    pub counts: Vec<f64>,
    pub entries: Vec<f64>,
}

impl From<Outcome> for QueryOutcome {
    fn from(Outcome { histogram, selected, grows, picture, rows }: Outcome) -> Self {
        Self {
            selected: selected as f64,
            class_name: histogram.class_name(),
            name: histogram.name.clone(),
            title: histogram.title.clone(),
            grows,
            histogram: pack(&Drawable::Histogram(histogram.into())),
            picture: picture.as_ref().map(pack),
            rows: rows.concat(),
        }
    }
}

/// Of the option of a query: a text that is the same for all that compute the same, and what is left for the painter.
#[wasm_bindgen(js_name = splitQueryOption)]
pub fn split_query_option(option: &str, expression: &str) -> Vec<String> {
    let (mode, rest) = Mode::of(option);
    vec![mode.key(expression), rest]
}

#[wasm_bindgen]
impl QueryRun {
    #[wasm_bindgen(constructor)]
    pub fn new(plan: &[u8]) -> Result<Self, JsError> {
        Ok(Self { run: Some(Run::new(unpack(plan).map_err(|cause| JsError::new(&cause))?)) })
    }

    #[wasm_bindgen(js_name = nextTask)]
    pub fn next_task(&mut self) -> Option<QueryTask> {
        let task = self.run.as_mut()?.next_task()?;
        Some(QueryTask { first: task.entries().start as f64, files: task.files().to_vec(), bytes: pack(&task) })
    }

    /// Takes a task's result, and gives how many entries have been read and how many there are.
    pub fn accept(&mut self, partial: &[u8]) -> Result<Vec<f64>, JsError> {
        let run = self.run.as_mut().ok_or_else(|| JsError::new("The query is over."))?;
        run.accept(unpack(partial).map_err(|cause| JsError::new(&cause))?)?;
        let (done, total) = run.progress();
        Ok(vec![done as f64, total as f64])
    }

    pub fn preview(&mut self) -> Option<QueryOutcome> {
        self.run.as_mut()?.preview().map(QueryOutcome::from)
    }

    pub fn finish(&mut self) -> Result<QueryAnswer, JsError> {
        let answer = self.run.take().and_then(Run::finish);
        let answer = answer.ok_or_else(|| JsError::new("The query ended before all entries were read."))?;
        Ok(QueryAnswer {
            plots: answer.plots.into_iter().map(QueryOutcome::from).collect(),
            counts: answer.cut_flow.iter().flat_map(|&(_, all, passed)| [all as f64, passed as f64]).collect(),
            entries: answer.entries.into_iter().map(|entry| entry as f64).collect(),
        })
    }
}
