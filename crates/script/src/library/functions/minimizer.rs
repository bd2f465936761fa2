//! Minimises a function of the macro: what all the interfaces share, and ROOT::Math's.

use rootscope_fit::{Minimisation, Minimiser, Outcome, Variable};

use super::results::Report;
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
}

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
                let value = report.task.as_ref().map_or(Ok(f64::NAN), |task| task.objective(c, parameters))?;
                return Ok(value / if report.is_likelihood { 2.0 } else { 1.0 });
            }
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
    pub fn of_fit(report: &Rc<Report>) -> Result<Self> {
        let Outcome { names, values, errors, fixed, .. } = &report.outcome;
        if report.task.is_none() {
            fail!("Only the result of fitting a histogram or a graph can be explored");
        }
        let variable = |at: usize| {
            let (name, limits) = (names[at].clone(), report.limits[at]);
            Variable { name, value: values[at], step: errors[at], limits, fixed: fixed[at] }
        };
        let (variables, up) = ((0..names.len()).map(variable).collect(), if report.is_likelihood { 0.5 } else { 1.0 });
        Ok(Self { target: Some(Target::Fit(report.clone())), variables, up, report: report.clone(), ..Self::default() })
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
    pub async fn run(c: &mut Machine, object: Ref, first: Option<Minimiser>, goes_on: bool) -> Result<bool> {
        let before = c.get_at::<Self>(object)?.clone();
        let search = async |task: &Minimisation<'_>| match first {
            Some(first) => task.minimum(first, goes_on).await,
            None => task.hesse().await,
        };
        let outcome = before.with(c, search).await??;
        for notice in outcome.notices.iter().filter(|_| before.print_level >= 0) {
            c.warn(&format!("Warning in <{}>: {notice}", c.called()));
        }
        let mut own = c.edit_at::<Self>(object)?;
        for (variable, (&value, &error)) in own.variables.iter_mut().zip(outcome.values.iter().zip(&outcome.errors)) {
            (variable.value, variable.step) = (value, if variable.fixed { variable.step } else { error });
        }
        let limits = before.variables.iter().map(|variable| variable.limits).collect();
        own.report = Rc::new(Report { outcome, limits, ..Report::default() });
        Ok(own.report.outcome.converged)
    }

    /// Gives whether all were found.
    pub async fn minos(c: &mut Machine, object: Ref, which: &[usize]) -> Result<bool> {
        let before = c.get_at::<Self>(object)?.clone();
        let errors = match before.with(c, async |task| task.minos(which).await).await? {
            Ok(errors) => errors,
            Err(cause) => {
                c.warn(&format!("Warning in <{}>: {cause}", c.called()));
                return Ok(false);
            }
        };
        let mut own = c.edit_at::<Self>(object)?;
        let all = Rc::make_mut(&mut own.report).outcome.minos.get_or_insert_default();
        all.resize(before.variables.len().max(all.len()), [0.0; 2]);
        which.iter().zip(&errors).for_each(|(&at, both)| all[at] = *both);
        Ok(errors.as_flattened().iter().all(|error| error.is_finite()))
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

    fn summary(&self) -> String {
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

#[derive(Clone)]
struct Functor(Callback, usize);

impl Native for Functor {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

/// Of a ROOT::Math::IMultiGenFunction. A Functor may be gone before the minimiser is, so its function is taken out.
pub(super) fn target_of(c: &mut Machine, function: Ref) -> Result<Target> {
    let own = c.get_at::<Functor>(function).ok().map(|functor| functor.0);
    let callback = if own.is_some() { own } else { c.method(function, "DoEval", 1)? };
    Target::of_callback(c, callback)
}

fn change(c: &Machine, work: impl FnOnce(&mut Variable)) -> Result<bool> {
    work(c.edit::<Minimizer>()?.variable(c.int(0))?);
    Ok(true)
}

fn lend(c: &mut Machine) -> Result<Ref> {
    let mut own = c.edit::<Minimizer>()?;
    own.lent = [own.values(), (0..own.variables.len()).map(|at| own.error(at)).collect()];
    drop(own);
    c.lend(c.this(), u32::from(&*c.called() == "Errors"), Number::Double)
}

pub(super) fn put_points(c: &mut Machine, first: usize, points: &[[f64; 2]]) -> Result<bool> {
    (0..2).try_for_each(|axis| c.put(first + axis, &points.iter().map(|point| point[axis]).collect::<Vec<_>>()))?;
    Ok(true)
}

table! {
    /// A function of several variables. A class of the macro may derive from it.
    pub(super) FUNCTION = "class ROOT::Math::IBaseFunctionMultiDim";
    "IBaseFunctionMultiDim()" => |_| crate::machine::Plain;
    "virtual unsigned int NDim() const { return 0; }";
    "virtual double DoEval(const double* x) const { __fail(\"The function has no DoEval\"); return 0; }";
    "virtual ROOT::Math::IBaseFunctionMultiDim* Clone() const { return nullptr; }";
    "double operator()(const double* x) const { return DoEval(x); }";
}

table! {
    /// Wraps a function, lambda or functor like `double f(const double* x)`.
    pub(super) FUNCTOR = "class ROOT::Math::Functor : ROOT::Math::IBaseFunctionMultiDim";
    "Functor(Callback function, unsigned int dimensions)" => |c| match Target::of_callback(c, c.callback(0)?)? {
        Target::Plain(function) => Functor(function, c.count(1)?),
        _ => fail!("A Functor takes a function like double f(const double* x)"),
    };
    "unsigned int NDim() const" => |c| c.get::<Functor>()?.1;
    "double DoEval(const double* x) const" => |c| { let function = c.get::<Functor>()?.0; c.invoke(function, &[c.pointer(0).into()]) };
}

table! {
    pub(super) ALIASES = "namespace ROOT::Math";
    "typedef ROOT::Math::IBaseFunctionMultiDim IMultiGenFunction;";
}

table! {
    /// Minimises a function. It searches until less than 1e-9 of the error definition is left to gain.
    pub(super) MINIMIZER = "class ROOT::Math::Minimizer";
    "void SetFunction(const ROOT::Math::IBaseFunctionMultiDim& function)" => |c| {
        let target = target_of(c, c.pointer(0))?;
        c.edit::<Minimizer>()?.target = Some(target)
    };
    "bool SetVariable(unsigned int i, const std::string& name, double value, double step)" => |c| {
        let variable = Variable { name: c.text(1)?, value: c.number(2), step: c.number(3), limits: UNLIMITED, fixed: c.number(3) == 0.0 };
        c.edit::<Minimizer>()?.define(c.count(0)?, variable).map(|()| true)
    };
    "bool SetLimitedVariable(unsigned int i, const std::string& name, double value, double step, double low, double high) \
        { return SetVariable(i, name, value, step) && SetVariableLimits(i, low, high); }";
    "bool SetLowerLimitedVariable(unsigned int i, const std::string& name, double value, double step, double low) \
        { return SetVariable(i, name, value, step) && SetVariableLowerLimit(i, low); }";
    "bool SetUpperLimitedVariable(unsigned int i, const std::string& name, double value, double step, double high) \
        { return SetVariable(i, name, value, step) && SetVariableUpperLimit(i, high); }";
    "bool SetFixedVariable(unsigned int i, const std::string& name, double value) { return SetVariable(i, name, value, 0); }";
    "bool SetVariableValue(unsigned int i, double value)" => |c| change(c, |own| own.value = c.number(1));
    "bool SetVariableValues(const double* x) { for (unsigned i = 0; i < NDim(); i++) SetVariableValue(i, x[i]); return true; }";
    "bool SetVariableStepSize(unsigned int i, double step)" => |c| change(c, |own| own.step = c.number(1));
    "bool SetVariableLimits(unsigned int i, double low, double high)" => |c| change(c, |own| own.limits = c.numbers_from(1));
    "bool SetVariableLowerLimit(unsigned int i, double low)" => |c| change(c, |own| own.limits[0] = c.number(1));
    "bool SetVariableUpperLimit(unsigned int i, double high)" => |c| change(c, |own| own.limits[1] = c.number(1));
    "bool FixVariable|ReleaseVariable(unsigned int i)" => |c| change(c, |own| own.fixed = &*c.called() == "FixVariable");
    "bool IsFixedVariable(unsigned int i) const" => |c| c.edit::<Minimizer>()?.variable(c.int(0))?.fixed;
    "std::string VariableName(unsigned int i) const" => |c| c.edit::<Minimizer>()?.variable(c.int(0))?.name.clone();
    "int VariableIndex(const std::string& name) const \
        { for (unsigned i = 0; i < NDim(); i++) if (VariableName(i) == name) return i; return -1; }";
    "void Clear()" => |c| c.edit::<Minimizer>()?.variables.clear();
    "bool Minimize()" => async |c| {
        let first = c.get::<Minimizer>()?.first;
        let is_valid = Minimizer::run(c, c.this(), Some(first), false).await?;
        let own = c.get::<Minimizer>()?;
        if own.print_level > 0 { c.print(&own.summary()) }
        is_valid
    };
    "bool Hesse()" => async |c| Minimizer::run(c, c.this(), None, false).await;
    "bool GetMinosError(unsigned int i, double& down, double& up, int option = 0)" => async |c| {
        let is_found = Minimizer::minos(c, c.this(), &[c.count(0)?]).await?;
        let errors = c.get::<Minimizer>()?.minos_errors(c.count(0)?);
        put_points(c, 1, &[errors])? && is_found
    };
    "bool Contour(unsigned int i, unsigned int j, unsigned int& points, double* x, double* y)" => async |c| {
        let own = c.get::<Minimizer>()?.clone();
        let points = own.contour(c, [c.count(0)?, c.count(1)?], c.count(2)?).await?;
        put_points(c, 3, &points)
    };
    "bool Scan(unsigned int i, unsigned int& points, double* x, double* y, double xmin = 0, double xmax = 0)" => async |c| {
        let mut own = c.get::<Minimizer>()?.clone();
        let points = own.scan(c, c.count(0)?, c.count(1)?, c.numbers_from(4)).await?;
        put_points(c, 2, &points)
    };
    "const double* X|Errors() const" => |c| lend(c);
    "double MinValue() const" => |c| c.get::<Minimizer>()?.report.minimum();
    "double Edm() const" => |c| c.get::<Minimizer>()?.report.outcome.edm;
    "int Status() const" => |c| c.get::<Minimizer>()?.report.status();
    "int CovMatrixStatus() const { return Status() == 0 ? 3 : 0; }";
    "unsigned int NCalls() const" => |c| c.get::<Minimizer>()?.report.outcome.evaluations;
    "unsigned int NDim() const" => |c| c.get::<Minimizer>()?.variables.len();
    "unsigned int NFree() const" => |c| c.get::<Minimizer>()?.free().len();
    "double CovMatrix(unsigned int i, unsigned int j) const" => |c| c.get::<Minimizer>()?.covariance(c.count(0)?, c.count(1)?);
    "bool GetCovMatrix(double* all) const \
        { for (unsigned i = 0, n = NDim(); i < n * n; i++) all[i] = CovMatrix(i / n, i % n); return Status() == 0; }";
    "double Correlation(unsigned int i, unsigned int j) const \
        { double both = CovMatrix(i, i) * CovMatrix(j, j); return both == 0 ? 0 : CovMatrix(i, j) / sqrt(both); }";
    "void PrintResults()" => |c| c.print(&c.get::<Minimizer>()?.summary());
    "void SetErrorDef(double up)" => |c| c.edit::<Minimizer>()?.up = c.number(0);
    "double ErrorDef() const" => |c| c.get::<Minimizer>()?.up;
    "void SetPrintLevel(int level)" => |c| c.edit::<Minimizer>()?.print_level = c.int(0);
    "int PrintLevel() const" => |c| c.get::<Minimizer>()?.print_level;
    /// Does nothing: the search has its own bounds and precision, and always works out the errors.
    "void SetMaxFunctionCalls|SetMaxIterations|SetTolerance|SetPrecision|SetStrategy|SetValidError(double value)" => |_| ();
}

table! {
    pub(super) FACTORY = "class ROOT::Math::Factory";
    /// All kinds are served by the same minimisers. Simplex starts with that method, and the others with BFGS.
    "static ROOT::Math::Minimizer* CreateMinimizer(const std::string& kind = \"\", const std::string& algorithm = \"\")"
        => |c| Minimizer { first: way(&c.text(0)?, &c.text(1)?)?, ..Minimizer::default() };
}

table! {
    /// All of ROOT's minimisers are served by the same ones.
    pub(super) OPTIONS = "class ROOT::Math::MinimizerOptions";
    /// With Minuit, a fit sets gMinuit.
    "static void SetDefaultMinimizer(const char* kind, const char* algorithm = nullptr)" => |c| {
        way(&c.text(0)?, &c.text(1)?)?;
        c.state::<DefaultType>().borrow_mut().0 = c.text(0)?
    };
    "static std::string DefaultMinimizerType()" => |c| c.state::<DefaultType>().borrow().0.clone();
    /// Does nothing: the search has its own bounds and precision.
    "static void SetDefaultMaxFunctionCalls|SetDefaultMaxIterations|SetDefaultTolerance|SetDefaultPrecision|\
        SetDefaultStrategy|SetDefaultPrintLevel(double value)" => |_| ();
    /// Does nothing, for the same reason.
    "void SetMaxFunctionCalls|SetMaxIterations|SetTolerance|SetPrecision|SetStrategy|SetPrintLevel(double value)" => |_| ();
}
