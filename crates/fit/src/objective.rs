//! What a fit makes least, on the scale of a chi-square: a likelihood counts as -2 ln L. Each point gives a residual r
//! and a row a, such that the gradient is -2 Σ a r and the expected second derivatives are 2 Σ a aᵀ.

use std::cell::Cell;
use std::ops::Range;

use nalgebra::DVector;
use rootscope_math::Rule;

use crate::Pulse;
use crate::data::{Data, Statistic};
use crate::minimise::Goal;
use crate::shape::{Bound, Shape};
use crate::triangle::{Triangle, dot};

const CHUNK: usize = 1024;
/// A likelihood takes a smaller expectation as this, so that a poor start still has a value.
const LEAST_EXPECTED: f64 = 1e-280;

#[derive(Clone, Copy)]
pub(crate) struct Objective<'a> {
    pub model: &'a Shape<'a>,
    pub data: &'a Data,
    /// An unbinned likelihood also counts the rows, and so sets the model's height.
    pub is_extended: bool,
    /// A binned likelihood's terms are multiplied by the bins' weights.
    pub uses_weights: bool,
    pub evaluations: &'a Cell<usize>,
    pub pulse: Pulse<'a>,
}

/// The objective near a point, in the parameters that are free.
#[derive(Debug, Clone)]
pub(crate) struct Local {
    /// Infinite where the model is not a number.
    pub value: f64,
    pub gradient: DVector<f64>,
    pub triangle: Triangle,
}

impl Goal for Objective<'_> {
    async fn value(&self, parameters: &[f64]) -> f64 {
        self.evaluate(parameters, &[], false).await.value
    }

    async fn local(&self, parameters: &[f64], free: &[usize]) -> Local {
        self.evaluate(parameters, free, true).await
    }

    async fn sloped(&self, parameters: &[f64], free: &[usize]) -> Local {
        self.evaluate(parameters, free, false).await
    }

    fn unit(&self, value: f64, free: usize) -> f64 {
        match self.data.len().checked_sub(free) {
            Some(freedom @ 1..) if self.data.takes_errors_from_scatter() => value / freedom as f64,
            _ => 1.0,
        }
    }

    fn noise(&self) -> f64 {
        let points = self.data.y.iter().zip(&self.data.errors).filter(|(_, [error, _])| *error > 0.0);
        points.map(|(y, [error, _])| (1e-14 * y / error).powi(2)).sum::<f64>() + f64::MIN_POSITIVE
    }

    fn is_linear_in(&self, parameters: &[usize]) -> bool {
        self.model.formula().is_some_and(|formula| formula.is_linear(parameters))
    }

    fn is_sum_of_squares(&self) -> bool {
        matches!(self.data.statistic, Statistic::ChiSquare | Statistic::Squares)
            && self.data.coordinate_errors.is_empty()
            && self.data.errors.iter().all(|[low, high]| low == high)
    }

    fn is_exact(&self) -> bool {
        self.model.formula().is_some()
    }

    fn sees_far(&self) -> bool {
        true
    }

    fn evaluations(&self) -> usize {
        self.evaluations.get()
    }

    fn cost(&self, free: usize) -> usize {
        match self.model.formula() {
            Some(formula) => {
                (if formula.needs_range() { 30_000 } else { 1000 } + self.data.len()) * free.div_ceil(4).max(1)
            }
            None => (10_000 + 200 * self.data.len()) * (1 + free),
        }
    }
}

