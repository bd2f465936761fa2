//! Models that are made of whole functions of x: normalised sums, and convolutions.

use std::ops::Range;

use rootscope_math::Rule;

use super::plain::{MOST_PARAMETERS, Plain};
use super::shapes::Role;
use super::tape::Tape;
use crate::Error;

/// A convolution is worked out at the edges of this many cells, from [`SAMPLES_PER_CELL`] values in each.
const CELLS: usize = 512;
const SAMPLES_PER_CELL: usize = 4;

/// One function within a model.
#[derive(Debug, Clone)]
pub(super) struct Part {
    pub text: String,
    pub plain: Plain,
    /// For each of its parameters the model's, unless it is left out, and then 1.
    places: Vec<Option<usize>>,
}

/// The parts of a model, and its parameters.
pub(super) struct Parts {
    pub parts: Vec<Part>,
    pub names: Vec<String>,
    pub roles: Vec<Role>,
}

impl Parts {
    /// As in ROOT, the coefficients come first, and a part's own Constant is left out. `[name]*` names a coefficient.
    pub fn of_sum(text: &str, arguments: Vec<Range<usize>>) -> Result<Self, Error> {
        let mut all = Self { parts: Vec::new(), names: Vec::new(), roles: vec![Role::Scale; arguments.len()] };
        let bodies = arguments.into_iter().enumerate().map(|(number, bytes)| {
            let named = text[bytes.clone()].trim_start().strip_prefix('[').and_then(|rest| rest.split_once(']'));
            let named = named.and_then(|(name, rest)| Some((name, rest.trim_start().strip_prefix('*')?)));
            all.names.push(named.map_or(format!("Coeff{number}"), |(name, _)| name.into()));
            named.map_or(bytes.clone(), |(_, body)| bytes.end - body.len()..bytes.end)
        });
        for bytes in bodies.collect::<Vec<_>>() {
            all.add(text, bytes, true, false)?;
        }
        Ok(all.with_distinct_names())
    }

    /// The second function's Constant is left out if the first has one.
    pub fn of_convolution(text: &str, arguments: Vec<Range<usize>>) -> Result<Self, Error> {
        let [first, second] = &arguments[..] else {
            return Err(Error::new(text, "CONV takes two functions".into(), 0..text.len()));
        };
        let mut all = Self { parts: Vec::new(), names: Vec::new(), roles: Vec::new() };
        all.add(text, first.clone(), false, false)?;
        let has_constant = all.names.iter().any(|name| name == "Constant");
        // A shift moves a peak, and only scales an exponential.
        let can_shift = all.roles.iter().any(|role| matches!(role, Role::Position(..) | Role::Exponent));
        let (before, is_scaled) = (all.names.len(), all.parts[0].plain.scale().is_some());
        all.add(text, second.clone(), has_constant, !is_scaled)?;
        for role in all.roles[before..].iter_mut().filter(|role| can_shift && matches!(role, Role::Position(..))) {
            *role = Role::Redundant(0.0);
        }
        Ok(all.with_distinct_names())
    }

    fn add(&mut self, text: &str, bytes: Range<usize>, drops_constant: bool, keeps_scale: bool) -> Result<(), Error> {
        let plain = Plain::new(text, bytes.clone(), &[])?;
        if plain.dimensions > 1 || self.names.len() + plain.names.len() > MOST_PARAMETERS {
            let cause = format!("NSUM and CONV take functions of x alone, with at most {MOST_PARAMETERS} parameters");
            return Err(Error::new(text, cause, bytes));
        }
        let is_first = self.names.is_empty();
        let mut numbers = self.names.len()..;
        let is_kept = |name: &String| !(drops_constant && name == "Constant");
        let places: Vec<_> = plain.names.iter().map(|name| is_kept(name).then(|| numbers.next())?).collect();
        for own in (0..places.len()).filter(|&own| places[own].is_some()) {
            self.names.push(plain.names[own].clone());
            self.roles.push(match plain.roles[own] {
                _ if !is_first && !keeps_scale && plain.scale() == Some(own) => Role::Redundant(1.0),
                Role::Position(axis, width) => Role::Position(axis, width.and_then(|own| places[own])),
                other => other,
            });
        }
        self.parts.push(Part { text: text[bytes].trim().into(), plain, places });
        Ok(())
    }

