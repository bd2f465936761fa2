//! Files that are read and written.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rootscope_native::{self as native, Output, Result};

use crate::drawables::Drawable;
use crate::waiting::wait;

#[pyclass(frozen, module = "rootscope._native")]
pub struct Input(native::Input);

impl Input {
    fn ask<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(native::Input) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let input = self.0.clone();
        wait(py, || work(input))
    }
}

#[pymethods]
impl Input {
    #[new]
    fn new(py: Python, name: String) -> PyResult<Self> {
        wait(py, move || native::Input::open(&name)).map(Self)
    }

    fn notices(&self) -> Vec<String> {
        self.0.notices().to_vec()
    }

    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read(&self, py: Python, spans: Vec<(u64, u32)>) -> PyResult<Vec<Vec<u8>>> {
        self.ask(py, |input| spans.into_iter().map(|(start, len)| input.read(start, len)).collect())
    }

    fn list(&self, py: Python, directory: String) -> PyResult<Vec<(String, u16, String, String)>> {
        let keys = self.ask(py, move |input| input.list(&directory))?;
        Ok(keys.into_iter().map(|key| (key.name, key.cycle, key.class_name, key.title)).collect())
    }

    /// The path, the class and the title of each key or branch, and whether it has an outline of its own.
    fn outline(&self, py: Python, path: String) -> PyResult<Vec<(String, String, String, bool)>> {
        let outline = self.ask(py, move |input| input.outline(&path))?.into_iter();
        let rows = outline.map(|own| {
            (if own.path.is_empty() { own.name } else { own.path }, own.class_name, own.title, own.has_more)
        });
        Ok(rows.collect())
    }

    /// The kind, the class, the name and the title, and of a branch the path of its tree.
    fn describe(&self, py: Python, path: String) -> PyResult<(String, String, String, String, Option<String>)> {
        let own = self.ask(py, move |input| input.describe(&path))?;
        Ok((format!("{:?}", own.kind), own.class_name, own.name, own.title, own.tree))
    }

    fn json(&self, py: Python, path: String) -> PyResult<String> {
        self.ask(py, move |input| input.json(&path))
    }

    fn drawable(&self, py: Python, path: String) -> PyResult<Drawable> {
        self.ask(py, move |input| input.drawable(&path)).map(Drawable::from)
    }
}

/// The file appears whole, or not at all.
#[pyfunction]
pub fn write(py: Python, path: String, data: PyBackedBytes, force: bool) -> PyResult<()> {
    wait(py, move || {
        let output = Output::create(path, force)?;
        output.append(&data)?;
        output.commit()
    })
}
