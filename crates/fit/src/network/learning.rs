//! Trains a network, an epoch at a time, by one of six methods.

use nalgebra::{DMatrix, DVector};
use serde::Deserialize;

use super::{Network, Signals};
use crate::{Error, Pulse, refuse};

/// BFGS keeps a number for each pair of weights.
const MOST_FOR_BFGS: usize = 3000;
/// The pulse is taken after about this many uses of a weight.
const WORK_PER_PULSE: usize = 1 << 18;

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Stochastic,
    Batch,
    SteepestDescent,
    RibierePolak,
    FletcherReeves,
    #[default]
    Bfgs,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Learning {
    pub method: Method,
    /// The first two methods step by -eta·(derivative + delta) + epsilon·(last step).
    pub eta: f64,
    pub epsilon: f64,
    pub delta: f64,
    /// What eta is multiplied by after each epoch.
    pub eta_decay: f64,
    /// The factor by which a search along a line widens or narrows.
    pub tau: f64,
    /// After so many epochs, the last three methods start again from the steepest descent.
    pub reset: usize,
}

impl Default for Learning {
    fn default() -> Self {
        Self { method: Method::Bfgs, eta: 0.1, epsilon: 0.0, delta: 0.0, eta_decay: 1.0, tau: 3.0, reset: 50 }
    }
}

/// Rows to learn from or to test on: the normalised inputs, the targets, and the weight.
#[derive(Debug, Clone, PartialEq)]
pub struct Examples {
    rows: Vec<f64>,
    width: usize,
}

impl Examples {
    /// Takes some rows of a column for each input, each output, and if there is one more, the weight.
    pub fn new(network: &Network, columns: &[Vec<f64>], chosen: impl Iterator<Item = usize>) -> Result<Self, Error> {
        let terminals: Vec<_> = network.inputs.iter().chain(&network.outputs).collect();
        let (count, mut rows) = (terminals.len(), Vec::new());
        if !(count..=count + 1).contains(&columns.len()) || columns.iter().any(|own| own.len() != columns[0].len()) {
            return refuse(format!(
                "The network needs {count} columns of the same length, and may have one of weights"
            ));
        }
        for row in chosen.filter(|&row| row < columns[0].len()) {
            for (at, (terminal, column)) in terminals.iter().zip(columns).enumerate() {
                let (name, value) = (&terminal.expression, column[row]);
                if !terminal.normalised(value).is_finite() {
                    return refuse(format!("{name} is not a finite number in every row"));
                } else if network.classifies && at >= network.inputs.len() && !(0.0..=1.0).contains(&value) {
                    return refuse(format!("With !, {name} is a probability, but it is {value} in row {row}"));
                }
                rows.push(terminal.normalised(value));
            }
            match columns.get(count).map_or(1.0, |weights| weights[row]) {
                weight if weight.is_finite() => rows.push(weight),
                _ => return refuse(format!("The weight is not a finite number in row {row}")),
            }
        }
        Ok(Self { rows, width: count + 1 })
    }

    pub fn count(&self) -> usize {
        self.rows.len() / self.width
    }

    /// The sum of the weighted errors.
    pub async fn error(&self, network: &Network, pulse: Pulse<'_>) -> f64 {
        network.pass(&network.weights, self.rows.chunks(self.width), None, pulse).await
    }
}

impl Network {
    /// The summed error of some rows. Its derivatives are added to the gradient, if there is one.
    async fn pass(
        &self,
        weights: &[f64],
        rows: impl Iterator<Item = &[f64]>,
        mut gradient: Option<&mut [f64]>,
        pulse: Pulse<'_>,
    ) -> f64 {
        let (mut signals, mut sum) = (Signals::default(), 0.0);
        for (number, row) in rows.enumerate() {
            sum += self.one_row(weights, row, &mut signals, gradient.as_deref_mut());
            self.pause(number, pulse).await;
        }
        sum
    }