    fn with_distinct_names(mut self) -> Self {
        let plain = self.names.clone();
        let count = |names: &[String], name: &String| names.iter().filter(|other| *other == name).count();
        for (place, name) in self.names.iter_mut().enumerate().filter(|(place, _)| count(&plain, &plain[*place]) > 1) {
            *name += &count(&plain[..=place], &plain[place]).to_string();
        }
        self
    }
}

impl Plain {
    /// The parameter that sets the height of the whole: a shape's own, or the first of a linear model.
    fn scale(&self) -> Option<usize> {
        let own = self.roles.iter().position(|role| matches!(role, Role::Scale | Role::Exponent));
        let all: Vec<_> = (0..self.names.len()).collect();
        let is_homogeneous = || {
            let at_zero = Tape::new(&self.graph, vec![self.value], &vec![0.0; all.len()]).evaluate(&[&[0.3, 1.7]]);
            !all.is_empty() && self.is_linear(&all) && at_zero[0] == [0.0; 2]
        };
        own.filter(|_| self.summands.is_empty()).or_else(|| is_homogeneous().then_some(0))
    }
}

impl Part {
    pub fn own(&self, parameter: usize) -> Option<usize> {
        self.places.iter().position(|&place| place == Some(parameter))
    }

    /// Gives the value, and then the derivative in each of the `free` parameters that are the part's.
    fn tape(&self, parameters: &[f64], free: &[usize]) -> Tape<'_> {
        let own: Vec<_> = self.places.iter().map(|place| place.map_or(1.0, |place| parameters[place])).collect();
        let slopes = free.iter().filter_map(|&parameter| Some(self.plain.gradient[self.own(parameter)?]));
        Tape::new(&self.plain.graph, [self.plain.value].into_iter().chain(slopes).collect(), &own)
    }

    /// The places in `free`, counted from 1, of the derivatives that its tape gives.
    fn rows(&self, free: &[usize]) -> Vec<usize> {
        (1..=free.len()).filter(|row| self.own(free[row - 1]).is_some()).collect()
    }
}

/// A part of a normalised sum, with the values of its parameters.
pub(super) struct Normalised<'a> {
    tape: Tape<'a>,
    /// Of all that the tape gives.
    integrals: Vec<f64>,
    rows: Vec<usize>,
    coefficient: f64,
    coefficient_row: Option<usize>,
    pub is_rough: bool,
}

impl<'a> Normalised<'a> {
    pub fn new(parts: &'a [Part], number: usize, parameters: &[f64], free: &[usize], range: [f64; 2]) -> Self {
        let (mut values, mut tape) = (parts[number].tape(parameters, &[]), parts[number].tape(parameters, free));
        let rule = Rule::fitted_to(&mut |xs| values.evaluate(&[xs]).swap_remove(0), &[range], 64);
        Self {
            integrals: tape.evaluate(&[&rule.nodes]).iter().map(|values| rule.sums(values, 1)[0]).collect(),
            tape,
            rows: parts[number].rows(free),
            coefficient: parameters[number],
            coefficient_row: free.iter().position(|&parameter| parameter == number).map(|place| place + 1),
            is_rough: rule.is_rough,
        }
    }

    /// Adds its share to the model's values and derivatives.
    pub fn add_to(&mut self, results: &mut [Vec<f64>], xs: &[f64]) {
        let (own, area) = (self.tape.evaluate(&[xs]), self.integrals[0]);
        for (point, density) in own[0].iter().map(|value| value / area).enumerate() {
            results[0][point] += self.coefficient * density;
            self.coefficient_row.inspect(|&row| results[row][point] = density);
            for ((&row, slopes), integral) in self.rows.iter().zip(&own[1..]).zip(&self.integrals[1..]) {
                results[row][point] = self.coefficient * (slopes[point] - density * integral) / area;
            }
        }
    }
}