impl Objective<'_> {
    async fn evaluate(&self, parameters: &[f64], free: &[usize], with_triangle: bool) -> Local {
        let mut bound = self.model.bind(parameters, free);
        let mut local = Local { value: 0.0, gradient: DVector::zeros(free.len()), triangle: Triangle::new(free.len()) };
        let mut add = |value: f64, mut rows: Vec<Vec<f64>>| {
            local.value += value;
            rows.rotate_left(1);
            (0..free.len()).for_each(|place| local.gradient[place] -= 2.0 * dot(&rows[place], &rows[free.len()]));
            if with_triangle {
                local.triangle.absorb(&mut rows);
            }
        };
        let area = if self.data.statistic == Statistic::Unbinned { self.area(parameters, free) } else { Vec::new() };
        for (number, points) in self.chunks().enumerate() {
            let mut rows = self.predict(&mut bound, points.clone());
            add(self.weigh(&mut bound, points, &mut rows, &area), rows);
            if (number % 64 == 0 || !self.is_exact())
                && let Some(pause) = (self.pulse)()
            {
                pause.await;
            }
        }
        if self.is_extended {
            let (value, residual, factor) = poisson(self.data.len() as f64, area[0]);
            add(
                value,
                [vec![residual]].into_iter().chain(area[1..].iter().map(|slope| vec![slope * factor])).collect(),
            );
        }
        self.evaluations.set(self.evaluations.get() + 1);
        if !(local.value + local.gradient.sum()).is_finite() || !local.triangle.is_finite() {
            local.value = f64::INFINITY;
        }
        local
    }

    fn chunks(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.data.len()).step_by(CHUNK).map(|start| start..self.data.len().min(start + CHUNK))
    }

    /// What the model expects at each point.
    pub fn expected(&self, parameters: &[f64]) -> Vec<f64> {
        let mut bound = self.model.bind(parameters, &[]);
        self.chunks().flat_map(|points| self.predict(&mut bound, points).swap_remove(0)).collect()
    }

    /// The residual of each point, and then its row.
    pub fn rows(&self, parameters: &[f64], free: &[usize]) -> Vec<Vec<f64>> {
        let (mut bound, mut all) = (self.model.bind(parameters, free), vec![Vec::new(); 1 + free.len()]);
        for points in self.chunks() {
            let mut rows = self.predict(&mut bound, points.clone());
            self.weigh(&mut bound, points, &mut rows, &[]);
            all.iter_mut().zip(rows).for_each(|(all, more)| all.extend(more));
        }
        all
    }

    /// The model's integral over the range, and then its derivatives.
    pub fn area(&self, parameters: &[f64], free: &[usize]) -> Vec<f64> {
        let (mut bound, range) = (self.model.bind(parameters, free), &self.data.range);
        let (columns, weights) = if let [_] = range[..] {
            let mut values = self.model.bind(parameters, &[]);
            let rule = Rule::fitted_to(&mut |xs| values.values(&[xs]), range, 64);
            (vec![rule.nodes], rule.weights)
        } else {
            grid(range, if range.len() == 2 { 24 } else { 6 })
        };
        bound.evaluate(&slices(&columns, 0..weights.len())).iter().map(|values| dot(values, &weights)).collect()
    }

    /// The model's values for some points, and then its derivatives.
    fn predict(&self, bound: &mut Bound, points: Range<usize>) -> Vec<Vec<f64>> {
        let mut rows = match &self.data.cells[..] {
            [] => bound.evaluate(&slices(&self.data.columns, points.clone())),
            [cells] => {
                let cells = &cells[points.clone()];
                let rule = Rule::fitted_to(&mut |xs| bound.values(&[xs]), cells, 1);
                let means = |values: &Vec<f64>| {
                    rule.sums(values, cells.len())
                        .iter()
                        .zip(cells)
                        .map(|(sum, [low, high])| sum / (high - low))
                        .collect()
                };
                bound.evaluate(&[&rule.nodes]).iter().map(means).collect()
            }
            cells => points.clone().fold(Vec::new(), |mut rows, point| {
                let (columns, weights) = grid(&cells.iter().map(|cells| cells[point]).collect::<Vec<_>>(), 1);
                let (all, volume) = (bound.evaluate(&slices(&columns, 0..weights.len())), weights.iter().sum::<f64>());
                rows.resize(all.len(), Vec::new());
                rows.iter_mut().zip(all).for_each(|(row, values)| row.push(dot(&values, &weights) / volume));
                rows
            }),
        };
        if let Some(volumes) = self.data.volumes.get(points) {
            scale(&mut rows, volumes);
        }
        rows
    }

    /// Turns predictions into residuals and rows, and gives their part of the objective.
    fn weigh(&self, bound: &mut Bound, points: Range<usize>, rows: &mut [Vec<f64>], area: &[f64]) -> f64 {
        let (data, mut sum) = (self.data, 0.0);
        if !data.coordinate_errors.is_empty() {
            return self.weigh_blurred(bound, points, rows);
        }
        let mut factors = vec![0.0; points.len()];
        for ((slot, factor), point) in rows[0].iter_mut().zip(&mut factors).zip(points) {
            let expected = *slot;
            let value;
            (value, *slot, *factor) = match data.statistic {
                _ if !expected.is_finite() => (f64::NAN, 0.0, 0.0),
                Statistic::ChiSquare | Statistic::Squares => {
                    let factor = data.errors[point][usize::from(expected > data.y[point])].recip();
                    let residual = (data.y[point] - expected) * factor;
                    (residual * residual, residual, factor)
                }
                Statistic::Pearson if expected <= LEAST_EXPECTED && data.y[point] == 0.0 => (0.0, 0.0, 0.0),
                Statistic::Pearson => {
                    let (y, error) = (data.y[point], (expected * data.weights.get(point).unwrap_or(&1.0)).sqrt());
                    (((y - expected) / error).powi(2), (y - expected) / error, (y / expected + 1.0) / (2.0 * error))
                }
                Statistic::Poisson if self.uses_weights => {
                    let ((value, residual, factor), weight) = (poisson(data.y[point], expected), data.weights[point]);
                    (value * weight, residual * weight.sqrt(), factor * weight.sqrt())
                }
                Statistic::Poisson => poisson(data.y[point], expected),
                Statistic::Unbinned if expected < 0.0 => (f64::NAN, 0.0, 0.0),
                Statistic::Unbinned if expected < LEAST_EXPECTED => (-2.0 * (LEAST_EXPECTED / area[0]).ln(), 1.0, 0.0),
                Statistic::Unbinned => (-2.0 * (expected / area[0]).ln(), 1.0, expected.recip()),
            };
            sum += value;
        }
        scale(&mut rows[1..], &factors);
        for (row, slope) in rows.iter_mut().zip(area).skip(1) {
            row.iter_mut().for_each(|entry| *entry -= slope / area[0]);
        }
        sum
    }

    /// Errors of the coordinates add to that of the value, each times the model's slope there.
    fn weigh_blurred(&self, bound: &mut Bound, points: Range<usize>, rows: &mut [Vec<f64>]) -> f64 {
        const STEP: f64 = 1e-3;
        let (data, mut sum) = (self.data, 0.0);
        let rise = |(axis, errors): (usize, &Vec<f64>)| -> Vec<Vec<f64>> {
            let [below, above] = [-STEP, STEP].map(|step| {
                let moved: Vec<_> =
                    points.clone().map(|point| data.columns[axis][point] + step * errors[point]).collect();
                let mut columns = slices(&data.columns, points.clone());
                columns[axis] = &moved;
                bound.evaluate(&columns)
            });
            let gaps = |(above, below): (&Vec<f64>, &Vec<f64>)| {
                above.iter().zip(below).map(|(a, b)| (a - b) / (2.0 * STEP)).collect()
            };
            above.iter().zip(&below).map(gaps).collect()
        };
        let rises: Vec<_> = data.coordinate_errors.iter().enumerate().map(rise).collect();
        for (at, point) in points.enumerate() {
            let spread = |row: usize| rises.iter().map(|rise| rise[0][at] * rise[row][at]).sum::<f64>();
            let gap = data.y[point] - rows[0][at];
            let variance = data.errors[point][usize::from(gap < 0.0)].powi(2) + spread(0);
            for (row, slopes) in rows.iter_mut().enumerate().skip(1) {
                slopes[at] = (slopes[at] + gap * spread(row) / variance) / variance.sqrt();
            }
            rows[0][at] = gap / variance.sqrt();
            sum += gap * gap / variance;
        }
        sum
    }
}

