//! Finds a minimum: first by the quickest way, and then by others until one ends at a point that proves to be one.

mod gauss_newton;
mod simplex;
mod variable_metric;

use nalgebra::DVector;
use serde::Deserialize;

use crate::curvature::Curvature;
use crate::objective::{Local, Objective};

/// A search ends when it expects to gain less than this share of the rise that makes one standard deviation.
const AIM: f64 = 1e-9;
/// Further ways are tried until they have taken about this many evaluations of a point.
const MOST_WORK: usize = 100_000_000;
const RESTARTS: usize = 24;

/// The way to try first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Minimiser {
    #[default]
    #[serde(alias = "fumili")]
    GaussNewton,
    #[serde(alias = "migrad")]
    VariableMetric,
    Simplex,
}

/// What is made least: the objective of a fit, or a function of the user's.
pub(crate) trait Goal: Copy {
    async fn value(&self, parameters: &[f64]) -> f64;

    async fn local(&self, parameters: &[f64], free: &[usize]) -> Local;

    /// With an empty triangle.
    async fn sloped(&self, parameters: &[f64], free: &[usize]) -> Local;

    /// The rise that makes one standard deviation, with so many free parameters.
    fn unit(&self, value: f64, free: usize) -> f64;

    /// Gains below this are lost in rounding.
    fn noise(&self) -> f64;

    /// Whether the model is linear in these parameters together.
    fn is_linear_in(&self, parameters: &[usize]) -> bool;

    fn is_sum_of_squares(&self) -> bool;

    /// Whether the gradient is exact, and not found by differences.
    fn is_exact(&self) -> bool;

    /// Whether its triangle is that of a model of the data, which holds well away from where it was taken.
    fn sees_far(&self) -> bool;

    fn evaluations(&self) -> usize;

    /// What an evaluation costs, in evaluations of a formula at one point.
    fn cost(&self, free: usize) -> usize;
}

#[derive(Clone)]
pub(crate) struct Search<'a, G = Objective<'a>> {
    pub objective: G,
    pub free: Vec<usize>,
    /// Of every parameter.
    pub limits: &'a [[f64; 2]],
    pub most_steps: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct Spot {
    pub parameters: Vec<f64>,
    pub value: f64,
}

/// Where a search ended, and what the objective is like there.
pub(crate) struct Minimum {
    pub spot: Spot,
    pub curvature: Curvature,
}

impl<G: Goal> Search<'_, G> {
    /// The rise of the objective that makes one standard deviation.
    pub fn unit(&self, value: f64) -> f64 {
        self.objective.unit(value, self.free.len())
    }

    pub fn noise(&self) -> f64 {
        self.objective.noise()
    }

    pub fn moved(&self, parameters: &[f64], step: &DVector<f64>) -> Vec<f64> {
        let mut moved = parameters.to_vec();
        for (&parameter, step) in self.free.iter().zip(step) {
            moved[parameter] = (moved[parameter] + step).clamp(self.limits[parameter][0], self.limits[parameter][1]);
        }
        moved
    }

    fn step_between(&self, from: &[f64], to: &[f64]) -> DVector<f64> {
        DVector::from_iterator(self.free.len(), self.free.iter().map(|&parameter| to[parameter] - from[parameter]))
    }

    /// Whether the free parameter at `place` is at the limit that `heading` points to.
    fn is_blocked(&self, parameters: &[f64], place: usize, heading: f64) -> bool {
        let (value, [low, high]) = (parameters[self.free[place]], self.limits[self.free[place]]);
        value <= low && heading < 0.0 || value >= high && heading > 0.0
    }

    /// The places of the free parameters that no limit holds back.
    pub fn unblocked(&self, parameters: &[f64], local: &Local) -> Vec<usize> {
        (0..self.free.len()).filter(|&place| !self.is_blocked(parameters, place, -local.gradient[place])).collect()
    }

