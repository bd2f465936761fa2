//! The operations of a link, whose fields are texts as they were typed. `web/js/tools/steps.ts` reads them likewise.

use std::collections::BTreeMap;

use rootscope_engine::{Calculated, Calculation, ModelSource, Operation, Packed, calculate};
use rootscope_fit::Settings;
use rootscope_model::{Drawable, Rebinning, Spread};
use rootscope_native::{Error, Result};
use serde::Deserialize;

use super::pane::Subject;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Step {
    name: String,
    fields: BTreeMap<String, String>,
}

/// It may have a decimal comma, unless that could be one of thousands.
fn number(text: &str) -> Result<f64> {
    let is_decimal = text.split_once(',').is_some_and(|(_, after)| after.len() != 3);
    let plain = text.trim().replace('−', "-").replacen(',', ".", is_decimal.into());
    plain
        .parse()
        .ok()
        .filter(|value: &f64| !value.is_nan())
        .ok_or_else(|| Error::request(format!("\"{text}\" is not a number.")))
}

fn whole(text: &str) -> Result<usize> {
    let value = Some(number(text)?).filter(|value| value.fract() == 0.0 && (0.0..2e9).contains(value));
    Ok(value.ok_or_else(|| Error::request(format!("\"{text}\" is not a whole number.")))? as usize)
}

fn words(text: &str) -> Vec<&str> {
    text.split(|letter: char| letter.is_whitespace() || ",;=:[]".contains(letter))
        .filter(|word| !word.is_empty())
        .collect()
}

fn axis(name: &str) -> Result<usize> {
    ["x", "y", "z"].iter().position(|own| *own == name).map_or_else(|| whole(name), Ok)
}

fn axes(text: &str) -> Result<Vec<usize>> {
    words(&text.replace('x', " x ").replace('y', " y ").replace('z', " z ")).into_iter().map(axis).collect()
}

/// From text like `x -1 2, y 0 5`.
fn ranges(text: &str) -> Result<Vec<(usize, [f64; 2])>> {
    let range = |words: &[&str]| match words {
        [name, low, high] => Ok((axis(name)?, [number(low)?, number(high)?])),
        _ => Err(Error::request("A range is its axis and its two ends: x -1 2, y 0 5.")),
    };
    words(text).chunks(3).map(range).collect()
}

fn rebinning(text: &str) -> Result<Rebinning> {
    Ok(match words(text)[..] {
        [] => Rebinning::Groups(1),
        [group] => Rebinning::Groups(whole(group)?),
        ref edges => Rebinning::Edges(edges.iter().copied().map(number).collect::<Result<_>>()?),
    })
}

impl Step {
    fn text<'a>(&'a self, field: &str, usual: &'a str) -> &'a str {
        self.fields.get(field).map_or(usual, String::as_str)
    }

    /// Gives nothing for one that only measures.
    fn operation(&self, subject: &Subject) -> Result<Option<Operation>> {
        let is_ticked = |field| !self.text(field, "").is_empty();
        let (factor, within) = (|| number(self.text("factor", "1")), || ranges(self.text("ranges", "")));
        let other = || subject.neighbour(self.text("other", "")).map(Packed);
        Ok(Some(match &*self.name {
            "rebin" => {
                let texts = [self.text("x", "2"), self.text("y", ""), self.text("z", "")];
                let given = texts.iter().rposition(|text| !words(text).is_empty()).map_or(0, |last| last + 1);
                Operation::Rebin(texts[..given].iter().copied().map(rebinning).collect::<Result<_>>()?)
            }
            "scale" => Operation::Scale(factor()?, is_ticked("width")),
            "normalize" => Operation::Normalize(number(self.text("total", "1"))?, is_ticked("width")),
            "cumulative" => Operation::Cumulative(!is_ticked("backward")),
            "smooth" => Operation::Smooth(whole(self.text("passes", "1"))?),
            "add" => Operation::Add(other()?, factor()?),
            "subtract" => Operation::Add(other()?, -factor()?),
            "multiply" => Operation::Multiply(other()?),
            "divide" => Operation::Divide(other()?, is_ticked("binomial")),
            "ratioPlot" => Operation::RatioPlot(other()?),
            "efficiency" => {
                let interval = serde_json::from_value(self.text("interval", "clopper-pearson").into());
                let interval = interval.map_err(|error| Error::request(format!("{error}.")))?;
                Operation::Efficiency(other()?, interval, Some(number(self.text("level", "0.682689"))?))
            }
            "project" => Operation::Project(axes(self.text("axes", "x"))?, within()?),
            "profile" => {
                let spread = if is_ticked("spread") { Spread::StandardDeviation } else { Spread::ErrorOfMean };
                Operation::Profile(axes(self.text("axes", "x"))?, within()?, spread)
            }
            "fitSlices" => {
                let settings = Settings { option: self.text("option", "").into(), ..Settings::default() };
                Operation::FitSlices(
                    axis(self.text("axis", "y"))?,
                    ModelSource::Text(self.text("model", "gaus").into()),
                    settings,
                    0.0,
                )
            }
            "integral" | "quantiles" | "kolmogorovTest" | "chi2Test" => return Ok(None),
            _ => return Err(Error::request("This version of Rootscope has no such operation.")),
        }))
    }

    /// Gives the next object, unless it stays the same.
    pub fn apply(&self, object: &Drawable, subject: &Subject, notices: &mut Vec<String>) -> Result<Option<Drawable>> {
        let mut work = || {
            let Some(operation) = self.operation(subject)? else {
                notices.push(format!(
                    "Left out: the reading of the operation {}, which is not part of the picture.",
                    self.name
                ));
                return Ok(None);
            };
            match pollster::block_on(calculate(Calculation::Operate(Packed(object.clone()), operation), &|| None))? {
                Calculated::Object(made) => Ok(Some(made.into_drawable())),
                Calculated::Slices { mut histograms, failed } => {
                    notices.extend(
                        (failed > 0).then(|| format!("Left empty, since their fits failed: {failed} of the slices.")),
                    );
                    let (chi2, parameter) = (histograms.pop(), self.text("parameter", "1"));
                    let chosen = if parameter == "chi2" { chi2 } else { histograms.into_iter().nth(whole(parameter)?) };
                    let chosen =
                        chosen.ok_or_else(|| Error::request(format!("The model has no parameter {parameter}.")))?;
                    Ok(Some(chosen.into_drawable()))
                }
                _ => Result::Ok(None),
            }
        };
        work().map_err(|error| Error { message: format!("The link's operation {} fails: {error}", self.name), ..error })
    }
}