    fn one_row(&self, weights: &[f64], row: &[f64], signals: &mut Signals, gradient: Option<&mut [f64]>) -> f64 {
        let (inputs, rest) = row.split_at(self.inputs.len());
        let (targets, weight) = (&rest[..rest.len() - 1], rest[rest.len() - 1]);
        self.forward(weights, inputs.iter().copied(), signals);
        if let Some(gradient) = gradient {
            self.backward(weights, signals, targets, weight, gradient);
        }
        weight * self.error(signals, targets)
    }

    async fn pause(&self, row: usize, pulse: Pulse<'_>) {
        if row.is_multiple_of(WORK_PER_PULSE.div_ceil(self.weights.len()))
            && let Some(pause) = pulse()
        {
            pause.await;
        }
    }
}

/// What a method remembers from one epoch to the next.
pub struct Training<'a> {
    learning: Learning,
    /// To learn from, and to test on.
    sets: [&'a Examples; 2],
    pulse: Pulse<'a>,
    random: fastrand::Rng,
    epochs: usize,
    /// The last step, and the direction and the gradient that led to it.
    step: DVector<f64>,
    last: Option<(DVector<f64>, DVector<f64>)>,
    /// The last step as a multiple of its direction.
    stride: f64,
    /// BFGS's inverse of the second derivatives.
    metric: Option<DMatrix<f64>>,
}

