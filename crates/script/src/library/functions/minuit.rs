//! TMinuit and TVirtualFitter, which take Minuit's commands.

use rootscope_fit::Variable;
use rootscope_model::{Graph, Style};

use super::commands::{command, command_line};
use super::minimizer::{DefaultType, Minimizer, Target, UNLIMITED, put_points};
use super::report::{LastFit, Report};
use super::*;

/// What `TVirtualFitter::GetFitter` gives, and the last fit at the time when it was made.
#[derive(Default)]
struct Current(Ref, Option<Rc<Report>>);

/// When Minuit is the default, gMinuit has the function and the result of each fit.
pub(super) fn follow_fit(c: &mut Machine, report: &Rc<Report>) -> Result<()> {
    #[derive(Default)]
    struct Own(Ref);
    if !["minuit", "tminuit"].contains(&&*c.state::<DefaultType>().borrow().0.to_lowercase()) {
        return Ok(());
    }
    let minuit = c.make("TMinuit", Minimizer::of_fit(report))?;
    let Own(old) = c.state::<Own>().replace(Own(minuit));
    c.delete(old)?;
    c.set_global("gMinuit", minuit)
}

fn current(c: &mut Machine, fresh: Option<Minimizer>) -> Result<Ref> {
    let (last, current) = (c.state::<LastFit>().borrow().0.clone(), c.state::<Current>());
    let is_stale = last.as_ref().map(Rc::as_ptr) != current.borrow().1.as_ref().map(Rc::as_ptr);
    let of_fit = last.as_ref().filter(|_| is_stale).map(Minimizer::of_fit);
    if let Some(minimizer) = fresh.or(of_fit) {
        current.replace(Current(c.make("TVirtualFitter", minimizer)?, last));
    }
    Ok(Some(current.borrow().0).filter(|&fitter| c.is_alive(fitter)).unwrap_or_default())
}

/// The arguments are the number, the name, the value, the step, and limits that count unless they are equal.
fn define(c: &mut Machine) -> Result<i32> {
    let (name, [value, step, low, high]) = (c.text(1)?, c.numbers_from(2));
    let limits = if low == high { UNLIMITED } else { [low.min(high), low.max(high)] };
    c.edit::<Minimizer>()?
        .define(c.count(0)?, Variable { name, value, step: step.abs(), limits, fixed: step == 0.0 })?;
    Ok(0)
}

fn put_all(c: &mut Machine, first: usize, values: &[f64]) -> Result<i32> {
    values.iter().enumerate().try_for_each(|(at, &value)| c.put(first + at, &[value])).map(|()| 0)
}

/// The arguments are the parameter, and then its upper, lower and parabolic errors and its global correlation.
fn put_errors(c: &mut Machine) -> Result<i32> {
    let (own, at) = (c.get::<Minimizer>()?.clone(), c.count(0)?);
    let [down, up] = own.minos_errors(at);
    put_all(c, 1, &[up, down, own.error(at), own.report.outcome.global_correlation(at)])
}

async fn contour(c: &mut Machine) -> Result<Ref> {
    let own = c.get::<Minimizer>()?.clone();
    let points = own.contour(c, [c.count(1)?, c.count(2)?], c.count(0)?).await?;
    let (x, y) = points.iter().chain(points.first()).map(|&[x, y]| (x, y)).unzip();
    let mut graph = Graph { name: "Graph".into(), x, y, style: Style::PLAIN, ..Graph::default() };
    (graph.framing.title, graph.style.fill) = ("Graph".into(), rootscope_model::FillStyle::SOLID_WHITE);
    graphs::make(c, "TGraph", graph)
}

fn fit_report(c: &Machine) -> Result<Rc<Report>> {
    match &c.get::<Minimizer>()?.target {
        Some(Target::Fit(report)) => Ok(report.clone()),
        _ => fail!("Confidence intervals need the fit of a histogram or a graph"),
    }
}

