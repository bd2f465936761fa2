//! A network as text: its weights in the format of ROOT's DumpWeights, and code that needs no library.

use serde::Deserialize;

use super::{Activation, Network, Terminal};
use crate::{Error, refuse};

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Language {
    /// A class in one header.
    Cpp,
    Python,
}

fn joined(items: impl Iterator<Item = String>, separator: &str) -> String {
    items.collect::<Vec<_>>().join(separator)
}

impl Network {
    pub fn dump(&self) -> String {
        let scales = |all: &[Terminal]| joined(all.iter().map(|own| format!("{:?} {:?}\n", own.spread, own.mean)), "");
        let lines = |all: &[f64]| joined(all.iter().map(|weight| format!("{weight:?}\n")), "");
        let (biases, synapses) = self.weights.split_at(self.neurons());
        let ([inputs, outputs], [biases, synapses]) =
            ([&self.inputs[..], &self.outputs].map(scales), [biases, synapses].map(lines));
        format!(
            "#input normalization\n{inputs}#output normalization\n{outputs}\
             #neurons weights\n{biases}#synapses weights\n{synapses}"
        )
    }

    pub fn load(&mut self, text: &str) -> Result<(), Error> {
        let words = text.lines().filter(|line| !line.trim_start().starts_with('#')).flat_map(str::split_whitespace);
        let finite = |word: &str| word.parse().ok().filter(|number: &f64| number.is_finite());
        let Some(numbers) = words.map(finite).collect::<Option<Vec<_>>>() else {
            return refuse("The weights hold something other than finite numbers");
        };
        let scales = 2 * (self.inputs.len() + self.outputs.len());
        if numbers.len() != scales + self.weights.len() {
            let (found, needed) = (numbers.len(), scales + self.weights.len());
            return refuse(format!("The weights are of another layout: there are {found} numbers, and not {needed}"));
        }
        for (terminal, pair) in self.inputs.iter_mut().chain(&mut self.outputs).zip(numbers.chunks(2)) {
            (terminal.spread, terminal.mean) = (if pair[0] == 0.0 { 1.0 } else { pair[0] }, pair[1]);
        }
        self.weights.copy_from_slice(&numbers[scales..]);
        Ok(())
    }

    /// A class of this name, whose `Value` (in Python, `value`) takes the number of an output and then the inputs.
    pub fn export(&self, name: &str, language: Language) -> Result<String, Error> {
        let is_word = name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        if !is_word || !name.starts_with(|first: char| !first.is_ascii_digit()) {
            return refuse(format!("\"{name}\" cannot be the name of a class"));
        }
        let (steps, outputs) = self.steps(language);
        let each =
            |before: &str, after: &str| joined((0..self.inputs.len()).map(|at| format!("{before}{at}{after}")), ", ");
        Ok(match language {
            Language::Cpp => {
                let steps = joined(steps.iter().map(|step| format!("      const double {step};\n")), "");
                let (typed, indexed, count) = (each("double in", ""), each("input[", "]"), self.outputs.len());
                format!(
                    "#ifndef {name}_h\n#define {name}_h\n\n#include <cmath>\n\nclass {name} {{\npublic:\n   \
                     double Value(int index, {typed}) const {{\n{steps}      const double outputs[] = {{{outputs}}};\n      \
                     return index >= 0 && index < {count} ? outputs[index] : 0.;\n   }}\n   \
                     double Value(int index, const double *input) const {{ return Value(index, {indexed}); }}\n}};\n\n#endif\n"
                )
            }
            Language::Python => {
                let (steps, inputs) =
                    (joined(steps.iter().map(|step| format!("        {step}\n")), ""), each("in", ""));
                format!(
                    "from math import exp, tanh\n\n\nclass {name}:\n    def value(self, index, {inputs}):\n\
                     {steps}        return [{outputs}][index]\n"
                )
            }
        })
    }

    /// Assignments that work out each neuron in turn, and the list of the outputs.
    fn steps(&self, language: Language) -> (Vec<String>, String) {
        let scope = if language == Language::Cpp { "std::" } else { "" };
        // Python's exp fails where it would overflow, and its tanh does not.
        let applied = |activation, sum: &str| match activation {
            Activation::Linear => sum.to_owned(),
            Activation::Sigmoid => format!("0.5 + 0.5 * {scope}tanh(0.5 * {sum})"),
            Activation::Tanh => format!("{scope}tanh({sum})"),
            Activation::Gauss => format!("{scope}exp(-{sum} * {sum})"),
        };
        let input = |(at, own): (usize, &Terminal)| format!("n{at} = (in{at} - {:?}) / {:?}", own.mean, own.spread);
        let mut steps: Vec<_> = self.inputs.iter().enumerate().map(input).collect();
        let last = self.neurons() - self.outputs.len()..self.neurons();
        for stage in self.stages() {
            for (neuron, synapses) in stage.neurons.zip(self.weights[stage.synapses..].chunks(stage.before.len())) {
                let terms =
                    synapses.iter().zip(stage.before.clone()).map(|(weight, from)| format!(" + {weight:?} * n{from}"));
                steps.push(format!("s{neuron} = {:?}{}", self.weights[neuron], joined(terms, "")));
                if neuron < last.start {
                    steps.push(format!("n{neuron} = {}", applied(self.activation, &format!("s{neuron}"))));
                }
            }
        }
        let least = if language == Language::Cpp { "std::fmin" } else { "min" };
        let output = |(neuron, own): (usize, &Terminal)| match (self.classifies, last.len()) {
            (false, _) => format!("{:?} + {:?} * s{neuron}", own.mean, own.spread),
            (true, 1) => applied(Activation::Sigmoid, &format!("s{neuron}")),
            (true, _) => {
                let terms = last.clone().map(|other| format!("{scope}exp({least}(s{other} - s{neuron}, 700.0))"));
                format!("1.0 / ({})", joined(terms, " + "))
            }
        };
        (steps, joined(last.clone().zip(&self.outputs).map(output), ", "))
    }
}
