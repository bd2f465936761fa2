//! `Fit`, of histograms and graphs.

use rootscope_fit::{Error as Refusal, Problem, Settings};
use rootscope_model::FitSummary;

use super::report::{LastFit, Report};
use super::results::Pointer;
use super::*;

/// The shapes whose starting values are chosen anew for each fit, unless its option has a B.
const SELF_STARTING: [&str; 8] = ["gaus", "gausn", "expo", "landau", "landaun", "xygaus", "bigaus", "xylandau"];

/// All that is needed to do a fit again, or to look about its result.
#[derive(Clone)]
pub(super) struct Task {
    pub object: Drawable,
    pub curve: Curve,
    pub names: Vec<String>,
    pub settings: Settings,
}

pub(super) fn required(c: &mut Machine, name: &str) -> Result<Ref> {
    match named(c, name)? {
        Some(function) => Ok(function),
        None => fail!("There is no function named {name}. Make a TF1 of a formula first"),
    }
}

/// Whether an option has a letter, other than in one of its words.
pub(super) fn has(option: &str, letter: char) -> bool {
    let words = ["NORMWIDTH", "WIDTH", "ROB", "EX0", "SERIAL", "MULTITHREAD", "MULTI"];
    let letters = words.iter().fold(option.to_uppercase(), |rest, word| rest.replace(word, ""));
    letters.split('=').enumerate().any(|(at, part)| {
        (if at > 0 { part.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.') } else { part })
            .contains(letter)
    })
}

impl Task {
    pub fn new(object: Drawable, function: &Func, option: &str, range: Option<[f64; 2]>) -> Self {
        let own = |&(range, _): &([f64; 2], usize)| Some(range).filter(|_| has(option, 'R'));
        let mut settings = Settings {
            option: option.into(),
            range: function.look.domain.iter().map(own).collect(),
            ..Settings::default()
        };
        settings.range.iter_mut().take(1).for_each(|own| *own = range.or(*own));
        // A formula whose parameters were never set would not get anywhere from zeros.
        let starts_itself = function.source.model().is_some_and(|model| {
            SELF_STARTING.contains(&model.text.trim().trim_end_matches("(0)"))
                || function.values.iter().all(|&value| value == 0.0)
        });
        for (at, (&value, &[low, high])) in function.values.iter().zip(&function.limits).enumerate() {
            let is_fixed = parameters::is_fixed([low, high]);
            settings.start.extend((is_fixed || !starts_itself || has(option, 'B')).then(|| (at.to_string(), value)));
            settings.fixed.extend(is_fixed.then(|| at.to_string()));
            settings.limits.extend((low < high).then(|| (at.to_string(), [low, high])));
        }
        // Settings go by name first, so no name may look like a number.
        let name = |name: &String| if name.parse::<usize>().is_ok() { format!("{name} ") } else { name.clone() };
        Self { object, curve: function.curve(), names: function.names.iter().map(name).collect(), settings }
    }

    /// For when only the objective is wanted, which needs no more points than parameters.
    pub fn fix_all(&mut self) {
        self.settings.fixed = (0..self.names.len()).map(|at| at.to_string()).collect();
        self.settings.limits.clear();
    }

    /// The inner error is a cause that lies in the data or the parameters.
    pub async fn with_problem<T>(
        &self,
        c: &mut Machine,
        work: impl AsyncFnOnce(&mut Problem) -> std::result::Result<T, Refusal>,
    ) -> Result<std::result::Result<T, Refusal>> {
        let (rejected, driver) = (c.state::<parameters::Rejected>(), Driver::new(c));
        let is_rejected = |point: &[f64]| {
            rejected.borrow_mut().0 = false;
            driver.attempt(|c| self.curve.at(c, point));
            rejected.borrow().0
        };
        let pulse = || driver.pulse();
        let solve = async |shape: rootscope_fit::Shape<'_>| {
            let mut problem = Problem::new(&self.object, None, (shape, None), &self.settings, &pulse)?;
            if self.curve.source.model().is_none() {
                problem.leave_out(is_rejected)?;
            }
            work(&mut problem).await
        };
        self.curve.as_shape(&driver, &self.names, solve).await
    }

    /// The chi-square, or -2 ln of the ratio of likelihoods.
    pub fn objective(&self, c: &mut Machine, values: &[f64]) -> Result<f64> {
        c.hurry(async |c| Ok(self.with_problem(c, async |problem| Ok(problem.objective_at(values).await)).await??))
    }

    /// Gives nothing if there was nothing to fit, and says why unless it is to be silent.
    pub async fn solve(mut self, c: &mut Machine, is_silent: bool) -> Result<Option<Rc<Report>>> {
        let solve = async |problem: &mut Problem<'_>| Ok((problem.solve().await?, problem.columns().to_vec()));
        let (outcome, points) = match self.with_problem(c, solve).await? {
            Ok(solved) => solved,
            Err(Refusal::Refused(cause)) => {
                if !is_silent {
                    c.warn(&format!("Warning in <Fit>: {cause}"));
                }
                return Ok(None);
            }
            Err(error) => return Err(error.into()),
        };
        let is_quiet = is_silent || has(&self.settings.option, 'Q') && outcome.converged;
        outcome.notices.iter().filter(|_| !is_quiet).for_each(|notice| c.warn(&format!("Warning in <Fit>: {notice}")));
        let mut limits = vec![[f64::NEG_INFINITY, f64::INFINITY]; outcome.values.len()];
        for (key, ends) in &self.settings.limits {
            key.parse().ok().and_then(|at: usize| limits.get_mut(at)).into_iter().for_each(|own| *own = *ends);
        }
        self.curve.parameters = outcome.values.clone();
        self.settings.start = outcome.values.iter().enumerate().map(|(at, &value)| (at.to_string(), value)).collect();
        let is_likelihood = has(&self.settings.option, 'L');
        Ok(Some(Rc::new(Report {
            outcome,
            limits,
            is_likelihood,
            points,
            curve: Some(self.curve.clone()),
            task: Some(self),
        })))
    }
}

impl Func {
    pub fn take_result(&mut self, report: &Report, places: &[usize]) {
        let outcome = &report.outcome;
        for (own, &at) in
            places.iter().enumerate().take(self.values.len()).filter(|(_, at)| **at < outcome.values.len())
        {
            (self.values[own], self.errors[own]) = (outcome.values[at], outcome.errors[at]);
        }
        self.look.fit = FitSummary { chi2: report.chi2(), freedom: outcome.ndf as i32 };
        self.fitted_points = (outcome.ndf + report.free().len()) as i64;
    }
}

pub(super) fn data_of(c: &mut Machine, object: Ref) -> Result<Drawable> {
    match c.inherits(object, "TH1") {
        true => histograms::with(c, object, |own| Drawable::Histogram(own.clone().into())),
        false => graphs::read(c, object),
    }
}

/// Puts a copy of the function among those of the object, with the range that was fitted or else that of its axes.
async fn store(c: &mut Machine, object: Ref, function: Ref, task: &Task, fitted: &[[f64; 2]]) -> Result<()> {
    let (list, option) = (histograms::functions_of(c, object)?, &task.settings.option);
    let earlier: Vec<_> = collections::items(c, list)?.into_iter().map(|(own, _)| own).collect();
    for &old in earlier.iter().filter(|&&old| old != function && !has(option, '+')) {
        if c.inherits(old, "TF1") {
            collections::remove(c, list, old)?;
            c.delete(old)?;
        }
    }
    let mut stored = function;
    if has(option, '+') || !earlier.contains(&function) {
        let copy = c.get_at::<Func>(function)?.clone();
        stored = copy.make(c)?;
        collections::push(c, list, stored, "")?;
    }
    let mut ranges: Vec<_> =
        fitted.iter().zip(&task.settings.range).map(|(&own, given)| given.unwrap_or(own)).collect();
    if matches!(task.object, Drawable::Graph(_) | Drawable::MultiGraph(_))
        && task.settings.range.first() == Some(&None)
        && let Some(axis) = c.call_method(object, "GetXaxis", &[]).await?.pointer().non_null()
    {
        for (end, name) in ranges[0].iter_mut().zip(["GetXmin", "GetXmax"]) {
            *end = c.call_method(axis, name, &[]).await?.number();
        }
    }
    let mut own = c.edit_at::<Func>(stored)?;
    own.look.domain.iter_mut().zip(ranges).filter(|(_, [low, high])| low < high).for_each(|(own, range)| own.0 = range);
    own.domain_changed();
    drop(own);
    c.set_bits(stored, if has(option, '0') || fitted.len() > 2 { drawing::NOT_DRAWN } else { 0 })
}

/// The arguments after the function are the option, that for drawing, and the range.
async fn fit(c: &mut Machine, function: Ref) -> Result<Pointer> {
    let (object, option, [low, high]) = (c.this(), c.text(1)?, c.numbers_from(3));
    let data = data_of(c, object)?;
    let task = Task::new(data, &*c.get_at(function)?, &option, (low < high).then_some([low, high]));
    let Some(report) = task.clone().solve(c, false).await? else { return Ok(Pointer(None)) };
    c.edit_at::<Func>(function)?.take_result(&report, &(0..task.names.len()).collect::<Vec<_>>());
    if !has(&option, 'Q') {
        c.print(&report.printed(has(&option, 'V'))?);
    }
    c.state::<LastFit>().borrow_mut().0 = Some(report.clone());
    minuit::follow_fit(c, &report)?;
    if !has(&option, 'N') {
        store(c, object, function, &task, &report.outcome.range).await?;
        let is_shown = c.inherits(object, "TH1") && !has(&option, '0') && report.outcome.range.len() < 3;
        if is_shown && graphics::drawn(c)?.iter().all(|&(drawn, _)| drawn != object) {
            c.call_method(object, "Draw", &[c.text(2)?.into()]).await?;
        }
    }
    Ok(Pointer(Some(report)))
}

async fn fit_named(c: &mut Machine) -> Result<Pointer> {
    let name = c.text(0)?;
    if !name.contains("++") {
        let function = required(c, &name)?;
        return fit(c, function).await;
    }
    let dimensions = match data_of(c, c.this())? {
        Drawable::Histogram(own) => own.dimensions,
        Drawable::Graph2D(_) => 2,
        _ => 1,
    };
    let function = Func::of_text(c, &name, &name, &vec![[0.0, 1.0]; dimensions])?.make(c)?;
    let result = fit(c, function).await;
    c.delete(function)?;
    result
}

table! {
    pub(super) FIT = "more TH1|TGraph|TGraph2D|TMultiGraph";
    /// The options are W, WW, L, WL, P, I, WIDTH, E, M, R, B, N, 0, +, Q, V, S, EX0 and ROB.
    "TFitResultPtr Fit(TF1* function, Option_t* option = \"\", Option_t* drawOption = \"\", double xmin = 0, \
        double xmax = 0)"
        => async |c| fit(c, c.pointer(0)).await;
    /// With the name of a TF1, a standard one such as gaus or pol2, or terms like `1 ++ sin(x)`.
    "TFitResultPtr Fit(const char* name, Option_t* option = \"\", Option_t* drawOption = \"\", double xmin = 0, \
        double xmax = 0)"
        => async |c| fit_named(c).await;
    /// With the option R it is over the function's range, and with L that of the likelihood.
    "double Chisquare(TF1* function, Option_t* option = \"\") const" => |c| {
        let (data, option) = (data_of(c, c.this())?, c.text(1)? + "B");
        let mut task = Task::new(data, &*c.object(0)?, &option, None);
        task.fix_all();
        task.objective(c, &task.curve.parameters)
    };
}
