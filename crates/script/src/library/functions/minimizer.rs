//! Minimises a function of the macro. All of ROOT's interfaces to Minuit share this.

use rootscope_fit::{Minimisation, Minimiser, Outcome, Variable};

use super::report::Report;
use super::*;

const MOST_VARIABLES: usize = 2000;
pub(super) const UNLIMITED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Clone)]
pub(super) enum Target {
    /// Minuit's `void fcn(int& npar, double* gradient, double& value, double* parameters, int flag)`.
    Fcn(Callback),
    /// It takes an array, and gives the value.
    Plain(Callback),
    /// The objective of a fit that has been done.
    Fit(Rc<Report>),
    Own(Rc<Objective>),
}

type Objective = dyn Fn(&mut Machine, &[f64]) -> Result<f64>;

#[derive(Clone)]
pub(super) struct Minimizer {
    pub target: Option<Target>,
    pub variables: Vec<Variable>,
    pub up: f64,
    pub print_level: i64,
    pub first: Minimiser,
    /// Of the last command, with the Minos errors that have been found since.
    pub report: Rc<Report>,
    /// What the library lends: the values and the errors.
    pub lent: [Vec<f64>; 2],
}

impl Native for Minimizer {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn numbers(&mut self, field: u32) -> Option<&mut [f64]> {
        Some(self.lent.get_mut(field as usize)?)
    }
}

impl Default for Minimizer {
    fn default() -> Self {
        let (report, lent, first) = (Rc::default(), Default::default(), Minimiser::VariableMetric);
        Self { target: None, variables: Vec::new(), up: 1.0, print_level: 0, first, report, lent }
    }
}

impl Target {
    pub fn of_callback(c: &Machine, function: Option<Callback>) -> Result<Self> {
        match function.map(|function| (function, c.parameters(function).len())) {
            Some((function, 5)) => Ok(Self::Fcn(function)),
            Some((function, 1)) => Ok(Self::Plain(function)),
            _ => fail!("The function must be like double f(const double* p), or Minuit's FCN with five parameters"),
        }
    }

    /// `counts` are the number of free parameters and Minuit's flag.
    pub fn value(&self, c: &mut Machine, parameters: &[f64], [free, flag]: [i64; 2]) -> Result<f64> {
        let (function, own) = match self {
            Self::Fit(report) => {
                let Some(task) = &report.task else { fail!("Only the fit of a histogram or a graph can be explored") };
                let value = task.objective(c, parameters)?;
                return Ok(value / if report.is_likelihood { 2.0 } else { 1.0 });
            }
            Self::Own(objective) => return objective(c, parameters),
            Self::Fcn(function) | Self::Plain(function) => (*function, c.new_numbers(parameters)?),
        };
        let result = if let Self::Fcn(_) = self {
            // The number of free parameters, the value, and room for a gradient that is not used.
            let rest = c.new_numbers(&vec![0.0; 2 + parameters.len()])?;
            c.store(rest, free as u64)?;
            let called =
                c.invoke(function, &[rest.into(), rest.at(2).into(), rest.at(1).into(), own.into(), flag.into()]);
            let value = called.and_then(|_| Ok(Number::Double.real(c.load(rest.at(1))?)));
            c.free(rest);
            value
        } else {
            c.invoke(function, &[own.into()]).map(|value| value.number())
        };
        c.free(own);
        result
    }
}

impl Minimizer {
    pub fn of_fit(report: &Rc<Report>) -> Self {
        let Outcome { names, values, errors, fixed, .. } = &report.outcome;
        let variable = |at: usize| {
            let (name, limits) = (names[at].clone(), report.limits[at]);
            Variable { name, value: values[at], step: errors[at], limits, fixed: fixed[at] }
        };
        let (variables, up) = ((0..names.len()).map(variable).collect(), if report.is_likelihood { 0.5 } else { 1.0 });
        Self { target: Some(Target::Fit(report.clone())), variables, up, report: report.clone(), ..Self::default() }
    }

