//! The plan file: a query and its files, as JSON. Stored plans hold these names, so they never change.

use std::collections::BTreeMap;

use rootscope_query::{Analysis, AnalysisPlot, Query, Step};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Error, Result};

const FORMAT: &str = "rootscope-plan";
const VERSION: u64 = 1;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Plan {
    /// Paths, patterns and URLs, in the order of the chain.
    pub files: Vec<FileOfPlan>,
    pub tree: String,
    #[serde(skip_serializing_if = "is_default")]
    pub friends: Vec<FriendOfPlan>,
    #[serde(skip_serializing_if = "is_default")]
    pub aliases: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "is_default")]
    pub first: u64,
    #[serde(skip_serializing_if = "is_default")]
    pub count: Option<u64>,
    /// The result is then as if those files had not been listed, and names them.
    #[serde(skip_serializing_if = "is_default")]
    pub skip_unreadable: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub draw: Option<Draw>,
    #[serde(skip_serializing_if = "is_default")]
    pub analyze: Option<Analyze>,
    /// The plot keeps its rows, for an unbinned fit. No plan file says so.
    #[serde(skip)]
    pub keeps_rows: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "a file is a path, or {\"file\": path, \"tree\": name}")]
pub enum FileOfPlan {
    Plain(String),
    WithTree {
        file: String,
        #[serde(default)]
        tree: String,
    },
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FriendOfPlan {
    pub alias: String,
    pub files: Vec<FileOfPlan>,
    pub tree: String,
    #[serde(skip_serializing_if = "is_default")]
    pub index: Option<Vec<String>>,
}

/// The arguments of TTree::Draw.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Draw {
    pub expr: String,
    #[serde(skip_serializing_if = "is_default")]
    pub cut: String,
    #[serde(skip_serializing_if = "is_default")]
    pub option: String,
    /// Conditions from linked plots.
    #[serde(skip_serializing_if = "is_default")]
    pub brushes: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Analyze {
    pub steps: Vec<StepOfPlan>,
    pub plots: Vec<PlotOfPlan>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "a step is {\"define\": name, \"as\": text} or {\"filter\": text}")]
pub enum StepOfPlan {
    Define {
        define: String,
        r#as: String,
    },
    Filter {
        filter: String,
        #[serde(default, skip_serializing_if = "is_default")]
        name: Option<String>,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expr, bins and edges are of one axis, or are lists with an item for each")]
pub enum OneOrMany<T> {
    Many(Vec<T>),
    One(T),
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlotOfPlan {
    pub expr: OneOrMany<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub bins: OneOrMany<Vec<f64>>,
    #[serde(skip_serializing_if = "is_default")]
    pub edges: OneOrMany<Vec<f64>>,
    #[serde(skip_serializing_if = "is_default")]
    pub weight: String,
    #[serde(skip_serializing_if = "is_default")]
    pub profile: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub after: Option<usize>,
}

impl<T> Default for OneOrMany<T> {
    fn default() -> Self {
        Self::Many(Vec::new())
    }
}

impl<T: Clone> OneOrMany<T> {
    fn all(&self) -> Vec<T> {
        match self {
            Self::Many(all) => all.clone(),
            Self::One(one) => vec![one.clone()],
        }
    }
}

impl From<String> for FileOfPlan {
    fn from(file: String) -> Self {
        Self::Plain(file)
    }
}

impl From<&StepOfPlan> for Step {
    fn from(step: &StepOfPlan) -> Self {
        match step.clone() {
            StepOfPlan::Define { define, r#as } => Self::Define(define, r#as),
            StepOfPlan::Filter { filter, name } => Self::Filter(name.unwrap_or_else(|| filter.clone()), filter),
        }
    }
}

/// A plan's question, as the engine takes it.
pub(crate) enum Question {
    Draw(Query),
    Analyze(Analysis),
}

/// As in JavaScript, a count may be written 1e6 or 10.0. A key that is null is as if left out.
fn tidy(value: &mut Value) {
    let whole = value.as_f64().filter(|own| value.is_f64() && own.fract() == 0.0 && (0.0..1e19).contains(own));
    match (whole, value) {
        (Some(whole), value) => *value = (whole as u64).into(),
        (_, Value::Array(items)) => items.iter_mut().for_each(tidy),
        (_, Value::Object(members)) => {
            members.retain(|_, value| !value.is_null());
            members.values_mut().for_each(tidy);
        }
        _ => {}
    }
}

impl Plan {
    pub fn from_json(text: &str) -> Result<Self> {
        let refusal = |cause: String| Error::request(format!("This is no plan that can be run: {cause}."));
        let mut members: serde_json::Map<_, _> =
            serde_json::from_str(text).map_err(|error| refusal(error.to_string()))?;
        members.retain(|_, value| !value.is_null());
        members.values_mut().for_each(tidy);
        if members.remove("format") != Some(FORMAT.into()) {
            return Err(refusal(format!("it lacks \"format\": \"{FORMAT}\"")));
        }
        match members.remove("version").as_ref().and_then(Value::as_u64) {
            Some(VERSION) => serde_json::from_value(members.into()).map_err(|error| refusal(error.to_string())),
            Some(later @ 2..) => Err(refusal(format!("its version is {later}, which needs a later Rootscope"))),
            _ => Err(refusal(format!("it lacks \"version\": {VERSION}"))),
        }
    }

    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Marked<'a> {
            format: &'a str,
            version: u64,
            #[serde(flatten)]
            plan: &'a Plan,
        }
        serde_json::to_string_pretty(&Marked { format: FORMAT, version: VERSION, plan: self })
            .expect("a plan is plain data")
    }

    /// About `count` entries from `first` on, whatever the plan's own range is.
    pub(crate) fn question(&self, first: u64, count: u64) -> Result<Question> {
        let (count, rows) = (Some(count), self.keeps_rows);
        match (self.draw.clone(), &self.analyze) {
            (Some(Draw { expr, .. }), None)
                if expr.split(">>").skip(1).any(|rest| rest.trim_start().starts_with('+')) =>
            {
                Err(Error::request(
                    "A plan cannot add to a histogram with >>+. List all the files in one plan, or merge the results.",
                ))
            }
            (Some(Draw { expr: expression, cut, option, brushes }), None) => {
                Ok(Question::Draw(Query { expression, cut, brushes, option, drops_option: false, rows, first, count }))
            }
            (None, Some(Analyze { steps, plots })) => {
                let plots = plots.iter().cloned().map(|plot| AnalysisPlot {
                    expressions: plot.expr.all(),
                    bins: plot.bins.all().concat(),
                    edges: plot.edges.all(),
                    weight: plot.weight,
                    profile: plot.profile,
                    name: plot.name,
                    title: plot.title,
                    after: plot.after,
                });
                Ok(Question::Analyze(Analysis {
                    steps: steps.iter().map(Step::from).collect(),
                    plots: plots.collect(),
                    first,
                    count,
                }))
            }
            _ => Err(Error::request("A plan needs either \"draw\" or \"analyze\".")),
        }
    }
}
