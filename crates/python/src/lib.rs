//! The compiled part of the Python package. It gives plain tuples and bytes, of which the Python part makes its classes.
#![cfg(feature = "extension")]

mod drawables;
mod files;
mod jobs;
mod trees;
mod waiting;

use pyo3::create_exception;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

create_exception!(rootscope, Error, PyException, "Rootscope cannot do what was asked. The message names the cause.");
create_exception!(rootscope, InputError, Error, "A file cannot be read, or lacks an object.");

fn raise(error: rootscope_native::Error) -> PyErr {
    match error.kind {
        rootscope_native::Fault::Input => InputError::new_err(error.message),
        _ => Error::new_err(error.message),
    }
}

#[pyfunction]
fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Error, InputError,
        drawables::{Drawable, fit_rows},
        files::{Input, write},
        jobs::{Answer, Job, execute, merge, run},
        trees::Trees,
        version,
    };
}
