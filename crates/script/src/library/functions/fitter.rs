//! ROOT::Fit::Fitter, with the data and the objectives that a macro combines into a function of its own.

use rootscope_fit::Variable;

use super::fitting::Task;
use super::minimizer::{Minimizer, Target, UNLIMITED, target_of, way};
use super::results::{FitResult, result_of};
use super::*;

/// A FitConfig or a ParameterSettings: its fitter, and for the second which parameter.
#[derive(Clone, Copy)]
struct View(Ref, i64);

/// What a fitter knows besides its minimiser.
#[derive(Clone, Copy, Default)]
struct Extras {
    points: usize,
    is_chi2: bool,
    wants_minos: bool,
}

/// A BinData: the object, and the range of each axis.
#[derive(Clone, Default)]
struct Data {
    object: Option<Drawable>,
    ranges: [Option<[f64; 2]>; 3],
}

#[derive(Clone)]
struct Objective(Rc<Task>);

impl Native for View {}
impl Native for Extras {}

impl Native for Data {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

impl Native for Objective {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

fn extras(c: &mut Machine, fitter: Ref) -> Result<Ref> {
    c.part(fitter, 1, "TObject", Extras::default)
}

/// As in ROOT, the steps are 30% of the values. Settings stay if their number does.
fn set_parameters(c: &Machine, fitter: Ref, values: &[f64]) -> Result<()> {
    let mut own = c.edit_at::<Minimizer>(fitter)?;
    if own.variables.len() != values.len() {
        own.variables.clear();
    }
    for (at, &value) in values.iter().enumerate() {
        let step = if value == 0.0 { 0.3 } else { 0.3 * value.abs() };
        let new = Variable { name: format!("Par_{at}"), value, step, limits: UNLIMITED, fixed: false };
        let variable = own.variables.get(at).map_or(new, |old| Variable { value, step, ..old.clone() });
        own.define(at, variable)?;
    }
    Ok(())
}

/// The arguments from `first` on are the starting values, the number of points, and whether it is a chi-square.
fn set_function(c: &mut Machine, target: Target, count: usize, first: usize) -> Result<bool> {
    match c.optional_numbers(first, count)? {
        Some(values) => set_parameters(c, c.this(), &values)?,
        None if c.get::<Minimizer>()?.variables.len() == count => {}
        None => fail!("The function needs starting values for its {count} parameters"),
    }
    let extras = extras(c, c.this())?;
    let mut extras = c.edit_at::<Extras>(extras)?;
    (extras.points, extras.is_chi2) = (c.count(first + 1)?, c.int(first + 2) == 1);
    c.edit::<Minimizer>()?.target = Some(target);
    Ok(true)
}

async fn minimise(c: &mut Machine) -> Result<bool> {
    let extras = extras(c, c.this())?;
    let first = c.get::<Minimizer>()?.first;
    let extras = *c.get_at::<Extras>(extras)?;
    let is_valid = Minimizer::run(c, c.this(), Some(first), false).await?;
    let free = c.get::<Minimizer>()?.free();
    if is_valid && extras.wants_minos {
        Minimizer::minos(c, c.this(), &free).await?;
    }
    let mut own = c.edit::<Minimizer>()?;
    let outcome = &mut Rc::make_mut(&mut own.report).outcome;
    (outcome.ndf, outcome.chi2) =
        (extras.points.saturating_sub(free.len()), if extras.is_chi2 { outcome.minimum } else { f64::NAN });
    Ok(is_valid)
}

fn setting<T>(c: &Machine, work: impl FnOnce(&mut Variable) -> T) -> Result<T> {
    let View(fitter, at) = *c.get()?;
    Ok(work(c.edit_at::<Minimizer>(fitter)?.variable(at)?))
}

fn task(data: &Data, function: &Func, option: &str) -> Result<Task> {
    let Some(object) = data.object.clone() else { fail!("The data is empty. Fill it with ROOT::Fit::FillData") };
    let mut task = Task::new(object, function, option, None);
    task.settings.range.iter_mut().zip(data.ranges).for_each(|(own, range)| *own = range);
    Ok(task)
}

fn objective(c: &Machine) -> Result<Objective> {
    let option = if c.called().contains("Chi2") { "B" } else { "BL" };
    let mut task = task(&*c.object(0)?, &*c.object(1)?, option)?;
    (task.settings.fixed, task.settings.limits) =
        ((0..task.names.len()).map(|at| at.to_string()).collect(), Vec::new());
    Ok(Objective(task.into()))
}

async fn size(c: &mut Machine) -> Result<usize> {
    let data = c.get::<Data>()?.clone();
    let dimensions = match &data.object {
        None => return Ok(0),
        Some(Drawable::Histogram(own)) => own.dimensions,
        Some(own) => 1 + usize::from(matches!(own, Drawable::Graph2D(_))),
    };
    let constant = Func::of_text(c, "", "1", &vec![[0.0, 1.0]; dimensions])?;
    Ok(task(&data, &constant, "")?.with_problem(c, async |problem| Ok(problem.columns()[0].len())).await?.unwrap_or(0))
}

table! {
    /// Minimises a function of the macro, and gives a FitResult.
    pub(super) FITTER = "class ROOT::Fit::Fitter";
    "Fitter()" => |_| Minimizer::default();
    "ROOT::Fit::FitConfig& Config()" => |c| { let fitter = c.this(); c.part(fitter, 2, "ROOT::Fit::FitConfig", || View(fitter, 0)) };
    "bool SetFCN(const ROOT::Math::IBaseFunctionMultiDim& function, const double* start = nullptr, unsigned int points = 0, \
        int isChi2 = 0)" => async |c| {
        let (target, count) = (target_of(c, c.pointer(0))?, c.call_method(c.pointer(0), "NDim", &[]).await?.number());
        set_function(c, target, count as usize, 1)
    };
    "bool SetFCN(unsigned int count, Callback function, const double* start = nullptr, unsigned int points = 0, int isChi2 = 0)"
        => |c| set_function(c, Target::of_callback(c, c.callback(1)?)?, c.count(0)?, 2);
    "bool SetFCN(Callback fcn, int count = 0, const double* start = nullptr, unsigned int points = 0, int isChi2 = 0)" => |c| {
        let count = if c.int(1) > 0 { c.count(1)? } else { c.get::<Minimizer>()?.variables.len() };
        set_function(c, Target::of_callback(c, c.callback(0)?)?, count, 2)
    };
    "bool FitFCN()" => async |c| minimise(c).await;
    "bool FitFCN(const ROOT::Math::IBaseFunctionMultiDim& function, const double* start = nullptr, unsigned int points = 0, \
        int isChi2 = 0) { return SetFCN(function, start, points, isChi2) && FitFCN(); }";
    "bool FitFCN(unsigned int count, Callback function, const double* start = nullptr, unsigned int points = 0, int isChi2 = 0)"
        => async |c| set_function(c, Target::of_callback(c, c.callback(1)?)?, c.count(0)?, 2)? && minimise(c).await?;
    "bool CalculateHessErrors()" => |c| c.get::<Minimizer>()?.report.outcome.converged;
    "bool CalculateMinosErrors()" => async |c| { let free = c.get::<Minimizer>()?.free(); Minimizer::minos(c, c.this(), &free).await };
    "const ROOT::Fit::FitResult& Result() const" => |c| {
        let report = c.get::<Minimizer>()?.report.clone();
        result_of(c, "ROOT::Fit::FitResult", report)
    };
}

table! {
    pub(super) CONFIG = "class ROOT::Fit::FitConfig";
    "void SetParamsSettings(unsigned int count, const double* values, const double* steps = nullptr)" => |c| {
        let (View(fitter, _), count) = (*c.get()?, c.count(0)?);
        set_parameters(c, fitter, &c.optional_numbers(1, count)?.unwrap_or(vec![0.0; count]))?;
        let (steps, mut own) = (c.optional_numbers(2, count)?.unwrap_or_default(), c.edit_at::<Minimizer>(fitter)?);
        own.variables.iter_mut().zip(steps).for_each(|(variable, step)| variable.step = step)
    };
    "ROOT::Fit::ParameterSettings& ParSettings(unsigned int i)" => |c| {
        let (View(fitter, _), at) = (*c.get()?, c.int(0));
        c.edit_at::<Minimizer>(fitter)?.variable(at)?;
        c.part(c.this(), 1 + at as u32, "ROOT::Fit::ParameterSettings", || View(fitter, at))
    };
    "unsigned int NPar() const" => |c| c.get_at::<Minimizer>(c.get::<View>()?.0)?.variables.len();
    "void SetMinimizer(const char* kind, const char* algorithm = nullptr)"
        => |c| c.edit_at::<Minimizer>(c.get::<View>()?.0)?.first = way(&c.text(0)?, &c.text(1)?)?;
    "void SetMinosErrors(bool on = true)" => |c| {
        let View(fitter, _) = *c.get()?;
        let extras = extras(c, fitter)?;
        c.edit_at::<Extras>(extras)?.wants_minos = c.flag(0)
    };
    /// Does nothing: they are always worked out.
    "void SetParabErrors(bool on = true) {}";
    "ROOT::Math::MinimizerOptions& MinimizerOptions()" => |c| {
        let view = *c.get::<View>()?;
        c.part(c.this(), 0, "ROOT::Math::MinimizerOptions", || view)
    };
}

table! {
    pub(super) MINIMIZER_OPTIONS = "more ROOT::Math::MinimizerOptions";
    "void SetErrorDef(double up)" => |c| c.edit_at::<Minimizer>(c.get::<View>()?.0)?.up = c.number(0);
}

table! {
    /// One parameter of a fitter.
    pub(super) SETTINGS = "class ROOT::Fit::ParameterSettings";
    "void SetName(const std::string& name)" => |c| { let name = c.text(0)?; setting(c, |own| own.name = name) };
    "void SetValue(double value)" => |c| setting(c, |own| own.value = c.number(0));
    "void SetStepSize(double step)" => |c| setting(c, |own| own.step = c.number(0));
    "void SetLimits(double low, double high)" => |c| setting(c, |own| own.limits = c.numbers_from(0));
    "void SetLowerLimit(double low)" => |c| setting(c, |own| own.limits = [c.number(0), f64::INFINITY]);
    "void SetUpperLimit(double high)" => |c| setting(c, |own| own.limits = [f64::NEG_INFINITY, c.number(0)]);
    "void RemoveLimits()" => |c| setting(c, |own| own.limits = UNLIMITED);
    "void Fix|Release()" => |c| setting(c, |own| own.fixed = &*c.called() == "Fix");
    "std::string Name() const" => |c| setting(c, |own| own.name.clone());
    "double Value() const" => |c| setting(c, |own| own.value);
    "bool IsFixed() const" => |c| setting(c, |own| own.fixed);
}

table! {
    /// Only the default options are supported.
    pub(super) OPTIONS = "class ROOT::Fit::DataOptions";
    "DataOptions()" => |_| crate::machine::Plain;
}

table! {
    pub(super) RANGE = "class ROOT::Fit::DataRange";
    "DataRange()" => |_| Data::default();
    "DataRange(double xmin, double xmax) : DataRange() { SetRange(0, xmin, xmax); }";
    "void SetRange(unsigned int axis, double low, double high)"
        => |c| c.edit::<Data>()?.ranges[c.index(0, 3)?] = Some(c.numbers_from(1)).filter(|[low, high]| low < high);
    "void SetRange(double xmin, double xmax) { SetRange(0, xmin, xmax); }";
    "std::pair<double, double> operator()(unsigned int axis = 0) const"
        => |c| c.get::<Data>()?.ranges[c.index(0, 3)?].unwrap_or(UNLIMITED).to_vec();
}

table! {
    /// The bins of a histogram or the points of a graph, within a range.
    pub(super) DATA = "class ROOT::Fit::BinData";
    "BinData()" => |_| Data::default();
    "BinData(const ROOT::Fit::DataOptions& options)" => |_| Data::default();
    "BinData(const ROOT::Fit::DataOptions& options, const ROOT::Fit::DataRange& range)" => |c| c.object::<Data>(1)?.clone();
    "unsigned int Size|NPoints() const" => async |c| size(c).await;
}

table! {
    /// A copy of a TF1, for an objective.
    pub(super) WRAPPED = "class ROOT::Math::WrappedMultiTF1";
    "WrappedMultiTF1(TF1& function, unsigned int dimensions = 0)" => |c| c.object::<Func>(0)?.clone();
}

table! {
    /// The chi-square, or -ln L of counts, as a function of the parameters.
    pub(super) OBJECTIVES = "class ROOT::Fit::Chi2Function|ROOT::Fit::PoissonLLFunction : ROOT::Math::IBaseFunctionMultiDim";
    "Self(const ROOT::Fit::BinData& data, const ROOT::Math::WrappedMultiTF1& function)" => |c| objective(c);
    "unsigned int NDim() const" => |c| c.get::<Objective>()?.0.names.len();
    "double DoEval(const double* parameters) const" => |c| {
        let task = c.get::<Objective>()?.0.clone();
        task.objective(c, &c.numbers(0, task.names.len())?)? / if fitting::has(&task.settings.option, 'L') { 2.0 } else { 1.0 }
    };
}

table! {
    pub(super) FILLING = "namespace ROOT::Fit";
    "void FillData(ROOT::Fit::BinData& data, const TObject* object)" => |c| {
        let object = fitting::data_of(c, c.pointer(1))?;
        c.edit_at::<Data>(c.pointer(0))?.object = Some(object)
    };
}

table! {
    pub(super) TF1 = "more TF1";
    /// `places` has for each of the function's parameters its number in the result.
    "void SetFitResult(const ROOT::Fit::FitResult& result, const int* places = nullptr)" => |c| {
        let count = c.get::<Func>()?.values.len();
        let given = c.optional_numbers(1, count)?.map(|all| all.into_iter().map(|at| at as usize).collect());
        c.edit::<Func>()?.take_result(&c.object::<FitResult>(0)?.report, &given.unwrap_or_else(|| (0..count).collect::<Vec<_>>()))
    };
}
