//! Serves calculations. Each brings the objects that it is about, so no file is read.

mod fits;
mod formulas;
mod networks;
mod operations;

pub use operations::Operation;
use rootscope_fit::{Model, Outcome, Pulse, model_of};
use rootscope_model::{Drawable, Function, Kind, Layer, Refusal};
use serde::{Deserialize, Serialize};

use crate::{Description, Error, Floats, Packed};

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Calculation {
    Formula(formulas::Formula, formulas::Task),
    Fit(Box<fits::Fit>, fits::Task),
    Network(networks::Source, networks::Task),
    Operate(Packed<Drawable>, operations::Operation),
    /// Each object with its option and its label, and whether the ratio of the first two is wanted.
    Overlay(Vec<(Packed<Drawable>, String, String)>, bool),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Calculated {
    Number(f64),
    Numbers(Floats),
    Columns(Vec<Floats>),
    Names(Vec<String>),
    Object(Made),
    Text(String),
    Layout { inputs: Vec<String>, outputs: Vec<String>, layers: Vec<usize> },
    Trained { weights: String, training: Vec<f64>, test: Vec<f64>, curve: Made },
    Formula { names: Vec<String>, parameters: Vec<f64>, dimensions: usize },
    Outcome(Box<Outcome>),
    Preview { outcome: Box<Outcome>, spans: Vec<[f64; 2]>, picture: Made },
    Slices { histograms: Vec<Made>, failed: usize },
    Comparison { statistic: f64, ndf: Option<usize>, probability: f64, notices: Vec<String> },
}

/// An object that has been computed.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Made {
    description: Description,
    drawable: Packed<Drawable>,
}

impl Made {
    pub fn into_drawable(self) -> Drawable {
        self.drawable.0
    }
}

impl From<Drawable> for Made {
    fn from(object: Drawable) -> Self {
        let (kind, class_name, name, title) = match object.main() {
            Drawable::Histogram(own) => (Kind::Histogram, own.class_name(), &*own.name, &*own.title),
            Drawable::Graph(own) => {
                let class = if own.y_errors.is_some() { "TGraphAsymmErrors" } else { "TGraph" };
                (Kind::Graph, class.into(), &*own.name, &*own.framing.title)
            }
            Drawable::Graph2D(own) => (Kind::Graph, "TGraph2D".into(), &*own.name, &*own.framing.title),
            Drawable::MultiGraph(own) => (Kind::Picture, "TMultiGraph".into(), &*own.name, &*own.framing.title),
            Drawable::Function(own) => {
                (Kind::Picture, format!("TF{}", own.domain.len()), &*own.name, &*own.framing.title)
            }
            _ => (Kind::Picture, "TCanvas".into(), "", ""),
        };
        let description =
            Description { class_name, name: name.into(), title: title.into(), kind, entries: None, tree: None };
        Self { description, drawable: Packed(object) }
    }
}

/// A formula as it was typed, or a function from a file.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ModelSource {
    Text(String),
    Stored(Packed<Drawable>),
}

impl ModelSource {
    fn compile(&self) -> Result<(Model, Option<&Function>), Error> {
        match self {
            Self::Text(text) => Ok((Model::new(text).map_err(rootscope_fit::Error::from)?, None)),
            Self::Stored(Packed(Drawable::Function(function))) => Ok((model_of(function)?, Some(function))),
            Self::Stored(_) => refuse("A model is a formula, or a TF1 or TF2 from a file"),
        }
    }
}

fn refuse<T>(cause: impl Into<String>) -> Result<T, Error> {
    Err(Refusal(cause.into()).into())
}

pub async fn calculate(request: Calculation, pulse: Pulse<'_>) -> Result<Calculated, Error> {
    calculate_reporting(request, pulse, &|_, _, _| {}).await
}

/// Is told after each epoch of a training how many are done, of how many, and the errors on the training and test sets.
pub type Report<'a> = &'a dyn Fn(usize, usize, [f64; 2]);

pub async fn calculate_reporting(
    request: Calculation,
    pulse: Pulse<'_>,
    report: Report<'_>,
) -> Result<Calculated, Error> {
    match request {
        Calculation::Network(source, task) => networks::serve(&source, task, pulse, report).await,
        Calculation::Formula(formula, task) => formulas::serve(&formula, task),
        Calculation::Fit(fit, task) => fits::serve(*fit, task, pulse).await,
        Calculation::Overlay(members, ratio) => {
            let members =
                members.into_iter().map(|(Packed(object), option, label)| (Layer::new(object, &option), label));
            Ok(Calculated::Object(Drawable::overlay(members.collect(), ratio)?.into()))
        }
        Calculation::Operate(Packed(object), operation) => operations::serve(object.main(), operation, pulse).await,
    }
}
