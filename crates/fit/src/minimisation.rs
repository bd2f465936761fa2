//! Minimises a function of the user's, and finds the errors there, as Minuit's commands do.

use std::cell::{Cell, RefCell};

use nalgebra::DMatrix;

use crate::minimise::{Goal, Minimiser, Minimum, Search, Spot};
use crate::profile::{Crossing, Profiler};
use crate::user_function::UserFunction;
use crate::{Error, Outcome, Pulse, refuse, short};

/// The second derivatives take a call for each pair.
const MOST_FREE: usize = 500;

#[derive(Debug, Clone, PartialEq)]
pub struct Variable {
    pub name: String,
    pub value: f64,
    /// About how uncertain the value is.
    pub step: f64,
    /// Either end may be infinite.
    pub limits: [f64; 2],
    pub fixed: bool,
}

pub struct Minimisation<'a> {
    function: &'a dyn Fn(&[f64]) -> f64,
    variables: &'a [Variable],
    up: f64,
    limits: Vec<[f64; 2]>,
    steps: Vec<(f64, Cell<f64>)>,
    evaluations: Cell<usize>,
    pulse: Pulse<'a>,
}

impl<'a> Minimisation<'a> {
    /// `up` is the rise that makes one standard deviation: 1 for a chi-square, and 0.5 for -ln L.
    pub fn new(
        function: &'a dyn Fn(&[f64]) -> f64,
        variables: &'a [Variable],
        up: f64,
        pulse: Pulse<'a>,
    ) -> Result<Self, Error> {
        if !(up > 0.0 && up.is_finite()) {
            return refuse("The error definition must be a positive number");
        }
        if variables.iter().filter(|variable| !variable.fixed).count() > MOST_FREE {
            return refuse(format!("At most {MOST_FREE} parameters can be free"));
        }
        for Variable { name, value, limits: [low, high], fixed, .. } in variables {
            if !value.is_finite() {
                return refuse(format!("The start of {name} is not a finite number"));
            } else if !fixed && low.partial_cmp(high) != Some(std::cmp::Ordering::Less) {
                return refuse(format!("The lower limit of {name} must be below its upper one"));
            }
        }
        let step = |variable: &Variable| {
            let step = if variable.step.is_normal() { variable.step.abs() } else { 0.1 };
            (step, Cell::new(1e-3 * step))
        };
        let (limits, steps) = variables.iter().map(|variable| (variable.limits, step(variable))).unzip();
        Ok(Self { function, variables, up, limits, steps, evaluations: Cell::new(0), pulse })
    }

    fn search(&self) -> Search<'_, UserFunction<'_>> {
        let Self { function, up, limits, steps, evaluations, pulse, .. } = self;
        let objective = UserFunction { function: *function, up: *up, limits, steps, evaluations, pulse: *pulse };
        let free = (0..self.variables.len()).filter(|&at| !self.variables[at].fixed).collect();
        Search { objective, free, limits, most_steps: 1000 }
    }

    async fn start(&self) -> Result<Spot, Error> {
        let within = |own: &Variable| if own.fixed { own.value } else { own.value.clamp(own.limits[0], own.limits[1]) };
        let parameters: Vec<_> = self.variables.iter().map(within).collect();
        match self.search().objective.value(&parameters).await {
            f64::INFINITY => refuse("The function is not a finite number at the starting values"),
            value => Ok(Spot { parameters, value }),
        }
    }

    /// With `goes_on`, it also looks for a lower minimum than the nearest.
    pub async fn minimum(&self, first: Minimiser, goes_on: bool) -> Result<Outcome, Error> {
        Ok(self.outcome(&self.search().minimum(&self.start().await?.parameters, first, goes_on).await))
    }

    /// The errors from the second derivatives at the variables' values.
    pub async fn hesse(&self) -> Result<Outcome, Error> {
        Ok(self.outcome(&self.search().examined(self.start().await?).await))
    }