    /// As many of the free parameters as the model is linear in together, the `preferred` ones first.
    pub fn linear_parameters(&self, preferred: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut candidates = self.free.clone();
        if self.objective.is_linear_in(&candidates) {
            return candidates;
        }
        candidates.sort_by_key(|&parameter| !preferred(parameter));
        candidates.into_iter().fold(Vec::new(), |mut linear, parameter| {
            linear.push(parameter);
            linear.truncate(linear.len() - usize::from(!self.objective.is_linear_in(&linear)));
            linear
        })
    }

    /// Whether the objective is a plain sum of squares that is linear in all free parameters.
    pub fn is_linear(&self) -> bool {
        self.objective.is_sum_of_squares() && self.objective.is_linear_in(&self.free)
    }

    /// One undamped step in some of the parameters. For linear ones, that is their solution.
    pub async fn solve(&self, parameters: &[f64], which: &[usize]) -> Vec<f64> {
        let step = self.objective.local(parameters, which).await.triangle.solve();
        step.map_or(parameters.to_vec(), |step| Self { free: which.into(), ..self.clone() }.moved(parameters, &step))
    }

    /// The nearest minimum, without proof.
    pub async fn descend(&self, start: &[f64]) -> Spot {
        match gauss_newton::minimise(self, start, &[]).await {
            (spot, true) => spot,
            (spot, false) => variable_metric::minimise(self, &spot.parameters).await,
        }
    }

    /// As [`Self::descend`], with these linear parameters solved for at every step.
    pub async fn project(&self, start: &[f64], linear: &[usize]) -> Spot {
        gauss_newton::minimise(self, start, linear).await.0
    }

    pub async fn examined(&self, spot: Spot) -> Minimum {
        Minimum { curvature: Curvature::at(self, &spot.parameters).await, spot }
    }

    /// With `goes_on`, every way is tried, in case one finds a lower minimum.
    pub async fn minimum(&self, start: &[f64], first: Minimiser, goes_on: bool) -> Minimum {
        let spot = match first {
            Minimiser::GaussNewton if self.is_linear() => {
                // The second step mends the rounding of the first.
                let solved = self.solve(&self.solve(start, &self.free).await, &self.free).await;
                self.descend(&solved).await
            }
            Minimiser::GaussNewton => self.descend(start).await,
            Minimiser::VariableMetric => variable_metric::minimise(self, start).await,
            Minimiser::Simplex => simplex::minimise(self, start).await,
        };
        let mut best = self.examined(spot).await;
        let last = self.objective.evaluations() + MOST_WORK / self.objective.cost(self.free.len());
        let (linear, mut random) = (self.linear_parameters(|_| false), fastrand::Rng::with_seed(1));
        for attempt in 0..4 + RESTARTS {
            let is_settled =
                best.curvature.is_minimum() && !goes_on || self.is_linear() && first == Minimiser::GaussNewton;
            if is_settled || self.objective.evaluations() > last {
                break;
            }
            let near = match attempt {
                0 => self.project(start, &linear).await,
                1 => variable_metric::minimise(self, start).await,
                2 => simplex::minimise(self, start).await,
                3 => simplex::minimise(self, &best.spot.parameters).await,
                _ => {
                    let (from, reach) =
                        (if attempt % 2 == 0 { start } else { &best.spot.parameters }, attempt as f64 / 8.0);
                    let mut shift = |value: f64| match value {
                        0.0 => reach * (random.f64() - 0.5),
                        _ => value * ((reach * (2.0 * random.f64() - 1.0)).exp() - 1.0),
                    };
                    let step = DVector::from_iterator(self.free.len(), self.free.iter().map(|&at| shift(from[at])));
                    Self { most_steps: 100, ..self.clone() }.project(&self.moved(from, &step), &linear).await
                }
            };
            let spot = self.descend(&near.parameters).await;
            // A proven minimum gives way only to a lower one, and a point that is in doubt to any that is as low.
            let (gain, slack) = (best.spot.value - spot.value, 1e-3 * self.unit(spot.value) + self.noise());
            if gain > slack || gain > -slack && !best.curvature.is_minimum() {
                let found = self.examined(spot).await;
                if found.curvature.is_minimum() || gain > slack && !best.curvature.is_minimum() {
                    best = found;
                }
            }
        }
        best
    }
}