table! {
    /// Minuit's interface, over Rootscope's minimisers. Bounds on calls and tolerances are passed over.
    pub(super) MINUIT = "class TMinuit : TNamed";
    "TMinuit(int most = 25)" => |c| { c.set_global("gMinuit", c.this())?; Minimizer::default() };
    "int DefineParameter(int i, const char* name, double value, double step, double low, double high)" => |c| define(c);
    "void mnparm(int i, const char* name, double value, double step, double low, double high, int& status) \
        { status = DefineParameter(i, name, value, step, low, high); }";
    /// MIGRAD, MINIMIZE, SIMPLEX, IMPROVE, SEEK, HESSE, MINOS, FIX, RELEASE, RESTORE, CALL, CLEAR, and SET and SHOW.
    "void mnexcm(const char* command, double* numbers, int count, int& status) \
        { status = ExecuteCommand(command, numbers, count); }";
    "int Command(const char* command)" => async |c| command_line(c).await;
    "void mncomd(const char* command, int& status) { status = Command(command); }";
    "int Migrad() { return Command(\"MIGRAD\"); }";
    "void mnmigr() { Migrad(); }";
    "void mnsimp() { Command(\"SIMPLEX\"); }";
    "void mnimpr() { Command(\"IMPROVE\"); }";
    "void mnhess() { Command(\"HESSE\"); }";
    "void mnmnos() { Command(\"MINOS\"); }";
    "void mncler() { Command(\"CLEAR\"); }";
    "void mnmatu(int code) { Command(\"SHOW COV\"); }";
    "void mnprin(int code, double value) { Command(\"SHOW PAR\"); }";
    "int Release(int i) { ReleaseParameter(i); return 0; }";
    "int SetPrintLevel(int level = 0)" => |c| { c.edit::<Minimizer>()?.print_level = c.int(0); 0 };
    "int GetParameter(int i, double& value, double& error) const \
        { value = GetParameter(i); error = GetParError(i); return i + 1; }";
    "void mnpout(int i, TString& name, double& value, double& error, double& low, double& high, int& number) const \
        { name = GetParName(i); GetParameter(i, value, error); __limits(i, low, high); number = 0; \
          for (int k = 0; k <= i && !IsFixed(i); k++) number += !IsFixed(k); }";
    "void mnerrs(int i, double& plus, double& minus, double& parabolic, double& global) \
        { GetErrors(i, plus, minus, parabolic, global); }";
    "void mnstat(double& minimum, double& edm, double& up, int& free, int& all, int& quality) \
        { GetStats(minimum, edm, up, free, all); quality = GetStatus() == 0 ? 3 : 0; }";
    /// The covariance of the free parameters, in rows of this length.
    "void mnemat(double* matrix, int length) { for (int i = 0; i < GetNumFreePars() && i < length; i++) \
        for (int j = 0; j < GetNumFreePars() && j < length; j++) \
            matrix[i * length + j] = GetCovarianceMatrixElement(i, j); }";
    "int GetNumPars() const { return GetNumberTotalParameters(); }";
    "int GetNumFreePars() const { return GetNumberFreeParameters(); }";
    "int GetNumFixedPars() const { return GetNumPars() - GetNumFreePars(); }";
    "int GetStatus() const" => |c| c.get::<Minimizer>()?.report.status().max(0);
    /// A TGraph round where the function has risen by the error definition.
    "TObject* Contour(int points = 10, int i = 0, int j = 1)" => async |c| contour(c).await;
    "void mncont(int i, int j, int points, double* x, double* y, int& found)" => async |c| {
        let own = c.get::<Minimizer>()?.clone();
        let points = own.contour(c, [c.count(0)?, c.count(1)?], c.count(2)?).await?;
        put_points(c, 3, &points).and(c.put(5, &[points.len() as f64]))
    };
    "int Eval(int npar, double* gradient, double& value, double* parameters, int flag)" => |c| {
        let own = c.get::<Minimizer>()?.clone();
        let value = own.value(c, &c.numbers(3, own.variables.len())?, c.int(4))?;
        put_all(c, 2, &[value])
    };
}

table! {
    pub(super) SHARED = "more TMinuit|TVirtualFitter";
    /// Like `void fcn(int& npar, double* gradient, double& value, double* parameters, int flag)`.
    "void SetFCN(Callback fcn)" => |c| c.edit::<Minimizer>()?.target = Some(Target::of_callback(c, c.callback(0)?)?);
    "int ExecuteCommand(const char* command, double* numbers, int count)"
        => async |c| command(c, &c.text(0)?, &c.optional_numbers(1, c.count(2)?)?.unwrap_or_default()).await;
    "int SetErrorDef(double up)" => |c| { c.edit::<Minimizer>()?.up = c.number(0); 0 };
    "int FixParameter|ReleaseParameter(int i)"
        => |c| { c.edit::<Minimizer>()?.variable(c.int(0))?.fixed = &*c.called() == "FixParameter"; 0 };
    "bool IsFixed(int i) const" => |c| c.edit::<Minimizer>()?.variable(c.int(0))?.fixed;
    "double GetParameter(int i) const" => |c| c.edit::<Minimizer>()?.variable(c.int(0))?.value;
    "double GetParError(int i) const" => |c| c.get::<Minimizer>()?.error(c.count(0)?);
    "const char* GetParName(int i) const" => |c| c.edit::<Minimizer>()?.variable(c.int(0))?.name.clone();
    "void __limits(int i, double& low, double& high) const" => |c| {
        let limits = c.edit::<Minimizer>()?.variable(c.int(0))?.limits;
        put_all(c, 1, &if limits == UNLIMITED { [0.0; 2] } else { limits })
    };
    "int GetErrors(int i, double& plus, double& minus, double& parabolic, double& global) const" => |c| put_errors(c);
    "int GetStats(double& minimum, double& edm, double& up, int& free, int& all) const" => |c| {
        let own = c.get::<Minimizer>()?.clone();
        let [free, all] = [own.free().len(), own.variables.len()].map(|count| count as f64);
        put_all(c, 0, &[own.report.minimum(), own.report.outcome.edm, own.up, free, all])?;
        if own.report.outcome.converged { 3 } else { 0 }
    };
    "int GetNumberTotalParameters() const" => |c| c.get::<Minimizer>()?.variables.len();
    "int GetNumberFreeParameters() const" => |c| c.get::<Minimizer>()?.free().len();
    /// The indices count the free parameters.
    "double GetCovarianceMatrixElement(int i, int j) const" => |c| {
        let own = c.get::<Minimizer>()?;
        let free = own.free();
        own.covariance(free[c.index(0, free.len())?], free[c.index(1, free.len())?])
    };
    /// Does nothing: the search has its own bounds and precision.
    "static void SetMaxIterations|SetPrecision(double value = 0)" => |_| ();
}

