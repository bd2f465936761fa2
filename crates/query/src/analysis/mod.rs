//! Analyses in RDataFrame's manner: columns that are defined, filters, and many plots, all in one pass.

mod evaluate;
mod functions;
mod graph;
mod outputs;

pub(crate) use evaluate::Recipe;
use evaluate::Stage;
use graph::Graph;
pub(crate) use outputs::{Kept, Output, compile_outputs};
use rootscope_model::{Binning, Spread};
use serde::Deserialize;

use crate::compile::{Binder, Compiler};
use crate::plot::{Plot, PlotAxis, check_binnings};
use crate::range::Ranging;
use crate::task::Work;
use crate::{Error, Plan, Session, Split};

/// RDataFrame's default.
const USUAL_BINS: usize = 128;

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Analysis {
    pub steps: Vec<Step>,
    pub plots: Vec<AnalysisPlot>,
    pub first: u64,
    pub count: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Step {
    /// A name and its expression.
    Define(String, String),
    /// A name for the cut flow, and a condition.
    Filter(String, String),
}

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct AnalysisPlot {
    /// x first.
    pub expressions: Vec<String>,
    /// Bins, low and high for each axis, as far as they are given.
    pub bins: Vec<f64>,
    /// In place of those, the edges of each axis.
    pub edges: Vec<Vec<f64>>,
    pub weight: String,
    /// The last expression is averaged.
    pub profile: bool,
    pub name: String,
    pub title: String,
    /// How many steps come before it; all, if this is absent.
    pub after: Option<usize>,
}

impl Session<'_> {
    pub async fn analyze(self, analysis: &Analysis, split: Split) -> Result<Plan, Error> {
        let plots = analysis.plots.iter().map(AnalysisPlot::plot).collect::<Result<Vec<_>, _>>()?;
        let (selection, mut recipe) = (self.dataset.selection(analysis.first, analysis.count), Recipe::default());
        let mut make = |binder: &mut Binder| {
            compile(analysis, binder).and_then(|(graph, stages)| Recipe::of(graph, stages)).map(|made| recipe = made)
        };
        let bound = self.bind(&selection.range, &mut make).await?;
        let filters = analysis
            .steps
            .iter()
            .filter_map(|step| if let Step::Filter(name, _) = step { Some(name.clone()) } else { None });
        Ok(Plan::new(&Work::Analysis(recipe), plots, filters.collect(), bound, &selection, split))
    }
}

fn compile(Analysis { steps, plots, .. }: &Analysis, binder: &mut Binder) -> Result<(Graph, Vec<Stage>), Error> {
    let (mut graph, mut stages) = (Graph::default(), Vec::new());
    let node = |graph: &mut Graph, binder: &mut Binder, text: &str| {
        graph.source = text.into();
        let value = Compiler { binder, language: graph }.value(text)?;
        Ok::<_, Error>((value.depth, graph.node(value)))
    };
    for done in 0..=steps.len() {
        for (number, plot) in
            plots.iter().enumerate().filter(|(_, plot)| plot.after.unwrap_or(usize::MAX).min(steps.len()) == done)
        {
            let texts = plot.expressions.iter().chain(Some(&plot.weight).filter(|weight| !weight.is_empty()));
            let nodes = texts.map(|text| Ok(node(&mut graph, binder, text)?.1)).collect::<Result<_, Error>>()?;
            stages.push(Stage::Fill { plot: number, nodes, weighted: !plot.weight.is_empty() });
        }
        match steps.get(done) {
            Some(Step::Define(name, text)) => {
                let is_name = name.starts_with(|first: char| !first.is_numeric())
                    && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
                if !is_name {
                    return Err(Error::Refused(format!(
                        "\"{name}\" cannot be defined: a name has only letters, digits and underscores"
                    )));
                }
                graph.source.clone_from(text);
                let item = Compiler { binder, language: &mut graph }.item(text)?;
                graph.define(name, item);
            }
            Some(Step::Filter(_, text)) => match node(&mut graph, binder, text)? {
                (0, node) => stages.push(Stage::Filter(node)),
                _ => {
                    return Err(Error::Refused(format!(
                        "The filter \"{text}\" gives an array. Put Any( ) or All( ) round it"
                    )));
                }
            },
            None => {}
        }
    }
    Ok((graph, stages))
}

impl Recipe {
    fn of(graph: Graph, stages: Vec<Stage>) -> Result<Self, Error> {
        if graph.heights.iter().any(|&height| height > graph::MAX_HEIGHT) {
            return Err(Error::Refused(format!("A column can depend on others at most {} deep", graph::MAX_HEIGHT)));
        }
        Ok(Self { nodes: graph.nodes, sources: graph.sources, stages })
    }
}

impl AnalysisPlot {
    fn plot(&self) -> Result<Plot, Error> {
        let title = self.expressions.join(", ");
        let refusal = |reason: &str| Error::Refused(format!("The plot of \"{title}\" {reason}"));
        let dimensions = self.expressions.len().saturating_sub(self.profile.into());
        if !(1..=3 - usize::from(self.profile)).contains(&dimensions) {
            return Err(refusal("needs one to three expressions, or two or three for a profile"));
        }
        if ![0, 3 * dimensions].contains(&self.bins.len()) || ![0, dimensions].contains(&self.edges.len()) {
            return Err(refusal("needs bins, low and high for each axis, or edges for each"));
        }
        let axis = |axis: usize| {
            let edges = self.edges.get(axis).cloned().unwrap_or_default();
            let binning = match (&edges[..], self.bins.get(3 * axis..3 * axis + 3)) {
                ([min, .., max], _) if edges.is_sorted_by(|a, b| a < b) => {
                    Binning { bins: edges.len() - 1, min: *min, max: *max }
                }
                _ if !self.edges.is_empty() => return Err(refusal("needs two or more edges, in rising order")),
                (_, Some(&[bins, min, max])) => Binning { bins: bins as usize, min, max },
                _ => Binning { bins: USUAL_BINS, min: 0.0, max: 0.0 },
            };
            Ok(PlotAxis {
                binning,
                edges,
                ranging: if binning.min < binning.max { Ranging::Given } else { Ranging::Real },
            })
        };
        let axes = (0..dimensions).map(axis).collect::<Result<Vec<_>, _>>()?;
        check_binnings(&axes.iter().map(|axis| axis.binning).collect::<Vec<_>>())?;
        let or = |given: &str, usual: &str| if given.is_empty() { usual.into() } else { given.into() };
        Ok(Plot {
            name: or(&self.name, &self.expressions[0]),
            title: or(&self.title, &title),
            titles: self.expressions.clone(),
            axes,
            profile: self.profile.then_some(Spread::ErrorOfMean),
            weighted: !self.weight.is_empty(),
            surveys_all: true,
            ..Plot::default()
        })
    }
}
