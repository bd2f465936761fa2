//! The branches of a chain, and their values as flat bytes and offsets.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rootscope_columns::{Chunk, Item, Level, Shape};
use rootscope_io::NumberType;
use rootscope_native::{self as native, Plan};
use rootscope_query::Extraction;

use crate::Error;
use crate::waiting::{wait, watch};

/// A name, a NumPy type, the levels, their offsets, and the values.
type Column<'py> = (String, &'static str, Vec<Bound<'py, PyAny>>, Vec<Vec<u8>>, Bound<'py, PyBytes>);

#[pyclass(frozen, module = "rootscope._native")]
pub struct Trees(native::Trees);

fn numpy_type(item: Item) -> &'static str {
    match item.number_type() {
        _ if item == Item::Text => "text",
        NumberType::Bool => "bool",
        NumberType::I8 => "int8",
        NumberType::U8 => "uint8",
        NumberType::I16 => "int16",
        NumberType::U16 => "uint16",
        NumberType::I32 => "int32",
        NumberType::U32 => "uint32",
        NumberType::I64 => "int64",
        NumberType::U64 => "uint64",
        NumberType::F32 => "float32",
        NumberType::F64 => "float64",
    }
}

fn column(py: Python, (name, shape, chunk): (String, Shape, Chunk)) -> PyResult<Column> {
    let levels = shape.levels.iter().map(|level| match level {
        Level::Fixed(size) => size.into_bound_py_any(py),
        Level::Variable => "variable".into_bound_py_any(py),
        Level::Optional => "optional".into_bound_py_any(py),
    });
    let offsets = chunk.offsets.iter().map(|level| level.iter().flat_map(|offset| offset.to_ne_bytes()).collect());
    let values = PyBytes::new(py, chunk.values.as_bytes());
    Ok((name, numpy_type(shape.item), levels.collect::<PyResult<_>>()?, offsets.collect(), values))
}

#[pymethods]
impl Trees {
    #[new]
    fn new(py: Python, plan: String) -> PyResult<Self> {
        wait(py, move || native::Trees::open(&Plan::from_json(&plan)?)).map(Self)
    }

    fn entries(&self) -> u64 {
        self.0.entries()
    }

    fn notices(&self) -> Vec<String> {
        let of = |input: &native::Input| {
            Vec::from_iter(input.notices().iter().map(|own| format!("{}: {own}", input.name())))
        };
        self.0.inputs().iter().flat_map(of).collect()
    }

    /// The path and the type of each branch of the first tree, and whether it is at the top.
    fn branches(&self, py: Python, tree: String) -> PyResult<Vec<(String, String, bool)>> {
        let Some(first) = self.0.inputs().first().cloned() else { return Ok(Vec::new()) };
        let outline = wait(py, move || first.outline(&tree))?;
        Ok(outline.into_iter().map(|own| (own.path, own.class_name, own.parent.is_none())).collect())
    }

    /// Parts, each with the number of its entries.
    fn extract<'py>(&self, py: Python<'py>, extraction: &str) -> PyResult<Vec<(usize, Vec<Column<'py>>)>> {
        let extraction: Extraction = serde_json::from_str(extraction)
            .map_err(|error| Error::new_err(format!("The selection is not valid: {error}.")))?;
        let trees = self.0.clone();
        let parts = watch(py, None, move |watcher| trees.extract(&extraction, watcher))?;
        let columns = |own: Vec<_>| own.into_iter().map(|each| column(py, each)).collect::<PyResult<_>>();
        parts.into_iter().map(|part| Ok((part.entries.len(), columns(part.columns)?))).collect()
    }
}
