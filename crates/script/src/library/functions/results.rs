//! TFitResult and TFitResultPtr.

use super::minimizer::Minimizer;
use super::report::Report;
use super::*;

/// A TFitResult. It has its own values and errors to lend.
#[derive(Clone, Default)]
pub(super) struct FitResult {
    pub report: Rc<Report>,
    lent: [Vec<f64>; 2],
    name: String,
}

/// A TFitResultPtr. It is empty if there was nothing to fit.
#[derive(Clone)]
pub(super) struct Pointer(pub Option<Rc<Report>>);

impl Native for FitResult {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn numbers(&mut self, field: u32) -> Option<&mut [f64]> {
        Some(self.lent.get_mut(field as usize)?)
    }
}

impl Native for Pointer {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

/// The part of `this` that shows a report.
pub(super) fn result_of(c: &mut Machine, class: &str, report: Rc<Report>) -> Result<Ref> {
    let result = c.part(c.this(), 0, class, FitResult::default)?;
    if !Rc::ptr_eq(&c.get_at::<FitResult>(result)?.report, &report) {
        let lent = [report.outcome.values.clone(), report.outcome.errors.clone()];
        *c.edit_at(result)? = FitResult { report, lent, name: "TFitResult".into() };
    }
    Ok(result)
}

fn report(c: &Machine) -> Result<Rc<Report>> {
    Ok(c.get::<FitResult>()?.report.clone())
}

/// What is known of the parameter that the first argument counts.
fn of_parameter<T>(c: &Machine, read: impl FnOnce(&Report, usize) -> T) -> Result<T> {
    let report = report(c)?;
    Ok(read(&report, c.index(0, report.outcome.values.len())?))
}

/// The arguments are the number of points, the strides between them and their coordinates, the points, the
/// intervals, the level and whether to scale.
pub(super) async fn put_intervals(c: &mut Machine, report: &Report) -> Result<()> {
    let [count, between, within] = [c.count(0)?, c.count(1)?, c.count(2)?];
    let last = room(&[count.max(1) - 1, between])? + room(&[report.dimensions() - 1, within])?;
    let all = c.numbers(3, if count > 0 { last + 1 } else { 0 })?;
    let column = |axis: usize| (0..count).map(|at| all[at * between + axis * within]).collect();
    let [_, widths] =
        report.band(c, &(0..report.dimensions()).map(column).collect::<Vec<_>>(), c.number(5), c.flag(6)).await?;
    c.put(4, &widths)
}

/// The arguments are two parameters, the graph, and the confidence level.
async fn contour(c: &mut Machine) -> Result<bool> {
    let (report, graph) = (report(c)?, c.pointer(2));
    let count =
        Some(c.call_method(graph, "GetN", &[]).await?.number() as usize).filter(|&count| count > 0).unwrap_or(40);
    let mut minimizer = Minimizer::of_fit(&report);
    // For two parameters, the quantile of the chi-square has a closed form.
    minimizer.up *= -2.0 * (1.0 - c.number(3)).ln();
    let points = minimizer.contour(c, [c.count(0)?, c.count(1)?], count).await?;
    set_points(c, graph, points).await
}

/// As in ROOT, the other parameters stay at their values.
async fn scan(c: &mut Machine) -> Result<bool> {
    let (report, graph) = (report(c)?, c.pointer(1));
    let count =
        Some(c.call_method(graph, "GetN", &[]).await?.number() as usize).filter(|&count| count > 1).unwrap_or(40);
    let points = Minimizer::of_fit(&report).scan(c, c.count(0)?, count, c.numbers_from(2)).await?;
    set_points(c, graph, points).await
}

async fn set_points(c: &mut Machine, graph: Ref, points: Vec<[f64; 2]>) -> Result<bool> {
    for (at, [x, y]) in points.into_iter().enumerate() {
        c.call_method(graph, "SetPoint", &[at.into(), x.into(), y.into()]).await?;
    }
    Ok(true)
}

fn matrix(c: &Machine) -> Result<impl Native + use<>> {
    let (report, is_covariance) = (report(c)?, &*c.called() == "GetCovarianceMatrix");
    let count = report.outcome.values.len();
    let entry =
        |(a, b): (usize, usize)| if is_covariance { report.outcome.covariance[a][b] } else { report.correlation(a, b) };
    Ok(matrices::matrix(count, count, (0..count * count).map(|at| entry((at / count, at % count))).collect()))
}

table! {
    /// The result of a fit. An error that the data does not determine is NaN.
    pub(super) RESULT = "class ROOT::Fit::FitResult";
    "FitResult()" => |_| FitResult::default();
    "bool IsValid() const" => |c| report(c)?.outcome.converged;
    "bool IsEmpty() const" => |c| report(c)?.outcome.values.is_empty();
    "int Status() const" => |c| report(c)?.status();
    "int CovMatrixStatus() const { return IsValid() ? 3 : 0; }";
    "double Chi2() const" => |c| report(c)?.chi2();
    "unsigned int Ndf() const" => |c| report(c)?.outcome.ndf;
    "double Prob() const { return TMath::Prob(Chi2(), Ndf()); }";
    "double MinFcnValue() const" => |c| report(c)?.minimum();
    "double Edm() const" => |c| report(c)?.outcome.edm;
    "unsigned int NCalls() const" => |c| report(c)?.outcome.evaluations;
    "unsigned int NPar|NTotalParameters() const" => |c| report(c)?.outcome.values.len();
    "unsigned int NFreeParameters() const" => |c| report(c)?.free().len();
    "double Parameter|Value(unsigned int i) const" => |c| of_parameter(c, |own, at| own.outcome.values[at]);
    "double ParError|Error(unsigned int i) const" => |c| of_parameter(c, |own, at| own.outcome.errors[at]);
    "std::string ParName|GetParameterName(unsigned int i) const"
        => |c| of_parameter(c, |own, at| own.outcome.names[at].clone());
    "int Index(const std::string& name) const" => |c| {
        let name = c.text(0)?;
        report(c)?.outcome.names.iter().position(|own| *own == name).map_or(-1, |at| at as i64)
    };
    "bool HasMinosError(unsigned int i) const" => |c| of_parameter(c, |own, at| own.minos(at).is_some());
    /// The parabolic error, unless the fit had the option E.
    "double LowerError|UpperError(unsigned int i) const" => |c| of_parameter(c, |own, at| {
        own.minos(at).map_or(own.outcome.errors[at], |both| both[usize::from(&*c.called() == "UpperError")])
    });
    "bool IsParameterFixed(unsigned int i) const" => |c| of_parameter(c, |own, at| own.outcome.fixed[at]);
    "bool IsParameterBound(unsigned int i) const" => |c| of_parameter(c, Report::is_limited);
    "std::vector<double> Parameters() const" => |c| report(c)?.outcome.values.clone();
    "std::vector<double> Errors() const" => |c| report(c)?.outcome.errors.clone();
    "const double* GetParams() const" => |c| c.lend(c.this(), 0, Number::Double);
    "const double* GetErrors() const" => |c| c.lend(c.this(), 1, Number::Double);
    "double CovMatrix|Correlation(unsigned int i, unsigned int j) const" => |c| {
        let own = report(c)?;
        let (a, b) = (c.index(0, own.limits.len())?, c.index(1, own.limits.len())?);
        if &*c.called() == "CovMatrix" { own.outcome.covariance[a][b] } else { own.correlation(a, b) }
    };
    "TMatrixDSym GetCovarianceMatrix|GetCorrelationMatrix() const" => |c| matrix(c);
    /// At each point that was fitted.
    "std::vector<double> GetConfidenceIntervals(double level = 0.95, bool norm = false) const" => async |c| {
        let report = report(c)?;
        let [_, widths] = report.band(c, &report.points, c.number(0), c.flag(1)).await?;
        widths
    };
    "void GetConfidenceIntervals(unsigned int n, unsigned int stride1, unsigned int stride2, const double* x, \
        double* intervals, double level = 0.95, bool norm = false) const"
        => async |c| put_intervals(c, &*report(c)?).await;
    "void GetConfidenceIntervals(const ROOT::Fit::BinData& data, double* intervals, double level = 0.95, \
        bool norm = false) const" => async |c| {
        let (report, columns) = (report(c)?, fit_data::columns(c, c.pointer(0)).await?);
        let [_, widths] = report.band(c, &columns, c.number(2), c.flag(3)).await?;
        c.put(1, &widths)
    };
    /// It has as many points as the graph, or 40.
    "bool Contour(unsigned int i, unsigned int j, TGraph* graph, double level = 0.683)" => async |c| contour(c).await;
    "bool Scan(unsigned int i, TGraph* graph, double xmin = 0, double xmax = 0)" => async |c| scan(c).await;
    "std::string __text(bool matrices) const" => |c| report(c)?.printed(c.flag(0));
    "void Print(std::ostream& out, bool matrices = false) const { out << __text(matrices); }";
    /// With the option V, also the covariances and correlations.
    "void Print(Option_t* option = \"\") const" => |c| c.print(&report(c)?.printed(fitting::has(&c.text(0)?, 'V'))?);
}

table! {
    /// What `Fit` gives.
    pub(super) NAMED_RESULT = "class TFitResult : ROOT::Fit::FitResult";
    "TFitResult()" => |_| FitResult::default();
    "TFitResult(const ROOT::Fit::FitResult& result)" => |c| c.object::<FitResult>(0)?.clone();
}

table! {
    /// Points to the result of a fit, with or without the option S. As a number it is the status: 0 for success.
    pub(super) POINTER = "class TFitResultPtr";
    "TFitResultPtr(int status = -1)" => |_| Pointer(None);
    "operator int() const" => |c| c.get::<Pointer>()?.0.as_ref().map_or(-1, |report| report.status());
    "TFitResult* Get() const" => |c| {
        let report = c.get::<Pointer>()?.0.clone();
        report.map(|report| result_of(c, "TFitResult", report)).transpose()
    };
    "TFitResult* operator->() const \
        { if (!Get()) __fail(\"There is no result, since no fit was done\"); return Get(); }";
    "TFitResult& operator*() const { return *operator->(); }";
}
