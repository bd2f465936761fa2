//! The operations, fit and edits that a link holds for a plot, as `web/js/tools/state.ts` writes them.

use std::collections::BTreeMap;

use rootscope_edit::{Edits, Original, Value};
use rootscope_fit::{Extras, Model, Settings};
use rootscope_model::Drawable;
use rootscope_native::{Error, Result, fit_with, operand};
use serde::Deserialize;

use super::pane::{Subject, pad_words};
use super::steps::Step;
use crate::arguments::Common;
use crate::fit::queried;

const MOST_STEPS: usize = 50;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Tools {
    steps: Vec<Step>,
    fit: Option<FitState>,
    edits: Edits,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct FitState {
    model: String,
    /// A fit option, or `unbinned`.
    method: String,
    integral: bool,
    minos: bool,
    improve: bool,
    width: bool,
    range: Vec<Option<[f64; 2]>>,
    parameters: Vec<Parameter>,
    done: bool,
    components: bool,
    pulls: bool,
    band: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Parameter {
    name: String,
    value: Option<f64>,
    fixed: bool,
    min: Option<f64>,
    max: Option<f64>,
}

impl FitState {
    fn settings(&self) -> Result<Settings> {
        let model = Model::new(&self.model).map_err(rootscope_fit::Error::from)?;
        let known = || self.parameters.iter().filter(|own| model.names.contains(&own.name));
        let flags = [(self.minos, "E"), (self.integral, "I"), (self.width, "WIDTH"), (self.improve, "M")];
        let words = [(self.method != "unbinned", &*self.method)].into_iter().chain(flags).filter(|(is_on, _)| *is_on);
        let limits = |own: &Parameter| {
            (own.name.clone(), [own.min.unwrap_or(f64::NEG_INFINITY), own.max.unwrap_or(f64::INFINITY)])
        };
        Ok(Settings {
            option: words.map(|(_, word)| word).collect::<Vec<_>>().join(" "),
            range: self.range[..self.range.iter().rposition(Option::is_some).map_or(0, |last| last + 1)].into(),
            start: known().filter_map(|own| Some((own.name.clone(), own.value?))).collect(),
            fixed: known().filter(|own| own.fixed).map(|own| own.name.clone()).collect(),
            limits: known().map(limits).collect(),
            ..Settings::default()
        })
    }
}

/// Histograms of as many axes take the same draw options.
fn family(object: &Drawable) -> (std::mem::Discriminant<Drawable>, usize) {
    let main = object.main();
    (std::mem::discriminant(main), if let Drawable::Histogram(histogram) = main { histogram.dimensions } else { 1 })
}

impl Tools {
    pub fn parse(text: &str) -> Result<Self> {
        let tools: Self = serde_json::from_str(if text.is_empty() { "{}" } else { text }).map_err(|error| {
            Error::request(format!("The edits, the fit and the operations in this link cannot be read: {error}."))
        })?;
        if tools.steps.len() > MOST_STEPS {
            return Err(Error::request(format!("A link can have at most {MOST_STEPS} operations.")));
        }
        Ok(tools)
    }

    /// Gives the object to paint, and its option.
    pub fn apply(&self, subject: &Subject, common: &Common, notices: &mut Vec<String>) -> Result<(Drawable, String)> {
        let (mut object, mut query) = (subject.object.clone(), subject.query.as_ref());
        for step in &self.steps {
            let histogram = query.map(|(_, outcome)| Drawable::Histogram(outcome.histogram.clone().into()));
            if let Some(made) = step.apply(histogram.as_ref().unwrap_or(&object), subject, notices)? {
                (object, query) = (made, None);
            }
        }
        let is_other_kind = query.is_none() && family(&object) != family(&subject.object);
        let option = if is_other_kind { pad_words(&subject.option) } else { subject.option.clone() };

        let names = self
            .edits
            .values()
            .filter_map(|changes| if let Value::Text(name) = changes.get("object")? { Some(name) } else { None });
        let others: BTreeMap<_, _> =
            names.filter_map(|name| Some((name.clone(), subject.neighbour(name).ok()?))).collect();
        if let Some(fit) = self.fit.as_ref().filter(|fit| fit.done) {
            let reshaped = Original { object: &object, option: "", others: &others }.reshaped(&self.edits);
            let (data, rows) = match (query.filter(|_| reshaped.is_none()), fit.method == "unbinned") {
                (Some((plan, _)), true) => queried(plan, &fit.model, true, common)?,
                (None, true) => {
                    return Err(Error::request("An unbinned fit is of the rows of a query, before any operation."));
                }
                (Some((_, outcome)), false) => operand(outcome.clone(), &fit.model, false),
                (None, false) => (reshaped.unwrap_or(object), None),
            };
            let extras =
                Extras { components: fit.components, pulls: fit.pulls, band: fit.band.then_some(0.95), preview: false };
            let (outcome, picture) = fit_with(&data, rows, &fit.model, &fit.settings()?, extras)?;
            notices.extend((!outcome.converged).then(|| format!("The fit of {} has not converged.", fit.model)));
            notices.extend(outcome.notices);
            object = picture;
        } else if self.fit.is_some() {
            notices.push("Left out: a fit that had not been run.".into());
        }
        if self.edits.is_empty() {
            return Ok((object, option));
        }
        let edited = Original { object: &object, option: &option, others: &others }.edited(&self.edits, "");
        notices.extend(edited.notices);
        Ok((edited.canvas, String::new()))
    }
}
