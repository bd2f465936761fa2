//! A fit that is ready to run: its data, its model, and what is known of the parameters.

use std::cell::{Cell, RefCell};

use rootscope_formula::{Model, Role};
use rootscope_model::{Body, Drawable, Function};
use serde::Deserialize;

use crate::data::{Data, Rows, Statistic};
use crate::minimise::{Goal, Minimiser, Search, Spot};
use crate::objective::{Objective, grid, slices};
use crate::options::Options;
use crate::profile::Profiler;
use crate::shape::Shape;
use crate::triangle::{Triangle, dot};
use crate::{Error, Outcome, Pulse, refuse, robust, short, start};

/// Parameters are given by their name, or by their number as text.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// As for TH1::Fit.
    pub option: String,
    /// For each axis.
    pub range: Vec<Option<[f64; 2]>>,
    pub start: Vec<(String, f64)>,
    pub fixed: Vec<String>,
    /// Either end may be infinite.
    pub limits: Vec<(String, [f64; 2])>,
    pub minimiser: Minimiser,
}

pub struct Problem<'a> {
    pub(crate) object: &'a Drawable,
    pub(crate) model: Shape<'a>,
    pub(crate) data: Data,
    pub(crate) options: Options,
    pub(crate) free: Vec<usize>,
    pub(crate) limits: Vec<[f64; 2]>,
    pub(crate) notices: Vec<String>,
    pub(crate) evaluations: Cell<usize>,
    given: Vec<Option<f64>>,
    minimiser: Minimiser,
    is_extended: bool,
    pulse: Pulse<'a>,
}

/// The formula of a function from a file.
pub fn model_of(function: &Function) -> Result<Model, Error> {
    let names: Vec<_> = function.parameters.iter().map(|parameter| parameter.name.clone()).collect();
    match &function.body {
        Body::Formula(text, 1.0) => Ok(Model::stored(text, &names)?),
        Body::Formula(..) => refuse(format!("{} is a normalised function. Write it with NSUM instead", function.name)),
        _ => refuse(format!("{} has no formula: only its values were saved", function.name)),
    }
}

