//! What can be drawn: its numbers, its pictures, and fits to it.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyType};
use rootscope_engine::{Data, Floats, Packed, pack, unpack};
use rootscope_fit::{Outcome, Settings};
use rootscope_model::{self as model, Axis};
use rootscope_native as native;
use rootscope_save::{Format, Item, Shown};

use crate::jobs::Answer;
use crate::waiting::wait;
use crate::{Error, raise};

/// The option, the ranges, the starts, the fixed parameters and the limits.
type FitSettings = (String, Vec<Option<[f64; 2]>>, Vec<(String, f64)>, Vec<String>, Vec<(String, [f64; 2])>);
type Fitted<'py> = (Bound<'py, PyDict>, Drawable);
type Columns = Vec<Vec<u8>>;

#[pyclass(frozen, module = "rootscope._native")]
pub struct Drawable {
    pub object: model::Drawable,
    /// What is drawn in its place: the points of a scatter plot, say.
    pub picture: Option<model::Drawable>,
}

impl From<model::Drawable> for Drawable {
    fn from(object: model::Drawable) -> Self {
        Self { object, picture: None }
    }
}

fn bytes(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_ne_bytes()).collect()
}

fn settings((option, range, start, fixed, limits): FitSettings) -> Settings {
    Settings { option, range, start, fixed, limits, ..Settings::default() }
}

fn fitted(py: Python, (outcome, picture): (Outcome, model::Drawable)) -> PyResult<Fitted> {
    let numbers = PyDict::new(py);
    macro_rules! give {
        ($($field:ident),*) => { $(numbers.set_item(stringify!($field), outcome.$field)?;)* };
    }
    give!(converged, notices, names, values, errors, minos, covariance, chi2, ndf, probability);
    Ok((numbers, picture.into()))
}

fn file_of(py: Python, name: &str, item: Item) -> PyResult<Vec<u8>> {
    let key = if name.is_empty() { "plot".into() } else { name.replace(['/', ';'], "_") };
    wait(py, || native::to_bytes(Format::Root, vec![(key, item)]))
}

impl Drawable {
    fn shown(&self) -> model::Drawable {
        self.picture.as_ref().unwrap_or(&self.object).clone()
    }
}

#[pymethods]
impl Drawable {
    #[new]
    fn new(packed: &[u8]) -> PyResult<Self> {
        let refusal = || Error::new_err("This was pickled by another version of rootscope. Keep plots in ROOT files.");
        let (version, rest): (String, Vec<u8>) = unpack(packed).map_err(|_| refusal())?;
        let unpacked = (version == crate::version()).then(|| unpack(&rest).ok()).flatten();
        unpacked.map(|(object, picture)| Self { object, picture }).ok_or_else(refusal)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Vec<u8>,)) {
        (py.get_type::<Self>(), (pack(&(crate::version(), pack(&(&self.object, &self.picture)))),))
    }

    fn kind(&self) -> &'static str {
        match self.object.main() {
            model::Drawable::Histogram(_) => "histogram",
            model::Drawable::Graph(_) | model::Drawable::Graph2D(_) => "graph",
            _ => "picture",
        }
    }

    fn names(&self) -> (&str, &str) {
        match self.object.main() {
            model::Drawable::Histogram(own) => (&own.name, &own.title),
            model::Drawable::Graph(own) => (&own.name, &own.framing.title),
            _ => ("plot", ""),
        }
    }

    /// Cells are in ROOT's order, with flow bins. Those that are not kept are empty.
    fn bins<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let model::Drawable::Histogram(histogram) = self.object.main() else {
            return Err(Error::new_err("Only a histogram has bins."));
        };
        let (all, cells, moments) = (PyDict::new(py), PyDict::new(py), histogram.statistics());
        cells.set_item("values", bytes(&histogram.values()))?;
        cells.set_item("errors", bytes(&histogram.errors()))?;
        cells.set_item("squares", bytes(&histogram.squares))?;
        if let Some(profile) = &histogram.profile {
            cells.set_item("weights", bytes(&profile.weights))?;
            cells.set_item("squared_weights", bytes(&profile.squared_weights))?;
        }
        let describe = |axis: &Axis| {
            (axis.title.clone(), bytes(&axis.edges()), axis.variable_edges.is_empty(), axis.labels.clone())
        };
        all.set_item("axes", Vec::from_iter(histogram.binned_axes().iter().map(describe)))?;
        all.set_item("cells", cells)?;
        all.set_item("entries", histogram.entries)?;
        all.set_item("mean", moments.mean(0))?;
        all.set_item("std_dev", moments.std_dev(0))?;
        Ok(all)
    }

    /// The coordinates, and for x and y all the errors down and then all those up.
    fn points(&self) -> PyResult<(Columns, Columns)> {
        let both = |Floats(down), Floats(up)| [bytes(&down), bytes(&up)].concat();
        match native::data(&self.object).map_err(raise)? {
            Data::Graph { x, y, x_error_low, x_error_high, y_error_low, y_error_high } => Ok((
                vec![bytes(&x.0), bytes(&y.0)],
                vec![both(x_error_low, x_error_high), both(y_error_low, y_error_high)],
            )),
            Data::Graph2D { x, y, z } => Ok((vec![bytes(&x.0), bytes(&y.0), bytes(&z.0)], Vec::new())),
            _ => Err(Error::new_err("Only a graph has points.")),
        }
    }

    fn picture(&self, py: Python, option: String, format: String, size: [f64; 2]) -> PyResult<(Vec<u8>, Vec<String>)> {
        let object = self.shown();
        wait(py, move || native::picture(&object, &option, &format, size))
    }

    fn to_root(&self, py: Python, name: &str) -> PyResult<Vec<u8>> {
        file_of(py, name, Item::Computed(Packed(self.object.clone())))
    }

    /// A file with one key, and the option to draw that with. All but a histogram becomes a canvas, which has it.
    fn to_widget(&self, py: Python, option: String) -> PyResult<(Vec<u8>, String)> {
        let (name, item, option) = match self.shown() {
            object @ model::Drawable::Histogram(_) => (self.names().0, Item::Computed(Packed(object)), option),
            object => {
                let shown = Shown { object, option, edited: None, zooms: Vec::new() };
                ("plot", Item::Shown(Packed(shown.into()), None), String::new())
            }
        };
        Ok((file_of(py, name, item)?, option))
    }

    fn fit<'py>(&self, py: Python<'py>, model: String, given: FitSettings) -> PyResult<Fitted<'py>> {
        let (object, picture) = (self.object.clone(), self.picture.clone());
        let result = wait(py, move || {
            let points = picture.filter(|picture| native::is_fitted_in_place(picture, &model));
            native::fit(&points.unwrap_or(object), None, &model, &settings(given))
        });
        fitted(py, result?)
    }
}

/// An unbinned fit of the rows that a query has kept.
#[pyfunction]
pub fn fit_rows<'py>(py: Python<'py>, answer: &Answer, model: String, given: FitSettings) -> PyResult<Fitted<'py>> {
    let plot = answer.0.plots.first().cloned().ok_or_else(|| Error::new_err("The plan draws nothing."))?;
    let result = wait(py, move || {
        let (object, rows) = native::operand(plot, &model, true);
        native::fit(&object, rows, &model, &settings(given))
    });
    fitted(py, result?)
}