    fn outcome(&self, Minimum { spot, curvature }: &Minimum) -> Outcome {
        let (free, count) = (self.search().free, self.variables.len());
        let place = |parameter: usize| free.iter().position(|&free| free == parameter);
        let entry = |a: usize, b: usize| place(a).zip(place(b)).map_or(0.0, |places| curvature.covariance[places]);
        let at_limit: Vec<_> =
            (0..count).map(|at| curvature.at_limit.iter().any(|&(own, _)| place(at) == Some(own))).collect();
        let mut notices = Vec::new();
        if !curvature.is_near() {
            notices.push("The values are not at a minimum.".into());
        }
        if !curvature.undetermined.is_empty() {
            let names: Vec<_> = curvature.undetermined.iter().map(|&at| &*self.variables[free[at]].name).collect();
            notices.push(format!("The function does not determine {}.", names.join(", ")));
        } else if !curvature.is_positive {
            notices.push("The covariance is not positive definite, so there are no errors.".into());
        }
        for at in (0..count).filter(|&at| at_limit[at]) {
            let (name, value) = (&self.variables[at].name, short(spot.parameters[at]));
            notices.push(format!("{name} sits at its limit of {value}. The other errors take it as fixed."));
        }
        Outcome {
            converged: curvature.is_minimum(),
            names: self.variables.iter().map(|variable| variable.name.clone()).collect(),
            values: spot.parameters.clone(),
            errors: (0..count).map(|at| entry(at, at).sqrt()).collect(),
            covariance: (0..count).map(|a| (0..count).map(|b| entry(a, b)).collect()).collect(),
            fixed: self.variables.iter().map(|variable| variable.fixed).collect(),
            at_limit,
            chi2: f64::NAN,
            probability: f64::NAN,
            minimum: spot.value * self.up,
            edm: curvature.distance * self.up,
            evaluations: self.evaluations.get(),
            notices,
            ..Outcome::default()
        }
    }

    /// The minimum near the variables' values, its covariance, and the places of some parameters among the free ones.
    async fn settled(&self, which: &[usize]) -> Result<(Spot, DMatrix<f64>, Vec<usize>), Error> {
        let search = self.search();
        let places = which.iter().map(|parameter| search.free.iter().position(|free| free == parameter));
        let Some(places) = places.collect() else { return refuse("Only a free parameter has errors and contours") };
        let best = search.examined(search.descend(&self.start().await?.parameters).await).await;
        match best.curvature.is_minimum() {
            true => Ok((best.spot, best.curvature.covariance, places)),
            false => refuse("Minos errors and contours need a minimum that determines all free parameters"),
        }
    }

    /// For each of these parameters, the way down and the way up. It is NaN where the function does not rise enough.
    pub async fn minos(&self, which: &[usize]) -> Result<Vec<[f64; 2]>, Error> {
        let ((best, covariance, places), search) = (self.settled(which).await?, self.search());
        let profiler = Profiler { search: &search, best: &best, covariance: &covariance, lower: RefCell::default() };
        let mut errors = Vec::new();
        for place in places {
            let [down, up] = profiler.crossings(place).await.map(|crossing| match crossing {
                Crossing::At(share) | Crossing::Limit(share) => share * covariance[(place, place)].sqrt(),
                Crossing::Never => f64::NAN,
            });
            errors.push([-down, up]);
        }
        match profiler.lower.take() {
            Some(_) => {
                refuse("There is a lower minimum nearby, so there are no Minos errors. Improve the minimum first")
            }
            None => Ok(errors),
        }
    }

    /// Points round where the function has risen by the error definition.
    pub async fn contour(&self, which: [usize; 2], points: usize) -> Result<Vec<[f64; 2]>, Error> {
        if which[0] == which[1] || !(3..=1000).contains(&points) {
            return refuse("A contour takes two different parameters, and 3 to 1000 points");
        }
        let ((best, covariance, places), search) = (self.settled(&which).await?, self.search());
        let profiler = Profiler { search: &search, best: &best, covariance: &covariance, lower: RefCell::default() };
        Ok(profiler.contour([places[0], places[1]], 1.0, points).await)
    }
}