impl<'a> Problem<'a> {
    /// With `rows`, the fit is unbinned, and `object` is their histogram. `stored` is the function that the model is from.
    pub fn new(
        object: &'a Drawable,
        rows: Option<Rows>,
        (model, stored): (impl Into<Shape<'a>>, Option<&Function>),
        settings: &Settings,
        pulse: Pulse<'a>,
    ) -> Result<Self, Error> {
        let mut model: Shape = model.into();
        let (options, mut range) = (Options::parse(&settings.option)?, settings.range.clone());
        if let Some(function) = stored.filter(|_| options.own_range && range.is_empty()) {
            range = function.domain.iter().map(|&(range, _)| Some(range)).collect();
        }
        if range.iter().flatten().any(|[low, high]| !(low < high && (high - low).is_finite())) {
            return refuse("The range is empty: it takes two finite numbers, the lower one first");
        }
        let object = object.main();
        let data = Data::of(object, rows, &range, &options)?;
        if model.dimensions > data.columns.len() {
            return refuse(format!(
                "The model depends on {}, which the data does not have",
                ["x", "y", "z"][model.dimensions - 1]
            ));
        }
        if (1..data.columns.len()).contains(&model.dimensions) {
            let (axes, example) = (data.columns.len(), ["xygaus", "xyzgaus"][data.columns.len() - 2]);
            return refuse(format!(
                "The data has {axes} axes, and the model fewer. Use one like {example}, or fit a projection"
            ));
        }
        model.set_range(data.range[0]);

        let count = model.names.len();
        let number = |key: &String| {
            let found = model.names.iter().position(|name| name == key).or(key.parse().ok().filter(|&at| at < count));
            found.ok_or_else(|| {
                Error::Refused(format!("The model has no parameter {key}. It has {count}: {}", model.names.join(", ")))
            })
        };
        let (mut given, mut limits) = (vec![None; count], vec![[f64::NEG_INFINITY, f64::INFINITY]; count]);
        let mut is_fixed = vec![false; count];
        for (at, parameter) in stored.into_iter().flat_map(|function| &function.parameters).enumerate() {
            (given[at], is_fixed[at]) = (Some(parameter.value), parameter.fixed);
            limits[at] = parameter.limits.unwrap_or(limits[at]);
        }
        for (key, value) in &settings.start {
            given[number(key)?] = Some(*value);
        }
        for key in &settings.fixed {
            is_fixed[number(key)?] = true;
        }
        for (key, ends) in &settings.limits {
            limits[number(key)?] = *ends;
        }
        let mut notices = [model.formula().map_or(&[][..], Model::notices), &data.notices].concat();
        for (at, name) in model.names.iter().enumerate() {
            let [low, high] = limits[at];
            match (given[at], model.roles[at]) {
                _ if low.is_nan() || high.is_nan() || low >= high => {
                    return refuse(format!(
                        "The lower limit of {name} must be below its upper one. To hold it, fix it"
                    ));
                }
                (Some(value), _) if !value.is_finite() => {
                    return refuse(format!("The start of {name} is not a finite number"));
                }
                (Some(value), _) if is_fixed[at] && !(low..=high).contains(&value) => {
                    return refuse(format!("{name} is fixed at {}, outside its limits", short(value)));
                }
                (Some(_), _) if is_fixed[at] => {}
                (value, Role::Redundant(usual)) => {
                    let value = value.unwrap_or(usual);
                    notices.push(format!("{name} is held at {}, since another parameter does the same.", short(value)));
                    (given[at], is_fixed[at]) = (Some(value), true);
                }
                (value, _) if model.formula().is_some_and(|formula| !formula.uses(at)) => {
                    notices.push(format!("{name} is not in the formula, and is not fitted."));
                    (given[at], is_fixed[at]) = (Some(value.unwrap_or(0.0)), true);
                }
                (None, _) if is_fixed[at] => {
                    return refuse(format!("{name} is fixed, but has no value. Give it a start"));
                }
                (None, _) if options.own_start => return refuse(format!("With the option B, {name} needs a start")),
                (value, _) => given[at] = value.map(|value| value.clamp(low, high)),
            }
        }
        let free: Vec<_> = (0..count).filter(|&at| !is_fixed[at]).collect();
        if data.len() < free.len() {
            return refuse(format!("There are fewer points ({}) than free parameters ({})", data.len(), free.len()));
        }
        let (evaluations, minimiser) = (Cell::new(0), settings.minimiser);
        let mut problem = Self {
            object,
            model,
            data,
            options,
            free,
            limits,
            notices,
            evaluations,
            given,
            minimiser,
            is_extended: false,
            pulse,
        };
        problem.is_extended = problem.data.statistic == Statistic::Unbinned && problem.has_free_height();
        Ok(problem)
    }

    /// Whether some change of the free parameters only scales the model: whether it is a mixture of its derivatives.
    fn has_free_height(&self) -> bool {
        let (columns, weights) = grid(&self.data.range, if self.data.range.len() == 1 { 16 } else { 2 });
        let [low, high] = self.data.range[0];
        let plausible = |at: usize| match self.model.roles[at] {
            Role::Position(axis, _) => self.data.range[axis][0].midpoint(self.data.range[axis][1]),
            Role::Width(axis, _) => (self.data.range[axis][1] - self.data.range[axis][0]) / (5.0 + at as f64),
            Role::Slope(_) => -1.0 / low.abs().max(high.abs()),
            Role::Usually(value) => value,
            _ => 0.3 + 0.1 * at as f64,
        };
        let values: Vec<_> = (0..self.given.len()).map(|at| self.given[at].unwrap_or_else(|| plausible(at))).collect();
        let mut rows = self.model.bind(&values, &self.free).evaluate(&slices(&columns, 0..weights.len()));
        rows.rotate_left(1);
        let (mut triangle, whole) =
            (Triangle::new(self.free.len()), dot(&rows[self.free.len()], &rows[self.free.len()]));
        triangle.absorb(&mut rows);
        dot(&rows[self.free.len()], &rows[self.free.len()]) <= 1e-20 * whole
    }

    pub(crate) fn search(&self) -> Search<'_> {
        let Self { model, data, is_extended, evaluations, pulse, .. } = self;
        let objective =
            Objective { model, data, is_extended: *is_extended, uses_weights: false, evaluations, pulse: *pulse };
        Search { objective, free: self.free.clone(), limits: &self.limits, most_steps: 1000 }
    }

