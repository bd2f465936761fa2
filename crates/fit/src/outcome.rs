//! The result of a fit, with all that its reader should be warned of.

use rootscope_math::chi2_probability;
use serde::{Deserialize, Serialize};

use crate::data::Statistic;
use crate::minimise::Minimum;
use crate::profile::Crossing;
use crate::{Problem, short};

/// A number that is not known is NaN.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Outcome {
    /// The values are at a minimum, and the data determines all of them.
    pub converged: bool,
    pub names: Vec<String>,
    pub values: Vec<f64>,
    pub errors: Vec<f64>,
    /// With the option E: the way down, which is negative, and the way up.
    pub minos: Option<Vec<[f64; 2]>>,
    pub covariance: Vec<Vec<f64>>,
    pub fixed: Vec<bool>,
    pub at_limit: Vec<bool>,
    /// Of a binned likelihood, -2 ln of its ratio to the best that any model could have.
    pub chi2: f64,
    pub ndf: usize,
    pub probability: f64,
    /// The least value of the objective: the chi-square, or -2 ln L less a constant.
    pub minimum: f64,
    /// The estimated distance to the minimum, where one standard deviation is 1.
    pub edm: f64,
    pub evaluations: usize,
    /// For each axis.
    pub range: Vec<[f64; 2]>,
    pub notices: Vec<String>,
}

impl Outcome {
    /// How well the other free parameters together can stand in for one, from 0 to 1.
    pub fn global_correlation(&self, parameter: usize) -> f64 {
        let free: Vec<_> = (0..self.fixed.len()).filter(|&at| !self.fixed[at]).collect();
        let Some(place) = free.iter().position(|&at| at == parameter) else { return 0.0 };
        let entry = |a: usize, b: usize| self.covariance[a][b] / (self.errors[a] * self.errors[b]);
        let correlations = nalgebra::DMatrix::from_fn(free.len(), free.len(), |a, b| entry(free[a], free[b]));
        correlations
            .cholesky()
            .map_or(f64::NAN, |factor| (1.0 - factor.inverse()[(place, place)].recip()).max(0.0).sqrt())
    }

    pub(crate) fn new(problem: &Problem, best: &Minimum, crossings: Option<Vec<[Crossing; 2]>>) -> Self {
        let (Problem { model, data, free, .. }, Minimum { spot, curvature }) = (problem, best);
        let (count, ndf) = (model.names.len(), data.len() - free.len());
        let place = |parameter: usize| free.iter().position(|&free| free == parameter);
        let entry = |a: usize, b: usize| place(a).zip(place(b)).map_or(0.0, |places| curvature.covariance[places]);
        let mut covariance: Vec<Vec<_>> = (0..count).map(|a| (0..count).map(|b| entry(a, b)).collect()).collect();
        let mut notices = [faults(problem, best), problem.notices.clone()].concat();
        if data.takes_errors_from_scatter() && ndf == 0 {
            notices.push("The points have no errors, and there are none to spare, so the errors are unknown.".into());
            covariance.iter_mut().flatten().filter(|entry| **entry != 0.0).for_each(|entry| *entry = f64::NAN);
        }
        let errors: Vec<_> = (0..count).map(|at| covariance[at][at].sqrt()).collect();
        if problem.options.minos && problem.is_reweighed() {
            notices.push("There are no Minos errors for weighted counts.".into());
        }
        let minos = crossings.map(|crossings| {
            let mut length = |at: usize, side: usize| {
                let (name, word) = (&model.names[at], ["lower", "upper"][side]);
                match place(at).map(|place| &crossings[place][side]) {
                    None => 0.0,
                    Some(Crossing::At(share)) => share * errors[at],
                    Some(Crossing::Limit(share)) => {
                        notices.push(format!("The {word} Minos error of {name} ends at its limit."));
                        share * errors[at]
                    }
                    Some(Crossing::Never) => {
                        notices
                            .push(format!("{name} has no {word} Minos error: the objective does not rise far enough."));
                        f64::NAN
                    }
                }
            };
            (0..count).map(|at| [-length(at, 0), length(at, 1)]).collect()
        });
        let chi2 = if data.statistic == Statistic::Unbinned { f64::NAN } else { spot.value };
        let has_probability =
            ndf > 0 && chi2.is_finite() && data.statistic != Statistic::Squares && !problem.is_reweighed();
        Self {
            converged: curvature.is_minimum(),
            names: model.names.clone(),
            values: spot.parameters.clone(),
            errors,
            minos,
            covariance,
            fixed: (0..count).map(|at| place(at).is_none()).collect(),
            at_limit: (0..count).map(|at| is_at_limit(problem, best, at)).collect(),
            chi2,
            ndf,
            probability: if has_probability { chi2_probability(chi2.max(0.0), ndf as f64) } else { f64::NAN },
            minimum: spot.value,
            edm: curvature.distance,
            evaluations: problem.evaluations.get(),
            range: data.range.clone(),
            notices,
        }
    }
}

fn is_at_limit(problem: &Problem, Minimum { spot, curvature }: &Minimum, parameter: usize) -> bool {
    problem.free.iter().position(|&free| free == parameter).is_some_and(|place| {
        let near = 1e-3 * curvature.covariance[(place, place)].sqrt();
        problem.limits[parameter].iter().any(|limit| (limit - spot.parameters[parameter]).abs() <= near.max(0.0))
    })
}

fn faults(problem: &Problem, best: &Minimum) -> Vec<String> {
    let (Problem { model, data, free, .. }, Minimum { spot, curvature }) = (problem, best);
    let mut faults = Vec::new();
    if !curvature.is_near() {
        faults.push("The fit has not converged: it found no minimum. Try other starting values, or limits.".into());
    }
    if !curvature.undetermined.is_empty() {
        let names: Vec<_> = curvature.undetermined.iter().map(|&place| &*model.names[free[place]]).collect();
        let advice = "Fix a parameter, or try other starting values";
        faults.push(format!(
            "The covariance is not positive definite: the data does not determine {}. {advice}.",
            names.join(", ")
        ));
    } else if !curvature.is_positive {
        faults.push("The covariance is not positive definite, so there are no errors.".into());
    }
    for at in (0..model.names.len()).filter(|&at| is_at_limit(problem, best, at)) {
        let (name, value) = (&model.names[at], short(spot.parameters[at]));
        faults.push(format!(
            "{name} sits at its limit of {value}. Its error is one-sided, and the others take it as fixed."
        ));
    }
    if !matches!(data.statistic, Statistic::ChiSquare | Statistic::Squares) {
        let expected = problem.search().objective.expected(&spot.parameters);
        let is_impossible = |at: &usize| expected[*at] < 0.0 || expected[*at] < 1e-280 && data.y.get(*at) != Some(&0.0);
        if let count @ 1.. = (0..data.len()).filter(is_impossible).count() {
            faults.push(format!(
                "The model is negative or vanishes at {count} of the points, so the likelihood is not sound."
            ));
        }
    }
    if model.formula().is_some_and(|formula| formula.bind(&spot.parameters, &[]).is_rough()) {
        faults.push(
            "A part of the model is too narrow or too abrupt for its integral to be exact. Narrow the range.".into(),
        );
    }
    faults
}
