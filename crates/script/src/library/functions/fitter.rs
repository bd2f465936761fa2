//! ROOT::Fit::Fitter, and its settings.

use rootscope_fit::Variable;

use super::factory::target_of;
use super::minimizer::{Minimizer, Target, UNLIMITED, way};
use super::results::{FitResult, result_of};
use super::*;

/// A FitConfig or a ParameterSettings: its fitter, and for the second which parameter.
#[derive(Clone, Copy)]
struct View(Ref, i64);

/// What a fitter knows besides its minimiser.
#[derive(Clone, Default)]
struct Extras {
    model: Option<Func>,
    points: usize,
    is_chi2: bool,
    wants_minos: bool,
}

impl Native for View {}
impl Native for Extras {}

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
    let extras = c.get_at::<Extras>(extras)?.clone();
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

async fn fit(c: &mut Machine) -> Result<bool> {
    let extras = extras(c, c.this())?;
    let Some(model) = c.get_at::<Extras>(extras)?.model.clone() else { fail!("Call SetFunction first") };
    let target = fit_data::objective(&*c.object(0)?, &model, false)?;
    let points = fit_data::columns(c, c.pointer(0)).await?[0].len();
    c.edit_at::<Extras>(extras).map(|mut own| (own.points, own.is_chi2) = (points, true))?;
    c.edit::<Minimizer>()?.target = Some(target);
    minimise(c).await
}

fn setting<T>(c: &Machine, work: impl FnOnce(&mut Variable) -> T) -> Result<T> {
    setting_of(c, c.this(), work)
}

/// Settings that a macro made are a minimiser with one variable.
fn setting_of<T>(c: &Machine, settings: Ref, work: impl FnOnce(&mut Variable) -> T) -> Result<T> {
    let View(fitter, at) = c.get_at(settings).map_or(View(settings, 0), |view| *view);
    Ok(work(c.edit_at::<Minimizer>(fitter)?.variable(at)?))
}

table! {
    /// Minimises a function of the macro, and gives a FitResult.
    pub(super) FITTER = "class ROOT::Fit::Fitter";
    "Fitter()" => |_| Minimizer::default();
    "ROOT::Fit::FitConfig& Config()"
        => |c| { let fitter = c.this(); c.part(fitter, 2, "ROOT::Fit::FitConfig", || View(fitter, 0)) };
    "bool SetFCN(const ROOT::Math::IBaseFunctionMultiDim& function, const double* start = nullptr, \
        unsigned int points = 0, \
        int isChi2 = 0)" => async |c| {
        let (target, count) = (target_of(c, c.pointer(0))?, c.call_method(c.pointer(0), "NDim", &[]).await?.number());
        set_function(c, target, count as usize, 1)
    };
    "bool SetFCN(unsigned int count, Callback function, const double* start = nullptr, unsigned int points = 0, \
        int isChi2 = 0)"
        => |c| set_function(c, Target::of_callback(c, c.callback(1)?)?, c.count(0)?, 2);
    "bool SetFCN(Callback fcn, int count = 0, const double* start = nullptr, unsigned int points = 0, \
        int isChi2 = 0)" => |c| {
        let count = if c.int(1) > 0 { c.count(1)? } else { c.get::<Minimizer>()?.variables.len() };
        set_function(c, Target::of_callback(c, c.callback(0)?)?, count, 2)
    };
    "void SetFunction(const ROOT::Math::WrappedMultiTF1& function, bool useGradient = false)" => |c| {
        let extras = extras(c, c.this())?;
        let model = c.object::<Func>(0)?.clone();
        c.edit::<Minimizer>()?.variables = model.variables();
        c.edit_at::<Extras>(extras)?.model = Some(model)
    };
    "bool Fit|LeastSquareFit(const ROOT::Fit::BinData& data)" => async |c| fit(c).await;
    "bool FitFCN()" => async |c| minimise(c).await;
    "bool FitFCN(const ROOT::Math::IBaseFunctionMultiDim& function, const double* start = nullptr, \
        unsigned int points = 0, \
        int isChi2 = 0) { return SetFCN(function, start, points, isChi2) && FitFCN(); }";
    "bool FitFCN(unsigned int count, Callback function, const double* start = nullptr, unsigned int points = 0, \
        int isChi2 = 0)"
        => async |c| set_function(c, Target::of_callback(c, c.callback(1)?)?, c.count(0)?, 2)? && minimise(c).await?;
    "bool CalculateHessErrors()" => |c| c.get::<Minimizer>()?.report.outcome.converged;
    "bool CalculateMinosErrors()"
        => async |c| { let free = c.get::<Minimizer>()?.free(); Minimizer::minos(c, c.this(), &free).await };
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
    /// Without a step, it is fixed.
    "ParameterSettings(const std::string& name, double value, double step = 0, double low = 0, double high = 0)" => |c| {
        let [value, step, low, high] = c.numbers_from(1);
        let limits = if low < high { [low, high] } else { UNLIMITED };
        let variables = vec![Variable { name: c.text(0)?, value, step, limits, fixed: step == 0.0 }];
        Minimizer { variables, ..Minimizer::default() }
    };
    "ROOT::Fit::ParameterSettings& operator=(const ROOT::Fit::ParameterSettings& other)" => |c| {
        let other = setting_of(c, c.pointer(0), |own| own.clone())?;
        setting(c, |own| *own = other).map(|()| c.this())
    };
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
    pub(super) TF1 = "more TF1";
    /// `places` has for each of the function's parameters its number in the result.
    "void SetFitResult(const ROOT::Fit::FitResult& result, const int* places = nullptr)" => |c| {
        let count = c.get::<Func>()?.values.len();
        let given = c.optional_numbers(1, count)?.map(|all| all.into_iter().map(|at| at as usize).collect());
        let places: Vec<_> = given.unwrap_or_else(|| (0..count).collect());
        c.edit::<Func>()?.take_result(&c.object::<FitResult>(0)?.report, &places)
    };
}

table! {
    pub(super) INTEGRATOR = "class ROOT::Math::IntegratorOneDimOptions";
    /// Does nothing: all integrals are adaptive, to 1e-12.
    "static void SetDefaultIntegrator(const char* kind) {}";
    /// Does nothing, for the same reason.
    "static void SetDefaultAbsTolerance|SetDefaultRelTolerance(double value)" => |_| ();
}