    pub fn names(&self) -> &[String] {
        &self.model.names
    }

    /// Leaves out the points whose coordinates are rejected.
    pub fn leave_out(&mut self, mut is_rejected: impl FnMut(&[f64]) -> bool) -> Result<(), Error> {
        let point = |at: usize| self.data.columns.iter().map(|column| column[at]).collect::<Vec<_>>();
        let kept: Vec<_> = (0..self.data.len()).filter(|&at| !is_rejected(&point(at))).collect();
        if kept.len() < self.free.len().max(1) {
            return refuse(format!("The function rejects all but {} of the points", kept.len()));
        }
        self.data = self.data.only(&kept);
        Ok(())
    }

    /// The coordinates of the points that are fitted.
    pub fn columns(&self) -> &[Vec<f64>] {
        &self.data.columns
    }

    /// The objective for any values of all the parameters.
    pub async fn objective_at(&self, values: &[f64]) -> f64 {
        if values.len() == self.given.len() { self.search().objective.value(values).await } else { f64::NAN }
    }

    /// The values that the fit starts from, and whether some are blind guesses.
    async fn start(&self) -> (Vec<f64>, bool) {
        let mut values: Vec<_> = self.given.iter().map(|given| given.unwrap_or(0.0)).collect();
        let open: Vec<_> = (0..values.len()).filter(|&at| self.given[at].is_none()).collect();
        let is_blind = !open.is_empty() && start::choose(&Search { free: open, ..self.search() }, &mut values).await;
        (values, is_blind)
    }

    /// The starting values as a result to draw, and for each a range within which it is worth trying others.
    pub async fn preview(&self) -> (Outcome, Vec<[f64; 2]>) {
        let (values, count) = (self.start().await.0, self.given.len());
        let span = |(at, &value): (usize, &f64)| {
            let reach = if value == 0.0 { 1.0 } else { value.abs() };
            let [low, high] = match self.model.roles[at] {
                Role::Position(axis, _) => self.data.range[axis],
                Role::Width(..) | Role::Scale if value > 0.0 => [0.0, 3.0 * value],
                Role::Exponent => [value - 3.0, value + 3.0],
                _ => [value - reach, value + reach],
            };
            [low.min(value).max(self.limits[at][0]), high.max(value).min(self.limits[at][1])]
        };
        let outcome = Outcome {
            names: self.model.names.clone(),
            values: values.clone(),
            covariance: vec![vec![0.0; count]; count],
            fixed: (0..count).map(|at| !self.free.contains(&at)).collect(),
            chi2: f64::NAN,
            range: self.data.range.clone(),
            notices: [self.check_start(&values).await.err().map(|error| error.to_string()).as_slice(), &self.notices]
                .concat(),
            ..Outcome::default()
        };
        (outcome, values.iter().enumerate().map(span).collect())
    }

    pub async fn solve(&mut self) -> Result<Outcome, Error> {
        let (start, is_blind) = self.start().await;
        self.check_start(&start).await?;
        if let Some(share) = self.options.robust {
            self.trim(&start, share)?;
        }
        let search = self.search();
        let mut best = search.minimum(&start, self.minimiser, self.options.improve || is_blind).await;
        let mut minos = None;
        for is_last in [false, false, true] {
            if let Some(upright) = self.upright(&best.spot).await {
                best = search.minimum(&upright, Minimiser::GaussNewton, false).await;
            }
            if !self.options.minos || !best.curvature.is_minimum() || self.is_reweighed() {
                break;
            }
            let profiler = Profiler {
                search: &search,
                best: &best.spot,
                covariance: &best.curvature.covariance,
                lower: RefCell::default(),
            };
            let mut crossings = Vec::new();
            for place in 0..self.free.len() {
                crossings.push(profiler.crossings(place).await);
            }
            match profiler.lower.take() {
                Some(lower) if !is_last => {
                    best = search.minimum(&lower.parameters, Minimiser::GaussNewton, false).await
                }
                Some(_) => best.curvature.distance = f64::INFINITY,
                None => {
                    minos = Some(crossings);
                    break;
                }
            }
        }
        if self.is_reweighed() {
            best.curvature.reweigh(&search, &best.spot.parameters).await;
        }
        Ok(Outcome::new(self, &best, minos))
    }