    /// Those before it that have not been defined are fixed at 0.
    pub fn define(&mut self, at: usize, variable: Variable) -> Result<()> {
        if at >= MOST_VARIABLES {
            fail!("There can be at most {MOST_VARIABLES} parameters");
        }
        let blank = Variable { name: String::new(), value: 0.0, step: 0.0, limits: UNLIMITED, fixed: true };
        self.variables.resize(self.variables.len().max(at + 1), blank);
        self.variables[at] = variable;
        Ok(())
    }

    pub fn variable(&mut self, at: i64) -> Result<&mut Variable> {
        let count = self.variables.len();
        match usize::try_from(at).ok().and_then(|at| self.variables.get_mut(at)) {
            Some(variable) => Ok(variable),
            None => fail!("There is no such parameter: {count} are defined"),
        }
    }

    pub fn values(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.value).collect()
    }

    pub fn free(&self) -> Vec<usize> {
        (0..self.variables.len()).filter(|&at| !self.variables[at].fixed).collect()
    }

    /// Before any command, it is the step.
    pub fn error(&self, at: usize) -> f64 {
        self.variables.get(at).filter(|variable| !variable.fixed).map_or(0.0, |variable| variable.step)
    }

    pub fn covariance(&self, a: usize, b: usize) -> f64 {
        self.report.outcome.covariance.get(a).and_then(|row| row.get(b)).copied().unwrap_or(0.0)
    }

    pub fn minos_errors(&self, at: usize) -> [f64; 2] {
        self.report.outcome.minos.as_ref().and_then(|all| all.get(at)).copied().unwrap_or_default()
    }

    pub fn value(&self, c: &mut Machine, parameters: &[f64], flag: i64) -> Result<f64> {
        let Some(target) = &self.target else { fail!("There is no function to minimise. Set one first") };
        target.value(c, parameters, [self.free().len() as i64, flag])
    }

    async fn with<T>(
        &self,
        c: &mut Machine,
        work: impl AsyncFnOnce(&Minimisation) -> std::result::Result<T, rootscope_fit::Error>,
    ) -> Result<std::result::Result<T, rootscope_fit::Error>> {
        let driver = Driver::new(c);
        let function = |parameters: &[f64]| driver.attempt(|c| self.value(c, parameters, 4)).unwrap_or(f64::NAN);
        let pulse = || driver.pulse();
        driver.run(work(&Minimisation::new(&function, &self.variables, self.up, &pulse)?)).await
    }

    /// Searches by some way first, or with none only works out the errors. It gives whether it is at a minimum.
    pub async fn search(&mut self, c: &mut Machine, first: Option<Minimiser>, goes_on: bool) -> Result<bool> {
        let search = async |task: &Minimisation<'_>| match first {
            Some(first) => task.minimum(first, goes_on).await,
            None => task.hesse().await,
        };
        let outcome = self.with(c, search).await??;
        for notice in outcome.notices.iter().filter(|_| self.print_level >= 0 || !outcome.converged) {
            c.warn(&format!("Warning in <{}>: {notice}", c.called()));
        }
        for (variable, (&value, &error)) in self.variables.iter_mut().zip(outcome.values.iter().zip(&outcome.errors)) {
            (variable.value, variable.step) = (value, if variable.fixed { variable.step } else { error });
        }
        let limits = self.variables.iter().map(|variable| variable.limits).collect();
        self.report = Rc::new(Report { outcome, limits, ..Report::default() });
        Ok(self.report.outcome.converged)
    }

    /// Gives whether all were found.
    pub async fn find_minos(&mut self, c: &mut Machine, which: &[usize]) -> Result<bool> {
        let errors = match self.with(c, async |task| task.minos(which).await).await? {
            Ok(errors) => errors,
            Err(cause) => {
                c.warn(&format!("Warning in <{}>: {cause}", c.called()));
                return Ok(false);
            }
        };
        let all = Rc::make_mut(&mut self.report).outcome.minos.get_or_insert_default();
        all.resize(self.variables.len().max(all.len()), [0.0; 2]);
        which.iter().zip(&errors).for_each(|(&at, both)| all[at] = *both);
        Ok(errors.as_flattened().iter().all(|error| error.is_finite()))
    }

    /// As [`Self::search`], for an object. That stays free meanwhile, since the macro's function may ask it things.
    pub async fn run(c: &mut Machine, object: Ref, first: Option<Minimiser>, goes_on: bool) -> Result<bool> {
        let mut own = c.get_at::<Self>(object)?.clone();
        let is_valid = own.search(c, first, goes_on).await?;
        *c.edit_at(object)? = own;
        Ok(is_valid)
    }

    /// As [`Self::find_minos`], likewise.
    pub async fn minos(c: &mut Machine, object: Ref, which: &[usize]) -> Result<bool> {
        let mut own = c.get_at::<Self>(object)?.clone();
        let are_found = own.find_minos(c, which).await?;
        *c.edit_at(object)? = own;
        Ok(are_found)
    }

    pub async fn contour(&self, c: &mut Machine, which: [usize; 2], count: usize) -> Result<Vec<[f64; 2]>> {
        Ok(self.with(c, async |task| task.contour(which, count).await).await??)
    }

    /// The function along one parameter, over two errors to either side unless a range is given.
    pub async fn scan(
        &mut self,
        c: &mut Machine,
        at: usize,
        count: usize,
        [low, high]: [f64; 2],
    ) -> Result<Vec<[f64; 2]>> {
        let (Variable { value, step, .. }, mut values, mut points) =
            (self.variable(at as i64)?.clone(), self.values(), Vec::new());
        for x in
            evenly(if low < high { [low, high] } else { [value - 2.0 * step, value + 2.0 * step] }, count.max(2) - 1)
        {
            values[at] = x;
            points.push([x, self.value(c, &values, 4)?]);
            c.pause().await?;
        }
        Ok(points)
    }

    pub fn summary(&self) -> String {
        let Outcome { converged, minimum, edm, evaluations, .. } = self.report.outcome;
        let (word, status) = (if converged { "Valid" } else { "Invalid" }, self.report.status());
        let [minimum, edm] = [minimum, edm].map(printf::general);
        let mut text =
            format!("{word} minimum - status = {status}\nFVAL  = {minimum}\nEdm   = {edm}\nNfcn  = {evaluations}\n");
        for Variable { name, value, step, limits, fixed } in &self.variables {
            let [value, error] = [*value, *step].map(printf::general);
            let note = if *limits == UNLIMITED { "" } else { "\t(limited)" };
            text += &if *fixed {
                format!("{name}\t  = {value}\t (fixed)\n")
            } else {
                format!("{name}\t  = {value}\t +/-  {error}{note}\n")
            };
        }
        text
    }
}

