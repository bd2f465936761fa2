//! A multilayer perceptron: its layout, its outputs, and the derivatives of its error.

mod export;
mod learning;
mod pictures;

use serde::Deserialize;

pub use export::Language;
pub use learning::{Examples, Learning, Method, Training};
pub use pictures::learning_curve;

use crate::triangle::dot;
use crate::{Error, refuse};

const MOST_WEIGHTS: usize = 200_000;

/// What a hidden neuron does with the sum of its inputs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Activation {
    Linear,
    #[default]
    Sigmoid,
    Tanh,
    Gauss,
}

/// An input or an output.
#[derive(Debug, Clone, PartialEq)]
struct Terminal {
    expression: String,
    is_normalised: bool,
    mean: f64,
    spread: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Network {
    inputs: Vec<Terminal>,
    outputs: Vec<Terminal>,
    /// The number of neurons in each layer, from the inputs to the outputs.
    layers: Vec<usize>,
    activation: Activation,
    /// The outputs are probabilities, and the error is their cross-entropy.
    classifies: bool,
    /// In the order of ROOT's files: a bias for each neuron, inputs too, and then each neuron's synapses.
    weights: Vec<f64>,
}

/// Where a layer's neurons, those of the layer before, and its synapses are.
struct Stage {
    neurons: std::ops::Range<usize>,
    before: std::ops::Range<usize>,
    synapses: usize,
}

/// For each neuron its output, and the derivative of that in the sum of its inputs.
#[derive(Default)]
struct Signals {
    values: Vec<f64>,
    slopes: Vec<f64>,
    /// The derivative of the error in each neuron's sum.
    blame: Vec<f64>,
}

impl Network {
    /// A layout is like `@x,y:8:4:type!`: the inputs, the size of each hidden layer, and the outputs. `@` normalises
    /// a value, and `!` makes the outputs probabilities. All weights are zero.
    pub fn new(layout: &str, activation: Activation) -> Result<Self, Error> {
        let text = layout.trim();
        let parts = split(text.strip_suffix('!').unwrap_or(text), b':');
        let [inputs, hidden @ .., outputs] = &parts[..] else {
            return refuse("A layout has inputs, hidden layers and outputs, as in x,y:8:type");
        };
        let [inputs, outputs] =
            [inputs, outputs].map(|all| split(all, b',').into_iter().map(Terminal::new).collect::<Vec<_>>());
        if inputs.iter().chain(&outputs).any(|terminal| terminal.expression.is_empty()) {
            return refuse("An input or an output of the layout is empty");
        }
        let mut layers = vec![inputs.len()];
        for size in hidden.iter().filter(|size| !size.is_empty()) {
            match size.parse() {
                Ok(size @ 1..=MOST_WEIGHTS) => layers.push(size),
                _ => {
                    return refuse(format!(
                        "A hidden layer is a number of neurons from 1 to {MOST_WEIGHTS}, not {size}"
                    ));
                }
            }
        }
        layers.push(outputs.len());
        let count =
            layers.windows(2).fold(layers[0], |sum, pair| sum.saturating_add(pair[1].saturating_mul(pair[0] + 1)));
        if count > MOST_WEIGHTS {
            return refuse(format!("A network can have at most {MOST_WEIGHTS} weights"));
        }
        let classifies = text.ends_with('!');
        if classifies && outputs.iter().any(|output| output.is_normalised) {
            return refuse("Outputs that are probabilities (!) cannot be normalised (@)");
        }
        Ok(Self { inputs, outputs, layers, activation, classifies, weights: vec![0.0; count] })
    }

    /// The expressions of the inputs, and those of the outputs.
    pub fn expressions(&self) -> [Vec<String>; 2] {
        [&self.inputs, &self.outputs].map(|all| all.iter().map(|terminal| terminal.expression.clone()).collect())
    }

    pub fn layers(&self) -> &[usize] {
        &self.layers
    }

    /// The mean and the spread of each input and then each output. They are 0 and 1 unless it is normalised.
    pub fn scales(&self) -> impl Iterator<Item = [f64; 2]> {
        self.inputs.iter().chain(&self.outputs).map(|terminal| [terminal.mean, terminal.spread])
    }

    /// Takes the means and spreads from a column for each input and then each output.
    pub fn normalise(&mut self, columns: &[Vec<f64>]) {
        let terminals = self.inputs.iter_mut().chain(&mut self.outputs).zip(columns);
        for (terminal, column) in terminals.filter(|(terminal, column)| terminal.is_normalised && !column.is_empty()) {
            let mean = column.iter().sum::<f64>() / column.len() as f64;
            let spread = (column.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / column.len() as f64).sqrt();
            (terminal.mean, terminal.spread) = (mean, if spread > 0.0 { spread } else { 1.0 });
        }
    }

    pub fn randomise(&mut self, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        self.weights.fill_with(|| random.f64() - 0.5);
    }

    /// The outputs as the neurons give them: one with `@` is normalised.
    pub fn raw_outputs(&self, inputs: &[f64]) -> Vec<f64> {
        let mut signals = Signals::default();
        let normalised = self.inputs.iter().zip(inputs).map(|(terminal, &value)| terminal.normalised(value));
        self.forward(&self.weights, normalised, &mut signals);
        signals.values.split_off(signals.values.len() - self.outputs.len())
    }

    /// The outputs, in the units of their expressions.
    pub fn outputs(&self, inputs: &[f64]) -> Vec<f64> {
        self.raw_outputs(inputs).iter().zip(&self.outputs).map(|(value, own)| own.mean + own.spread * value).collect()
    }