    pub(crate) fn is_reweighed(&self) -> bool {
        self.data.statistic == Statistic::Poisson && !self.data.weights.is_empty()
    }

    async fn check_start(&self, start: &[f64]) -> Result<(), Error> {
        let objective = self.search().objective;
        if objective.value(start).await.is_finite() {
            return Ok(());
        }
        let expected = objective.expected(start);
        let at =
            expected.iter().position(|value| !value.is_finite()).or(expected.iter().position(|&value| value <= 0.0));
        let cause = at.map_or("too large, or has no integral,".into(), |at| {
            let place = self
                .data
                .columns
                .iter()
                .zip(["x", "y", "z"])
                .map(|(column, name)| format!("{name} = {}", short(column[at])));
            format!("{} at {}", short(expected[at]), place.collect::<Vec<_>>().join(", "))
        });
        refuse(format!("The model is {cause} with its starting values. Change those, or the range"))
    }

    /// Keeps only the points that the model fits best.
    fn trim(&mut self, start: &[f64], share: f64) -> Result<(), Error> {
        let (search, all) = (self.search(), self.data.len());
        if !search.is_linear() || self.free.is_empty() {
            return refuse(
                "The option ROB is for a model that is linear in its parameters, and points with plain errors",
            );
        }
        let keep = ((share * all as f64) as usize).max((all + self.free.len()).div_ceil(2)).min(all);
        self.data = self.data.only(&robust::best_points(&search.objective.rows(start, &self.free), keep));
        self.notices.push(format!(
            "The robust fit keeps {keep} of {all} points. Since it chose them, the errors are too small."
        ));
        Ok(())
    }

    /// The same curve with positive widths, if some are negative.
    async fn upright(&self, spot: &Spot) -> Option<Vec<f64>> {
        let (search, roles, mut values) = (self.search(), &self.model.roles, spot.parameters.clone());
        for at in
            self.free.iter().copied().filter(|&at| matches!(roles[at], Role::Width(..)) && spot.parameters[at] < 0.0)
        {
            let scale = (0..at).rev().find(|&before| roles[before] == Role::Scale && self.free.contains(&before));
            for flipped in [vec![at], scale.into_iter().chain([at]).collect()] {
                let mut tried = values.clone();
                flipped.iter().for_each(|&at| tried[at] = (-tried[at]).clamp(self.limits[at][0], self.limits[at][1]));
                if (search.objective.value(&tried).await - spot.value).abs() <= 1e-12 * spot.value.abs() {
                    values = tried;
                    break;
                }
            }
        }
        (values != spot.parameters).then_some(values)
    }

    /// The rise of the objective along one parameter, or the contour of two, about the result of a fit.
    pub async fn explore(&mut self, which: &[usize], sigmas: f64, points: usize) -> Result<Vec<[f64; 2]>, Error> {
        if !(sigmas > 0.0 && sigmas <= 20.0 && (3..=1000).contains(&points)) {
            return refuse("A scan or a contour takes up to 20 standard deviations, and 3 to 1000 points");
        }
        let outcome = self.solve().await?;
        let places: Option<Vec<_>> =
            which.iter().map(|parameter| self.free.iter().position(|free| free == parameter)).collect();
        if !outcome.converged || self.is_reweighed() {
            return refuse("A scan or a contour needs a fit that has converged, and no option WL");
        }
        let size = self.free.len();
        let covariance = nalgebra::DMatrix::from_fn(size, size, |a, b| outcome.covariance[self.free[a]][self.free[b]]);
        let (search, best) = (self.search(), Spot { parameters: outcome.values, value: outcome.minimum });
        let profiler = Profiler { search: &search, best: &best, covariance: &covariance, lower: RefCell::default() };
        match places.as_deref() {
            Some(&[place]) => Ok(profiler.scan(place, sigmas, points).await),
            Some(&[a, b]) if a != b => Ok(profiler.contour([a, b], sigmas, points).await),
            _ => refuse("A scan takes a free parameter, and a contour two different ones"),
        }
    }
}
