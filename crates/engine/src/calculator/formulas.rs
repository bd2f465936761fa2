//! The values of a formula, and its calculus.

use rootscope_math::{integral, lowest, roots};
use rootscope_model::Drawable;
use serde::Deserialize;

use super::{Calculated, ModelSource, refuse};
use crate::{Error, Floats};

#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct Formula {
    model: ModelSource,
    /// Each by its name, or by its number as text.
    parameters: Vec<(String, f64)>,
    /// For each variable; empty if none was given.
    range: Vec<[f64; 2]>,
}

/// A range that is left out is the formula's own.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Task {
    Names,
    Describe,
    /// With a column for each coordinate.
    Values(Vec<Floats>),
    /// At some x, and of some order.
    Derivative(f64, i32),
    Integral(Option<[f64; 2]>),
    /// With 1 for the minimum and -1 for the maximum.
    Extremum(Option<[f64; 2]>, f64),
    /// With the value that is looked for.
    Roots(Option<[f64; 2]>, f64),
    Picture,
}

pub(super) fn serve(formula: &Formula, task: Task) -> Result<Calculated, Error> {
    let (mut model, stored) = formula.model.compile()?;
    if task == Task::Names {
        return Ok(Calculated::Names(model.names));
    }
    let mut given = vec![None; model.names.len()];
    given
        .iter_mut()
        .zip(stored.iter().flat_map(|function| &function.parameters))
        .for_each(|(slot, own)| *slot = Some(own.value));
    for (key, value) in &formula.parameters {
        // As in ROOT, an array may be longer than the formula needs.
        match model.names.iter().position(|name| name == key).or(key.parse().ok()) {
            Some(at) => given.get_mut(at).into_iter().for_each(|slot| *slot = Some(*value)),
            None => return refuse(format!("The formula has no parameter {key}")),
        }
    }
    let Some(values) = given.iter().copied().collect::<Option<Vec<_>>>() else {
        return refuse(format!("The formula needs a value for each of its parameters: {}", model.names.join(", ")));
    };
    let domain =
        stored.filter(|_| formula.range.is_empty()).map(|function| function.domain.iter().map(|&(range, _)| range));
    let own: Vec<_> = domain.map_or(formula.range.clone(), Iterator::collect);
    let finite = |range: Option<[f64; 2]>| match range.or(own.first().copied()) {
        Some([low, high]) if low < high && (high - low).is_finite() => Ok([low, high]),
        _ => refuse("This needs a range: two finite numbers, the lower one first"),
    };
    if model.needs_range() {
        model.range = finite(None)?;
    }
    let mut bound = model.bind(&values, &[]);
    if bound.is_rough() {
        return refuse("A part of the formula is too narrow or too abrupt for its integral over this range");
    }
    Ok(match task {
        Task::Names | Task::Describe => {
            Calculated::Formula { dimensions: model.dimensions(), names: model.names.clone(), parameters: values }
        }
        Task::Values(columns) if columns.len() < model.dimensions() => {
            return refuse(format!("The formula has {} variables, so each point needs as many", model.dimensions()));
        }
        Task::Values(columns) => {
            Calculated::Numbers(Floats(bound.values(&columns.iter().map(|column| &column.0[..]).collect::<Vec<_>>())))
        }
        Task::Picture if model.dimensions() > own.len().min(2) => {
            return refuse("To be drawn, a formula needs one or two variables, and a range for each");
        }
        Task::Picture => {
            let ranges = (0..model.dimensions().max(1))
                .map(|axis| finite(own.get(axis).copied()))
                .collect::<Result<Vec<_>, _>>()?;
            Calculated::Object(Drawable::Function(rootscope_fit::curve(&model, &values, &ranges).into()).into())
        }
        _ if model.dimensions() > 1 => {
            return refuse("Integrals, derivatives, extrema and roots are of functions of x alone");
        }
        Task::Derivative(x, order @ 1..=3) if order < 3 || !model.needs_range() => {
            Calculated::Number(model.derivative(&values, x, order))
        }
        Task::Derivative(..) => {
            return refuse("A derivative is of the first, second or third order; of NSUM and CONV, not the third");
        }
        Task::Integral(range) => {
            let ends = range.filter(|ends| ends.iter().all(|end| !end.is_nan())).map_or_else(|| finite(range), Ok)?;
            match integral(&mut |xs| bound.values(&[xs]), ends) {
                Some(value) if value.is_finite() => Calculated::Number(value),
                _ => {
                    return refuse(
                        "The integral does not converge, or the formula is not a number somewhere in its range",
                    );
                }
            }
        }
        Task::Extremum(range, sign) => {
            match lowest(&mut |xs| bound.values(&[xs]).iter().map(|y| sign * y).collect(), finite(range)?) {
                Some([x, y]) => Calculated::Numbers(Floats(vec![x, sign * y])),
                None => return refuse("The formula is not a number anywhere in the range"),
            }
        }
        Task::Roots(range, level) => Calculated::Numbers(Floats(roots(
            &mut |xs| bound.values(&[xs]).iter().map(|y| y - level).collect(),
            finite(range)?,
        ))),
    })
}