/// What `SetDefaultMinimizer` and its kin were last given.
pub(super) struct DefaultType(pub String);

impl Default for DefaultType {
    fn default() -> Self {
        Self("Minuit2".into())
    }
}

/// The way that stands in for one of ROOT's minimisers and algorithms.
pub(super) fn way(kind: &str, algorithm: &str) -> Result<Minimiser> {
    let kinds = ["", "minuit", "tminuit", "minuit2", "fumili", "fumili2", "gslmultimin", "gslmultifit"];
    let ways = [
        "",
        "migrad",
        "minimize",
        "combined",
        "migradimproved",
        "bfgs",
        "bfgs2",
        "conjugatefr",
        "conjugatepr",
        "steepestdescent",
    ];
    match &*algorithm.to_lowercase() {
        _ if !kinds.contains(&&*kind.to_lowercase()) => fail!("The minimiser {kind} is not supported. Use Minuit2"),
        "simplex" => Ok(Minimiser::Simplex),
        "fumili" | "fumili2" => Ok(Minimiser::GaussNewton),
        other if ways.contains(&other) => Ok(Minimiser::VariableMetric),
        _ => fail!("The algorithm {algorithm} is not supported. Use Migrad or Simplex"),
    }
}

pub(super) fn put_points(c: &mut Machine, first: usize, points: &[[f64; 2]]) -> Result<bool> {
    (0..2).try_for_each(|axis| c.put(first + axis, &points.iter().map(|point| point[axis]).collect::<Vec<_>>()))?;
    Ok(true)
}
