//! Fits whose objective is not that of a histogram or a graph: of a tree's rows, and of an efficiency.

use rootscope_fit::Variable;
use rootscope_math::Rule;

use super::fitting::has;
use super::minimizer::{Minimizer, Target, UNLIMITED};
use super::report::{LastFit, Report};
use super::results::Pointer;
use super::*;

/// A likelihood takes a smaller probability as this, so that a poor start still has a value.
const LEAST: f64 = 1e-300;

impl Func {
    /// Its parameters, for a minimiser.
    pub fn variables(&self) -> Vec<Variable> {
        let variable = |at: usize| {
            let (name, value, [low, high]) = (self.names[at].clone(), self.values[at], self.limits[at]);
            let step = [self.errors[at], 0.3 * value].into_iter().find(|step| step.is_normal()).unwrap_or(0.3).abs();
            let limits = if low < high { [low, high] } else { UNLIMITED };
            Variable { name, value, step, limits, fixed: parameters::is_fixed([low, high]) }
        };
        (0..self.names.len()).map(variable).collect()
    }
}

/// Makes -ln L least, which is worked out from the function's values at some points. For bins, it has their number.
async fn maximise(
    c: &mut Machine,
    function: Ref,
    option: &str,
    (columns, bins): (Vec<Vec<f64>>, Option<usize>),
    objective: impl Fn(Vec<f64>) -> f64 + 'static,
) -> Result<Rc<Report>> {
    let (curve, variables) = c.get_at::<Func>(function).map(|own| (own.curve(), own.variables()))?;
    let target = Target::Own(Rc::new(move |c, parameters| {
        Ok(objective(Curve { parameters: parameters.into(), ..curve.clone() }.values(c, &slices(&columns))?))
    }));
    let mut minimizer = Minimizer { target: Some(target), variables, up: 0.5, ..Minimizer::default() };
    if minimizer.search(c, Some(minimizer.first), has(option, 'M')).await? && has(option, 'E') {
        minimizer.find_minos(c, &minimizer.free()).await?;
    }
    let (free, mut report) = (minimizer.free(), Rc::unwrap_or_clone(minimizer.report));
    (report.is_likelihood, report.outcome.minimum) = (true, 2.0 * report.outcome.minimum);
    if let Some(bins) = bins {
        (report.outcome.chi2, report.outcome.ndf) = (report.outcome.minimum, bins.saturating_sub(free.len()));
    }
    c.edit_at::<Func>(function)?.take_result(&report, &(0..report.limits.len()).collect::<Vec<_>>());
    let report = Rc::new(Report { curve: Some(Curve::of(c, function)?), ..report });
    c.state::<LastFit>().borrow_mut().0 = Some(report.clone());
    Ok(report)
}

fn checked_option(c: &Machine, index: usize, letters: &str) -> Result<String> {
    let option = c.text(index)?.to_uppercase();
    match option.chars().find(|letter| !letters.contains(*letter) && *letter != ' ') {
        Some(letter) => fail!("The option {letter} is not supported here. There are the letters {letters}"),
        None => Ok(option),
    }
}

/// The arguments are the function, the expressions, the cut and the option.
async fn unbinned(c: &mut Machine) -> Result<i32> {
    let (function, option) = (fitting::required(c, &c.text(0)?)?, checked_option(c, 3, "QVEM")?);
    let joined = c.text(1)?.replace("::", "\0");
    let expressions: Vec<_> = joined.split(':').map(|own| own.replace('\0', "::")).collect();
    if expressions.len() != c.get_at::<Func>(function)?.dimensions() {
        fail!("UnbinnedFit needs an expression for each variable of the function");
    }
    let expressions: Vec<_> = expressions.iter().map(String::as_str).collect();
    let columns = trees::columns(c, c.this(), &expressions, &c.text(2)?).await?;
    if columns.iter().all(Vec::is_empty) {
        fail!("There is nothing to fit: no row passes the cut");
    }
    let objective = |values: Vec<f64>| values.iter().map(|value| -value.clamp(LEAST, f64::INFINITY).ln()).sum();
    let report = maximise(c, function, &option, (columns, None), objective).await?;
    if !has(&option, 'Q') {
        c.print(&report.printed(has(&option, 'V'))?);
    }
    Ok(report.status())
}