impl<'a> Training<'a> {
    pub fn new(
        network: &Network,
        learning: Learning,
        sets: [&'a Examples; 2],
        pulse: Pulse<'a>,
    ) -> Result<Self, Error> {
        let (Learning { eta, epsilon, delta, eta_decay, tau, .. }, size) = (learning, network.weights.len());
        if sets.iter().any(|set| set.width != network.inputs.len() + network.outputs.len() + 1) {
            return refuse("The examples are not those of this network");
        } else if sets[0].count() == 0 {
            return refuse("The training set is empty");
        } else if !(tau > 1.0 && (eta + epsilon + delta + eta_decay + tau).is_finite()) {
            return refuse("The parameters of the learning method must be finite, and tau above 1");
        } else if learning.method == Method::Bfgs && size > MOST_FOR_BFGS {
            return refuse(format!("BFGS trains up to {MOST_FOR_BFGS} weights, not {size}. Choose another method"));
        }
        let (random, step) = (fastrand::Rng::with_seed(1), DVector::zeros(size));
        Ok(Self { learning, sets, pulse, random, epochs: 0, step, last: None, stride: 1.0, metric: None })
    }

    /// Gives for each set the root of its mean error, as ROOT prints it. That of an empty set is NaN.
    pub async fn epoch(&mut self, network: &mut Network) -> Result<[f64; 2], Error> {
        match self.learning.method {
            Method::Stochastic => self.by_rows(network).await,
            Method::Batch => {
                let gradient = self.gradient(network).await.1;
                self.nudge(&mut network.weights, gradient.as_slice());
            }
            _ => self.along_a_line(network).await,
        }
        self.learning.eta *= self.learning.eta_decay;
        self.epochs += 1;
        let mut errors = [0.0; 2];
        for (error, set) in errors.iter_mut().zip(self.sets) {
            *error = (set.error(network, self.pulse).await.abs() / set.count() as f64).sqrt();
        }
        match errors[0].is_finite() {
            true => Ok(errors),
            false => refuse("The training has diverged. Lower eta, or normalise the inputs and outputs with @"),
        }
    }

    /// The mean error of the training set, and its gradient.
    async fn gradient(&self, network: &Network) -> (f64, DVector<f64>) {
        let (set, mut gradient) = (self.sets[0], DVector::zeros(self.step.len()));
        let rows = set.rows.chunks(set.width);
        let sum = network.pass(&network.weights, rows, Some(gradient.as_mut_slice()), self.pulse).await;
        (sum / set.count() as f64, gradient / set.count() as f64)
    }

    fn nudge(&mut self, weights: &mut [f64], gradient: &[f64]) {
        let Learning { eta, epsilon, delta, .. } = self.learning;
        for ((weight, step), slope) in weights.iter_mut().zip(self.step.as_mut_slice()).zip(gradient) {
            *step = epsilon * *step - eta * (slope + delta);
            *weight += *step;
        }
    }

    async fn by_rows(&mut self, network: &mut Network) {
        let mut rows: Vec<_> = self.sets[0].rows.chunks(self.sets[0].width).collect();
        let (mut signals, mut gradient) = (Signals::default(), vec![0.0; self.step.len()]);
        self.random.shuffle(&mut rows);
        for (number, row) in rows.into_iter().enumerate() {
            gradient.fill(0.0);
            network.one_row(&network.weights, row, &mut signals, Some(&mut gradient));
            self.nudge(&mut network.weights, &gradient);
            network.pause(number, self.pulse).await;
        }
    }

    async fn along_a_line(&mut self, network: &mut Network) {
        let (error, gradient) = self.gradient(network).await;
        let learnt = self.direction(&gradient).filter(|direction| direction.dot(&gradient) < 0.0);
        for direction in [learnt, None] {
            let is_fresh = direction.is_none();
            let direction = direction.unwrap_or_else(|| -&gradient);
            self.metric.take_if(|_| is_fresh);
            if let Some(stride) = self.line_search(network, &direction, error).await {
                (self.step, self.stride) = (&direction * stride, stride);
                network.weights.iter_mut().zip(&self.step).for_each(|(weight, step)| *weight += step);
                self.last = Some((direction, gradient));
                return;
            } else if is_fresh {
                return;
            }
        }
    }

    /// Nothing where it is the steepest descent.
    fn direction(&mut self, gradient: &DVector<f64>) -> Option<DVector<f64>> {
        let (direction, before) = self.last.take().filter(|_| !self.epochs.is_multiple_of(self.learning.reset))?;
        let change = gradient - &before;
        match self.learning.method {
            Method::RibierePolak => Some(direction * (gradient.dot(&change) / before.norm_squared()) - gradient),
            Method::FletcherReeves => Some(direction * (gradient.norm_squared() / before.norm_squared()) - gradient),
            Method::Bfgs => {
                let (step, size) = (&self.step, change.len());
                let bend = Some(step.dot(&change)).filter(|&bend| bend > 0.0)?;
                let metric = self.metric.get_or_insert_with(|| DMatrix::identity(size, size));
                let mapped = &*metric * &change;
                metric.ger((1.0 + change.dot(&mapped) / bend) / bend, step, step, 1.0);
                metric.ger(-bend.recip(), &mapped, step, 1.0);
                metric.ger(-bend.recip(), step, &mapped, 1.0);
                Some(-(&*metric * gradient))
            }
            _ => None,
        }
    }

    /// Brackets the lowest error along a direction, and goes to the bottom of the parabola through the bracket.
    async fn line_search(&self, network: &Network, direction: &DVector<f64>, here: f64) -> Option<f64> {
        let (set, tau) = (self.sets[0], self.learning.tau);
        let at = async |stride: f64| {
            let weights: Vec<_> = network.weights.iter().zip(direction).map(|(own, way)| own + stride * way).collect();
            let sum = network.pass(&weights, set.rows.chunks(set.width), None, self.pulse).await;
            (stride, if sum.is_nan() { f64::INFINITY } else { sum / set.count() as f64 })
        };
        let (mut low, mut middle, mut high) = ((0.0, here), at(self.stride.clamp(1e-2, 2.0)).await, None);
        for _ in 0..40 {
            if middle.1 >= here {
                (high, middle) = (Some(middle), at(middle.0 / tau).await);
            } else if high.is_none() {
                match at(middle.0 * tau).await {
                    further if further.1 < middle.1 => (low, middle) = (middle, further),
                    further => high = Some(further),
                }
            }
        }
        let Some(high) = high.filter(|_| middle.1 < here) else { return (middle.1 < here).then_some(middle.0) };
        let [left, right] = [(low, middle), (middle, high)].map(|(from, to)| (to.1 - from.1) / (to.0 - from.0));
        let bottom = at(low.0.midpoint(middle.0) - left * (high.0 - low.0) / (2.0 * (right - left))).await;
        Some(if bottom.1 < middle.1 { bottom.0 } else { middle.0 })
    }
}
