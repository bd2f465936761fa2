//! Chooses starting values for the parameters that were given none.

use rootscope_formula::{Model, Role};

use crate::bumps::{bumps, decay, moments, sketch};
use crate::data::Statistic;
use crate::minimise::{Search, Spot};
use crate::objective::Objective;

/// How many steps a candidate gets to show what it is worth.
const TRIAL_STEPS: usize = 8;

/// `search` has the parameters to choose as its free ones; `values` holds those of the others. Gives whether it had
/// to guess blindly at some.
pub(crate) async fn choose(search: &Search<'_>, values: &mut Vec<f64>) -> bool {
    let (model, data) = (search.objective.model, search.objective.data);
    let is_density = data.statistic == Statistic::Unbinned && !search.objective.is_extended;
    let sketch = sketch(data, if is_density { (data.len() as f64).recip() } else { 1.0 });
    let objective = Objective { data: &sketch, is_extended: false, ..search.objective };
    let trial = Search { objective, most_steps: TRIAL_STEPS, ..search.clone() };
    let linear = trial.linear_parameters(|parameter| model.roles[parameter] == Role::Scale);
    let roles = roles(search, &linear);
    let set = |values: &mut Vec<f64>, parameter: usize, value: f64| {
        if search.free.contains(&parameter) {
            values[parameter] = value.clamp(search.limits[parameter][0], search.limits[parameter][1]);
        }
    };

    // Shapes of one kind start unlike each other, or they could never part.
    let mut met = Vec::new();
    for (parameter, &role) in roles.iter().enumerate() {
        let apart = 1.0 + met.iter().filter(|&&earlier| earlier == role).count() as f64;
        let value = match role {
            Role::Position(axis, _) => moments(&sketch, axis)[0],
            Role::Width(axis, ratio) => moments(&sketch, axis)[1] * ratio * apart.sqrt(),
            Role::Slope(axis) => decay(&sketch, axis)[2] * apart * apart,
            Role::Usually(value) | Role::Redundant(value) => value,
            Role::Unknown | Role::Scale | Role::Exponent => 1.0,
        };
        set(values, parameter, value);
        met.push(role);
    }
    for parameter in (0..roles.len()).filter(|&parameter| roles[parameter] == Role::Exponent) {
        let slopes = (parameter + 1..roles.len())
            .map_while(|at| if let Role::Slope(axis) = roles[at] { Some((at, axis)) } else { None });
        let at_mean: f64 = slopes.map(|(at, axis)| values[at] * decay(&sketch, axis)[0]).sum();
        set(values, parameter, decay(&sketch, 0)[1] - at_mean);
    }

    let peak = |&parameter: &usize| {
        if let Role::Position(0, width) = roles[parameter] { Some((parameter, width)) } else { None }
    };
    let peaks: Vec<_> = search.free.iter().filter_map(peak).filter(|_| sketch.columns.len() == 1).collect();
    let candidates = if peaks.is_empty() { Vec::new() } else { bumps(&sketch, (3 + 2 * peaks.len()).min(20)) };
    for (number, &(position, width)) in peaks.iter().enumerate() {
        // The peaks that are yet to be placed stay broad, and take up some of the background.
        let is_waiting = |parameter: &usize| {
            peaks[number + 1..].iter().any(|&(at, width)| at == *parameter || width == Some(*parameter))
        };
        let placed =
            Search { free: search.free.iter().copied().filter(|at| !is_waiting(at)).collect(), ..trial.clone() };
        let mut best = placed.project(values, &linear).await;
        for &[center, spread] in &candidates {
            let mut start = values.clone();
            set(&mut start, position, center);
            if let Some((width, Role::Width(_, ratio))) = width.map(|width| (width, roles[width])) {
                set(&mut start, width, spread * ratio);
            }
            best = lower(best, placed.project(&start, &linear).await);
        }
        *values = best.parameters;
    }

    let blind: Vec<_> =
        search.free.iter().copied().filter(|at| roles[*at] == Role::Unknown && !linear.contains(at)).collect();
    let mut best = trial.project(values, &linear).await;
    if !blind.is_empty() {
        // A parameter of unknown meaning is most likely of the size of x, of its inverse, or of 1.
        let ([center, spread], mut random) = (moments(&sketch, 0), fastrand::Rng::with_seed(1));
        for _ in 0..if model.formula().is_none_or(Model::needs_range) { 8 } else { 60 } {
            let mut start = values.clone();
            for &parameter in &blind {
                let (size, sign) = ((3.0 * random.f64() - 1.5).exp(), if random.u8(..4) == 0 { -1.0 } else { 1.0 });
                let guesses = [size * sign, spread * size, sign * size / spread, center + spread * size.ln()];
                set(&mut start, parameter, guesses[random.usize(..guesses.len())]);
            }
            best = lower(best, trial.project(&start, &linear).await);
        }
    }
    *values = Search { most_steps: 5 * TRIAL_STEPS, ..trial }.project(&best.parameters, &linear).await.parameters;
    !blind.is_empty()
}

fn lower(best: Spot, other: Spot) -> Spot {
    if other.value < best.value { other } else { best }
}

/// The model's roles, and for parameters outside its shapes, those that their names suggest.
fn roles(search: &Search, linear: &[usize]) -> Vec<Role> {
    let model = search.objective.model;
    let is_named = |parameter: usize, words: &[&str]| {
        let name = model.names[parameter].to_lowercase();
        let is_open = model.roles[parameter] == Role::Unknown && !linear.contains(&parameter);
        is_open && search.objective.data.columns.len() == 1 && words.contains(&name.trim_end_matches(char::is_numeric))
    };
    let widths: Vec<_> = (0..model.names.len()).filter(|&at| is_named(at, &["sigma", "width", "gamma"])).collect();
    let mut unused = widths.iter().copied();
    let role = |parameter: usize| match model.roles[parameter] {
        _ if is_named(parameter, &["mean", "mu", "mass", "mpv", "peak"]) => Role::Position(0, unused.next()),
        _ if widths.contains(&parameter) => Role::Width(0, 1.0),
        role => role,
    };
    (0..model.names.len()).map(role).collect()
}
