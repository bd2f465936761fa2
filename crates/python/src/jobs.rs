//! Plans: run on threads, or as rounds of tasks that Python hands to Dask.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rootscope_native::{self as native, Plan, Progress, Result};
use rootscope_save::Format;

use crate::Error;
use crate::drawables::Drawable;
use crate::waiting::{wait, watch};

#[pyclass(frozen, module = "rootscope._native")]
pub struct Answer(pub native::Answer);

#[pymethods]
impl Answer {
    #[new]
    fn new(packed: &[u8]) -> PyResult<Self> {
        native::Answer::unpack(packed).map(Self).map_err(crate::raise)
    }

    fn __getnewargs__(&self) -> (Vec<u8>,) {
        (self.pack(),)
    }

    fn entries(&self) -> u64 {
        self.0.entries
    }

    /// Each with the number of rows that were selected for it.
    fn plots(&self) -> Vec<(Drawable, u64)> {
        let each = self.0.plots.iter().map(|plot| {
            let object = rootscope_model::Drawable::Histogram(plot.histogram.clone().into());
            (Drawable { object, picture: plot.picture.clone() }, plot.selected)
        });
        each.collect()
    }

    fn cut_flow(&self) -> Vec<(String, u64, u64)> {
        self.0.cut_flow.clone()
    }

    fn skipped(&self) -> Vec<(&str, &str)> {
        self.0.skipped.iter().map(|skipped| (&*skipped.file, &*skipped.cause)).collect()
    }

    fn notices(&self) -> Vec<String> {
        self.0.notices.clone()
    }

    fn to_root(&self, py: Python) -> PyResult<Vec<u8>> {
        let items = self.0.items();
        wait(py, || native::to_bytes(Format::Root, items))
    }

    fn pack(&self) -> Vec<u8> {
        self.0.pack()
    }
}

fn plan_of(text: &str, keeps_rows: bool) -> Result<Plan> {
    Ok(Plan { keeps_rows, ..Plan::from_json(text)? })
}

#[pyfunction]
pub fn run(
    py: Python,
    plan: String,
    keeps_rows: bool,
    threads: usize,
    progress: Option<Bound<PyAny>>,
) -> PyResult<Answer> {
    watch(py, progress.as_ref(), move |watcher| native::run(&plan_of(&plan, keeps_rows)?, threads, watcher)).map(Answer)
}

/// Its purpose, its context and its tasks.
type Round = (&'static str, Vec<u8>, Vec<Vec<u8>>);

/// Holds nothing once it has finished or failed.
#[pyclass(module = "rootscope._native")]
pub struct Job(Option<native::Job>);

impl Job {
    fn take(&mut self) -> PyResult<native::Job> {
        self.0.take().ok_or_else(|| Error::new_err("The job is over."))
    }

    fn step<T: Send + 'static>(
        &mut self,
        py: Python,
        work: impl FnOnce(&mut native::Job) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let mut job = self.take()?;
        let (result, job) = wait(py, move || Ok((work(&mut job)?, job)))?;
        self.0 = Some(job);
        Ok(result)
    }
}

#[pymethods]
impl Job {
    #[new]
    fn new(py: Python, plan: String, keeps_rows: bool, workers: usize) -> PyResult<Self> {
        wait(py, move || native::Job::new(&plan_of(&plan, keeps_rows)?, workers)).map(|job| Self(Some(job)))
    }

    fn next_round(&mut self, py: Python) -> PyResult<Option<Round>> {
        Ok(self.step(py, native::Job::next_round)?.map(|round| (round.purpose, round.context, round.tasks)))
    }

    fn accept(&mut self, py: Python, merged: PyBackedBytes) -> PyResult<()> {
        self.step(py, move |job| job.accept(&merged))
    }

    fn finish(&mut self, py: Python) -> PyResult<Answer> {
        let job = self.take()?;
        wait(py, || job.finish()).map(Answer)
    }
}

/// Gives the merged results of the tasks.
#[pyfunction]
pub fn execute(py: Python, context: PyBackedBytes, tasks: Vec<PyBackedBytes>) -> PyResult<Vec<u8>> {
    watch(py, None, move |watcher| {
        let mut merged: Option<Vec<u8>> = None;
        for (done, task) in (0..).zip(&tasks) {
            if !watcher(Progress { done, total: tasks.len() as u64, unit: "tasks" }) {
                return Err(native::Error::cancelled());
            }
            let partial = native::execute(&context, task)?;
            merged = Some(match merged {
                Some(earlier) => native::merge(&[&earlier, &partial])?,
                None => partial,
            });
        }
        merged.ok_or_else(|| native::Error::request("There are no tasks."))
    })
}

#[pyfunction]
pub fn merge(py: Python, partials: Vec<PyBackedBytes>) -> PyResult<Vec<u8>> {
    wait(py, move || native::merge(&Vec::from_iter(partials.iter().map(|partial| &partial[..]))))
}
