//! Functions, fits and minimisers.

mod calculus;
mod commands;
mod composites;
mod curve;
mod drawing;
mod driver;
mod factory;
mod fit_data;
mod fitter;
mod fitting;
mod formula;
mod likelihoods;
mod minimizer;
mod minuit;
mod parameters;
mod report;
mod results;
mod sampling;
mod slices;
mod splines;
mod text;

use std::rc::Rc;

use curve::{Curve, Source};
pub(crate) use driver::Driver;
use formula::Func;
use rootscope_model::{Body, Function};

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &formula::FORMULA,
    &formula::TF1,
    &formula::TF2,
    &formula::TF3,
    &formula::ROOT,
    &parameters::SHARED,
    &parameters::TF1,
    &calculus::TF1,
    &calculus::TF2,
    &calculus::TF3,
    &sampling::TF1,
    &sampling::TF2,
    &sampling::TF3,
    &sampling::HISTOGRAM,
    &drawing::TF1,
    &drawing::TF2,
    &composites::SUM,
    &composites::CONVOLUTION,
    &splines::SPLINE,
    &splines::SPLINES,
    &fitting::FIT,
    &slices::SLICES,
    &likelihoods::TREE,
    &likelihoods::EFFICIENCY,
    &results::RESULT,
    &results::NAMED_RESULT,
    &results::POINTER,
    &minuit::MINUIT,
    &minuit::VIRTUAL_FITTER,
    &minuit::SHARED,
    &minuit::GLOBALS,
    &factory::FUNCTION,
    &factory::FUNCTOR,
    &factory::ALIASES,
    &factory::MINIMIZER,
    &factory::FACTORY,
    &factory::OPTIONS,
    &fitter::FITTER,
    &fitter::CONFIG,
    &fitter::MINIMIZER_OPTIONS,
    &fitter::SETTINGS,
    &fit_data::OPTIONS,
    &fit_data::RANGE,
    &fit_data::DATA,
    &fit_data::WRAPPED,
    &fit_data::OBJECTIVES,
    &fit_data::FILLING,
    &fitter::TF1,
    &fitter::INTEGRATOR,
];

/// The value of a TF1, TF2 or TF3 at each point, given a column for each variable.
pub(crate) fn values(c: &mut Machine, function: Ref, columns: &[&[f64]]) -> Result<Vec<f64>> {
    Curve::of(c, function)?.values(c, columns)
}

/// As `gROOT->GetFunction`, which also knows "gaus" and the other standard ones.
pub(crate) fn named(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    let list = collections::global_list(c, "Functions")?;
    if let Some(known) = collections::find(c, list, name)? {
        return Ok(Some(known));
    }
    let text = name.replace("chebyshev", "cheb");
    let Some(shape) = text::shape(&text) else { return Ok(None) };
    let mut function = Func::of_text(c, name, &text, &vec![[-1.0, 1.0]; shape.dimensions().max(1)])?;
    for (value, name) in function.values.iter_mut().zip(&function.names) {
        *value = f64::from(!["Mean", "MPV", "MeanX", "MeanY", "MeanZ", "Rho"].contains(&&**name));
    }
    let object = function.make(c)?;
    formula::enlist(c, object, name)?;
    Ok(Some(object))
}

pub(super) fn revive(c: &mut Machine, class: &str, function: Function) -> Result<Ref> {
    if matches!(function.body, Body::Spline(_)) {
        return c.make(if class == "TSpline5" { class } else { "TSpline3" }, splines::Spline(function));
    }
    let (name, is_hidden) = (function.name.clone(), function.hidden);
    let object = Func::stored(c, function)?.make(c)?;
    c.set_bits(object, if is_hidden { drawing::NOT_DRAWN } else { 0 })?;
    formula::enlist(c, object, &name)?;
    Ok(object)
}

/// The points at the ends of so many equal steps.
fn evenly([low, high]: [f64; 2], steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |step| if step == steps { high } else { low + (high - low) / steps as f64 * step as f64 })
}

/// A column for each axis, with all combinations of their points. x runs fastest.
fn lattice(axes: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let (total, mut stride) = (axes.iter().map(Vec::len).product::<usize>(), 1);
    let column = |points: &Vec<f64>| {
        let own = stride;
        stride *= points.len();
        (0..total).map(|at| points[at / own % points.len()]).collect()
    };
    axes.iter().map(column).collect()
}

fn slices(columns: &[Vec<f64>]) -> Vec<&[f64]> {
    columns.iter().map(Vec::as_slice).collect()
}
