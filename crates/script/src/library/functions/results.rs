//! The result of a fit or a minimisation, and how it is printed.

use rootscope_fit::Outcome;
use rootscope_math::Distribution;

use super::fitting::Task;
use super::minimizer::Minimizer;
use super::*;

#[derive(Clone, Default)]
pub(super) struct Report {
    pub outcome: Outcome,
    /// Either end may be infinite.
    pub limits: Vec<[f64; 2]>,
    /// Then ROOT's objective is half of ours.
    pub is_likelihood: bool,
    /// For a fit: a column for each coordinate of its points, and what it was.
    pub points: Vec<Vec<f64>>,
    pub task: Option<Task>,
}

#[derive(Default)]
pub(super) struct LastFit(pub Option<Rc<Report>>);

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

impl Report {
    pub fn chi2(&self) -> f64 {
        if self.outcome.chi2.is_nan() { -1.0 } else { self.outcome.chi2 }
    }

    pub fn minimum(&self) -> f64 {
        self.outcome.minimum / if self.is_likelihood { 2.0 } else { 1.0 }
    }

    /// Minuit's number for a minimum that was not reached is 4.
    pub fn status(&self) -> i32 {
        match &self.outcome {
            Outcome { converged: true, .. } => 0,
            Outcome { evaluations: 0, .. } => -1,
            _ => 4,
        }
    }

    pub fn free(&self) -> Vec<usize> {
        (0..self.outcome.fixed.len()).filter(|&at| !self.outcome.fixed[at]).collect()
    }

    pub fn is_limited(&self, at: usize) -> bool {
        !self.outcome.fixed[at] && self.limits[at].iter().any(|end| end.is_finite())
    }

    pub fn correlation(&self, a: usize, b: usize) -> f64 {
        let both = self.outcome.errors[a] * self.outcome.errors[b];
        if both == 0.0 { 0.0 } else { self.outcome.covariance[a][b] / both }
    }

    fn minos(&self, at: usize) -> Option<[f64; 2]> {
        Some(self.outcome.minos.as_ref()?[at]).filter(|_| !self.outcome.fixed[at])
    }

    pub fn printed(&self, with_matrices: bool) -> Result<String> {
        let (outcome, mut text) = (&self.outcome, format!("{}\n", "*".repeat(40)));
        if !outcome.converged {
            text += &format!("         Invalid FitResult  (status = {} )\n{}\n", self.status(), "*".repeat(40));
        }
        text += "Minimizer is Rootscope\n";
        let lines = [
            ("MinFCN", self.minimum(), self.minimum() != self.chi2()),
            ("Chi2", self.chi2(), self.chi2() >= 0.0),
            ("NDf", outcome.ndf as f64, true),
            ("Edm", outcome.edm, true),
            ("NCalls", outcome.evaluations as f64, true),
        ];
        for (name, value, _) in lines.into_iter().filter(|line| line.2) {
            text += &format!("{name:25} = {:>12}\n", printf::general(value));
        }
        for (at, name) in outcome.names.iter().enumerate() {
            let [value, error] = [outcome.values[at], outcome.errors[at]].map(printf::general);
            text += &format!("{name:25} = {value:>12}");
            text += &if outcome.fixed[at] { format!("{:22}\t (fixed)", "") } else { format!("   +/-   {error:12}") };
            if let Some([down, up]) = self.minos(at).map(|both| both.map(printf::general)) {
                text += &format!("  {down:12} +{up:12} (Minos) ");
            }
            text += if self.is_limited(at) { " \t (limited)\n" } else { "\n" };
        }
        let free = self.free();
        for title in ["Covariance", "Correlation"].into_iter().filter(|_| with_matrices) {
            text += &format!("\n{title} Matrix:\n\n{:12}\t", "");
            free.iter().for_each(|&at| text += &format!("{:>12}", outcome.names[at]));
            for &a in &free {
                text += &format!("\n{:12}\t", outcome.names[a]);
                for &b in &free {
                    let entry = if title == "Covariance" { outcome.covariance[a][b] } else { self.correlation(a, b) };
                    text += &printf::sprintf("%12.5g", &[entry.into()])?;
                }
            }
            text += "\n";
        }
        Ok(text)
    }

    /// The fitted function at each point, and half the width of its interval. With `by_scatter`, the errors are scaled
    /// so that the chi-square equals its degrees of freedom.
    pub async fn band(
        &self,
        c: &mut Machine,
        columns: &[Vec<f64>],
        level: f64,
        by_scatter: bool,
    ) -> Result<[Vec<f64>; 2]> {
        let Some(Task { curve, .. }) = self.task.as_ref().filter(|task| task.curve.dimensions == columns.len()) else {
            fail!("Confidence intervals need the fit of a function of {} variables", columns.len())
        };
        let (freedom, tail) = (self.outcome.ndf as f64, (1.0 - level) / 2.0);
        let factor = match by_scatter && freedom > 0.0 {
            true => Distribution::Student(freedom).quantile(tail, true) * (self.chi2() / freedom).sqrt(),
            false => Distribution::Normal.quantile(tail, true),
        };
        let (rows, covariance) = (curve.gradient(c, &slices(columns)).await?, self.outcome.covariance.concat());
        let width =
            |at| factor * calculus::propagated(&rows.iter().map(|row| row[at]).collect::<Vec<_>>(), &covariance);
        Ok([curve.values(c, &slices(columns))?, (0..columns[0].len()).map(width).collect()])
    }

    fn dimensions(&self) -> usize {
        self.points.len().max(1)
    }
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
    let mut minimizer = Minimizer::of_fit(&report)?;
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
    let points = Minimizer::of_fit(&report)?.scan(c, c.count(0)?, count, c.numbers_from(2)).await?;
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
    "std::string ParName|GetParameterName(unsigned int i) const" => |c| of_parameter(c, |own, at| own.outcome.names[at].clone());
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
    "double CovMatrix(unsigned int i, unsigned int j) const"
        => |c| of_parameter(c, |own, at| -> Result<f64> { Ok(own.outcome.covariance[at][c.index(1, own.limits.len())?]) })?;
    "double Correlation(unsigned int i, unsigned int j) const"
        => |c| of_parameter(c, |own, at| -> Result<f64> { Ok(own.correlation(at, c.index(1, own.limits.len())?)) })?;
    "TMatrixDSym GetCovarianceMatrix|GetCorrelationMatrix() const" => |c| matrix(c);
    /// At each point that was fitted.
    "std::vector<double> GetConfidenceIntervals(double level = 0.95, bool norm = false) const" => async |c| {
        let report = report(c)?;
        let [_, widths] = report.band(c, &report.points, c.number(0), c.flag(1)).await?;
        widths
    };
    "void GetConfidenceIntervals(unsigned int n, unsigned int stride1, unsigned int stride2, const double* x, \
        double* intervals, double level = 0.95, bool norm = false) const" => async |c| put_intervals(c, &*report(c)?).await;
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
    "TFitResult* operator->() const { if (!Get()) __fail(\"There is no result, since no fit was done\"); return Get(); }";
    "TFitResult& operator*() const { return *operator->(); }";
}