/// The histograms of what passed and of all.
struct Efficiency([Ref; 2]);

impl Native for Efficiency {}

async fn binomial(c: &mut Machine) -> Result<Pointer> {
    let (function, option, both) = (c.pointer(0), checked_option(c, 1, "IRSQVE")?, c.get::<Efficiency>()?.0);
    let [passed, all] = both.map(|object| histograms::with(c, object, |own| own.clone()));
    let (passed, all, [low, high]) = (passed?, all?, c.get_at::<Func>(function)?.range(0));
    if all.dimensions != 1 || passed.dimensions != 1 || all.axes[0].edges() != passed.axes[0].edges() {
        fail!("An efficiency is fitted to two 1D histograms with the same bins");
    }
    let axis = &all.axes[0];
    let is_used =
        |&bin: &usize| all.value(bin) > 0.0 && (!has(&option, 'R') || (low..=high).contains(&axis.center(bin)));
    let bins: Vec<_> = axis.range.clone().unwrap_or(axis.inner()).filter(is_used).collect();
    let counts: Vec<_> = bins.iter().map(|&bin| (passed.value(bin), all.value(bin))).collect();
    if counts.is_empty() || counts.iter().any(|&(some, all)| !(0.0..=all).contains(&some)) {
        fail!("The second histogram must have entries, and in each bin at least as many as the first");
    }
    let Rule { nodes, weights, .. } = match has(&option, 'I') {
        true => Rule::even(&[[0.0, 1.0]], 1),
        false => Rule { nodes: vec![0.5], weights: vec![1.0], ..Rule::default() },
    };
    let xs = bins
        .iter()
        .flat_map(|&bin| nodes.iter().map(move |node| axis.low_edge(bin) + node * axis.width(bin)))
        .collect();
    let objective = move |values: Vec<f64>| {
        let term = |count: f64, expected: f64| {
            if count > 0.0 { count * (count / expected.clamp(LEAST, f64::INFINITY)).ln() } else { 0.0 }
        };
        let bin = |(values, &(some, all)): (&[f64], &(f64, f64))| {
            let share = values.iter().zip(&weights).map(|(value, weight)| value * weight).sum::<f64>().clamp(0.0, 1.0);
            term(some, share * all) + term(all - some, (1.0 - share) * all)
        };
        values.chunks(weights.len()).zip(&counts).map(bin).sum()
    };
    let report = maximise(c, function, &option, (vec![xs], Some(bins.len())), objective).await?;
    if has(&option, 'V') {
        c.print(&report.printed(false)?);
    }
    Ok(Pointer(Some(report)))
}

table! {
    pub(super) TREE = "more TTree";
    /// Maximises the likelihood of the rows. The function must be normalised. The options are Q, V, E and M.
    "int UnbinnedFit(const char* function, const char* expressions, const char* cut = \"\", Option_t* option = \"\")"
        => async |c| unbinned(c).await;
    /// Draws the expression, and fits its histogram.
    "int Fit(const char* function, const char* expression, const char* cut = \"\", Option_t* option = \"\", \
        Option_t* drawOption = \"\", Long64_t count = 1000000000000, Long64_t first = 0) {
        Draw(expression, cut, drawOption, count, first);
        return GetHistogram() ? (int)GetHistogram()->Fit(function, option, drawOption) : -1;
    }";
}

table! {
    /// Fits an efficiency to the histograms of what passed and of all, by the binomial likelihood.
    pub(super) EFFICIENCY = "class TBinomialEfficiencyFitter : TObject";
    "TBinomialEfficiencyFitter(const TH1* passed, const TH1* all)" => |c| Efficiency([c.pointer(0), c.pointer(1)]);
    /// The options are I, R, E, S, Q and V.
    "TFitResultPtr Fit(TF1* function, Option_t* option = \"\")" => async |c| binomial(c).await;
}