/// Twice the logarithm of the ratio to the best likelihood that a count can have; its residual; the factor of its row.
pub(crate) fn poisson(count: f64, expected: f64) -> (f64, f64, f64) {
    let (is_cut_off, expected) = (expected < LEAST_EXPECTED, expected.max(LEAST_EXPECTED));
    let value = 2.0 * (expected - count + if count > 0.0 { count * (count / expected).ln() } else { 0.0 });
    let factor = if is_cut_off { 0.0 } else { expected.sqrt().recip() };
    (value, (count - expected) * factor, factor)
}

fn scale(rows: &mut [Vec<f64>], factors: &[f64]) {
    rows.iter_mut().for_each(|row| row.iter_mut().zip(factors).for_each(|(entry, factor)| *entry *= factor));
}

pub(crate) fn slices(columns: &[Vec<f64>], points: Range<usize>) -> Vec<&[f64]> {
    columns.iter().map(|column| &column[points.clone()]).collect()
}

/// Points and weights for an integral over a box.
pub(crate) fn grid(sides: &[[f64; 2]], panels: usize) -> (Vec<Vec<f64>>, Vec<f64>) {
    sides.iter().fold((Vec::new(), vec![1.0]), |(columns, weights): (Vec<Vec<f64>>, _), &side| {
        let rule = Rule::even(&[side], panels);
        let mut columns: Vec<_> = columns.iter().map(|column| column.repeat(rule.nodes.len())).collect();
        columns.push(rule.nodes.iter().flat_map(|&node| std::iter::repeat_n(node, weights.len())).collect());
        (columns, rule.weights.iter().flat_map(|outer| weights.iter().map(move |inner| outer * inner)).collect())
    })
}