    fn neurons(&self) -> usize {
        self.layers.iter().sum()
    }

    fn stages(&self) -> impl Iterator<Item = Stage> {
        self.layers.windows(2).scan((0, self.neurons()), |(first, synapses), pair| {
            let own = *first + pair[0];
            let stage = Stage { neurons: own..own + pair[1], before: *first..own, synapses: *synapses };
            (*first, *synapses) = (own, *synapses + pair[0] * pair[1]);
            Some(stage)
        })
    }

    fn forward(&self, weights: &[f64], inputs: impl Iterator<Item = f64>, signals: &mut Signals) {
        let (Signals { values, slopes, .. }, count) = (signals, self.neurons());
        [&mut *values, &mut *slopes].into_iter().for_each(|all| all.resize(count, 0.0));
        values.iter_mut().zip(inputs).for_each(|(slot, input)| *slot = input);
        for stage in self.stages() {
            let activation = if stage.neurons.end == count { Activation::Linear } else { self.activation };
            for (neuron, synapses) in stage.neurons.zip(weights[stage.synapses..].chunks(stage.before.len())) {
                let sum = weights[neuron] + dot(synapses, &values[stage.before.clone()]);
                (values[neuron], slopes[neuron]) = activation.of(sum);
            }
        }
        match &mut values[count - self.outputs.len()..] {
            _ if !self.classifies => {}
            [only] => *only = Activation::Sigmoid.of(*only).0,
            all => {
                let most = all.iter().copied().fold(f64::NEG_INFINITY, f64::max);
                all.iter_mut().for_each(|value| *value = (*value - most).exp());
                let sum: f64 = all.iter().sum();
                all.iter_mut().for_each(|value| *value /= sum);
            }
        }
    }

    /// Half the squared distance of the outputs from their targets, or their cross-entropy less its least value.
    fn error(&self, signals: &Signals, targets: &[f64]) -> f64 {
        let entropy =
            |value: f64, target: f64| if target > 0.0 { target * (target / value.max(1e-300)).ln() } else { 0.0 };
        let term = |(&value, &target): (&f64, &f64)| match (self.classifies, targets.len()) {
            (false, _) => (value - target).powi(2) / 2.0,
            (true, 1) => entropy(value, target) + entropy(1.0 - value, 1.0 - target),
            (true, _) => entropy(value, target),
        };
        signals.values[signals.values.len() - targets.len()..].iter().zip(targets).map(term).sum()
    }

    /// Adds the derivatives of one example's error, times a factor, to the gradient.
    fn backward(&self, weights: &[f64], signals: &mut Signals, targets: &[f64], factor: f64, gradient: &mut [f64]) {
        let Signals { values, slopes, blame } = signals;
        let first = values.len() - targets.len();
        let total = if self.classifies && targets.len() > 1 { targets.iter().sum() } else { 1.0 };
        blame.clear();
        blame.resize(first, 0.0);
        blame.extend(values[first..].iter().zip(targets).map(|(value, target)| factor * (total * value - target)));
        let (mut neuron, mut synapse) = (values.len(), weights.len());
        for pair in self.layers.windows(2).rev() {
            let before = neuron - pair[1] - pair[0]..neuron - pair[1];
            for _ in 0..pair[1] {
                (neuron, synapse) = (neuron - 1, synapse - pair[0]);
                let own = blame[neuron] * slopes[neuron];
                gradient[neuron] += own;
                for (at, source) in (synapse..).zip(before.clone()) {
                    gradient[at] += own * values[source];
                    blame[source] += own * weights[at];
                }
            }
        }
    }
}

impl Activation {
    /// The output, and its derivative.
    fn of(self, sum: f64) -> (f64, f64) {
        let with = |value: f64, slope: fn(f64, f64) -> f64| (value, slope(sum, value));
        match self {
            Self::Linear => (sum, 1.0),
            Self::Sigmoid => with((1.0 + (-sum).exp()).recip(), |_, value| value * (1.0 - value)),
            Self::Tanh => with(sum.tanh(), |_, value| 1.0 - value * value),
            Self::Gauss => with((-sum * sum).exp(), |sum, value| -2.0 * sum * value),
        }
    }
}

impl Terminal {
    fn new(text: &str) -> Self {
        let expression = text.strip_prefix('@').unwrap_or(text).trim().into();
        Self { expression, is_normalised: text.starts_with('@'), mean: 0.0, spread: 1.0 }
    }

    fn normalised(&self, value: f64) -> f64 {
        (value - self.mean) / self.spread
    }
}

/// Cuts at a separator outside all brackets. A `::` before a letter is part of a name, unless it is all there is to
/// cut at: `x::y` has no hidden layer.
fn split(text: &str, separator: u8) -> Vec<&str> {
    let (bytes, mut parts, mut start, mut depth) = (text.as_bytes(), Vec::new(), 0, 0);
    for (at, &byte) in bytes.iter().enumerate() {
        depth += i32::from(b"([".contains(&byte)) - i32::from(b")]".contains(&byte));
        let is_scope = byte == b':' && (bytes.get(at + 1) == Some(&b':') || bytes[..at].ends_with(b":"));
        if byte == separator && depth == 0 && !is_scope {
            parts.push(text[start..at].trim());
            start = at + 1;
        }
    }
    parts.push(text[start..].trim());
    match text.split_once("::") {
        Some((inputs, outputs)) if separator == b':' && parts.len() == 1 => vec![inputs.trim(), outputs.trim()],
        _ => parts,
    }
}