table! {
    /// The older interface to a minimiser, and to the last fit.
    pub(super) VIRTUAL_FITTER = "class TVirtualFitter : TNamed";
    "TVirtualFitter(int most = 25)" => |_| Minimizer::default();
    "static TVirtualFitter* Fitter(TObject* object, int most = 25)" => |c| current(c, Some(Minimizer::default()));
    "static TVirtualFitter* GetFitter()" => |c| current(c, None);
    "static void SetDefaultFitter(const char* kind = \"\") \
        { ROOT::Math::MinimizerOptions::SetDefaultMinimizer(kind); }";
    "int SetParameter(int i, const char* name, double value, double step, double low, double high)" => |c| define(c);
    "void Clear(Option_t* option = \"\") { ExecuteCommand(\"CLEAR\", nullptr, 0); }";
    "void PrintResults(int level, double value) { ExecuteCommand(\"SHOW PAR\", nullptr, 0); }";
    /// Of the free parameters.
    "double* GetCovarianceMatrix() const" => |c| {
        let own = c.get::<Minimizer>()?.clone();
        let free = own.free();
        let pairs = free.iter().flat_map(|&a| free.iter().map(move |&b| (a, b)));
        c.edit::<Minimizer>()?.lent[0] = pairs.map(|(a, b)| own.covariance(a, b)).collect();
        c.lend(c.this(), 0, Number::Double)
    };
    "void __intervals(int n, int stride1, int stride2, const double* x, double* intervals, double level, bool norm)"
        => async |c| results::put_intervals(c, &*fit_report(c)?).await;
    "double __fitted(const double* x)" => |c| {
        let Some(curve) = &fit_report(c)?.curve else { fail!("There has been no fit") };
        curve.at(c, &c.numbers(0, curve.dimensions)?)
    };
    "void GetConfidenceIntervals(int n, int dimensions, const double* x, double* intervals, double level = 0.95) \
        { __intervals(n, dimensions, 1, x, intervals, level, false); }";
    /// Sets the values and errors of a histogram, a TGraphErrors or a TGraph2DErrors to the last fit and its interval.
    "void GetConfidenceIntervals(TObject* object, double level = 0.95) {
        double x[3] = {0, 0, 0}, error;
        if (auto g = dynamic_cast<TGraphErrors*>(object)) {
            for (int i = 0; i < g->GetN(); i++) {
                x[0] = g->GetX()[i];
                GetConfidenceIntervals(1, 3, x, &error, level);
                g->SetPoint(i, x[0], __fitted(x));
                g->SetPointError(i, 0, error);
            }
        } else if (auto s = dynamic_cast<TGraph2DErrors*>(object)) {
            for (int i = 0; i < s->GetN(); i++) {
                x[0] = s->GetX()[i];
                x[1] = s->GetY()[i];
                GetConfidenceIntervals(1, 3, x, &error, level);
                s->SetPoint(i, x[0], x[1], __fitted(x));
                s->SetPointError(i, 0, 0, error);
            }
        } else if (auto h = dynamic_cast<TH1*>(object)) {
            for (int k = 1; k <= h->GetNbinsZ(); k++) for (int j = 1; j <= h->GetNbinsY(); j++)
                for (int i = 1; i <= h->GetNbinsX(); i++) {
                    x[0] = h->GetXaxis()->GetBinCenter(i);
                    x[1] = h->GetYaxis()->GetBinCenter(j);
                    x[2] = h->GetZaxis()->GetBinCenter(k);
                    GetConfidenceIntervals(1, 3, x, &error, level);
                    h->SetBinContent(h->GetBin(i, j, k), __fitted(x));
                    h->SetBinError(h->GetBin(i, j, k), error);
                }
        } else __fail(\"Confidence intervals go into a histogram, a TGraphErrors or a TGraph2DErrors\");
    }";
}

table! {
    pub(super) GLOBALS = "namespace";
    /// The last TMinuit that was made.
    "TMinuit* gMinuit = nullptr;";
    "typedef TVirtualFitter TFitter;";
}