/// The integral of f(t) g(x - t), with its derivatives, on a grid. As in ROOT, t reaches a tenth beyond the range.
pub(super) struct Convolution {
    start: f64,
    cell: f64,
    grids: Vec<Vec<f64>>,
    pub is_rough: bool,
}

impl Convolution {
    pub fn new(parts: &[Part], parameters: &[f64], free: &[usize], [low, high]: [f64; 2]) -> Self {
        let (start, cell, samples) =
            (low - 0.1 * (high - low), 1.2 * (high - low) / CELLS as f64, CELLS * SAMPLES_PER_CELL);
        let step = cell / SAMPLES_PER_CELL as f64;
        let ts: Vec<_> = (0..samples).map(|sample| start + (sample as f64 + 0.5) * step).collect();
        // The differences x - t, from the largest down, so that each x takes one run of them.
        let gaps: Vec<_> = (0..2 * samples).map(|sample| (samples as f64 - sample as f64 - 0.5) * step).collect();
        let [f, g] =
            [(&parts[0], ts), (&parts[1], gaps)].map(|(part, at)| part.tape(parameters, free).evaluate(&[&at]));
        let fold = |f: &[f64], g: &[f64]| -> Vec<[f64; SAMPLES_PER_CELL]> {
            let at_edge = |edge: usize| {
                let runs = f
                    .as_chunks::<SAMPLES_PER_CELL>()
                    .0
                    .iter()
                    .zip(g[samples - edge * SAMPLES_PER_CELL..].as_chunks::<SAMPLES_PER_CELL>().0);
                runs.fold([0.0; SAMPLES_PER_CELL], |sums, (f, g)| {
                    std::array::from_fn(|lane| sums[lane] + f[lane] * g[lane])
                })
            };
            (0..=CELLS).map(at_edge).collect()
        };
        let total = |lanes: &[[f64; SAMPLES_PER_CELL]]| {
            lanes.iter().map(|sums| step * sums.iter().sum::<f64>()).collect::<Vec<_>>()
        };
        let lanes = fold(&f[0], &g[0]);
        let mut grids = vec![total(&lanes); 1 + free.len()];
        parts[0].rows(free).into_iter().zip(&f[1..]).for_each(|(row, slopes)| grids[row] = total(&fold(slopes, &g[0])));
        parts[1].rows(free).into_iter().zip(&g[1..]).for_each(|(row, slopes)| grids[row] = total(&fold(&f[0], slopes)));

        // Every other sample should give the same integral, and the grid should be smooth.
        let halved = lanes.iter().map(|sums| step * (sums[0] - sums[1] + sums[2] - sums[3]) / 2.0);
        let bends = grids[0].windows(5).map(|y| (y[0] - 4.0 * y[1] + 6.0 * y[2] - 4.0 * y[3] + y[4]) / 40.0);
        let inside = |values: &mut dyn Iterator<Item = f64>| {
            values.skip(CELLS / 13).take(CELLS * 11 / 13).map(f64::abs).fold(0.0, f64::max)
        };
        let is_rough =
            inside(&mut { halved }).max(inside(&mut { bends })) > 2e-3 * inside(&mut grids[0].iter().copied());
        Self { start, cell, grids, is_rough }
    }

    /// By the cubic through the four nearest edges.
    pub fn evaluate(&self, xs: &[f64]) -> Vec<Vec<f64>> {
        let at = |grid: &[f64], x: f64| {
            let place = (x - self.start) / self.cell;
            let first = (place.floor() - 1.0).clamp(0.0, CELLS as f64 - 3.0);
            let ([a, b, c, d], y) = ([0.0, 1.0, 2.0, 3.0].map(|node| place - first - node), &grid[first as usize..]);
            let value = (a * b * c * y[3] - b * c * d * y[0]) / 6.0 + (a * c * d * y[1] - a * b * d * y[2]) / 2.0;
            if (0.0..=CELLS as f64).contains(&place) { value } else { f64::NAN }
        };
        self.grids.iter().map(|grid| xs.iter().map(|&x| at(grid, x)).collect()).collect()
    }
}
