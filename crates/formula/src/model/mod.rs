//! A formula as a user types it for a TF1: with shapes and parameters, and with its exact derivatives.

mod composite;
mod derivatives;
mod graph;
mod plain;
mod shapes;
mod tape;
mod terms;

use std::ops::Range;

use composite::{Convolution, Normalised, Part, Parts};
use graph::{Foreign, Op};
use plain::Plain;
pub use shapes::Role;
use tape::Tape;

use crate::Error;

/// A function of one to three variables, with parameters.
#[derive(Debug, Clone)]
pub struct Model {
    pub text: String,
    pub names: Vec<String>,
    pub roles: Vec<Role>,
    /// What a sum is normalised over, and a convolution integrated over.
    pub range: [f64; 2],
    body: Body,
}

#[derive(Debug, Clone)]
enum Body {
    Plain(Box<Plain>),
    Sum(Vec<Part>),
    Convolution(Vec<Part>),
}

/// A model with the values of its parameters.
pub struct Bound<'a> {
    rows: usize,
    work: Work<'a>,
}

enum Work<'a> {
    Plain(Tape<'a>),
    Sum(Vec<Normalised<'a>>),
    Convolution(Convolution),
}

impl Model {
    pub fn new(text: &str) -> Result<Self, Error> {
        let called = |name| {
            let inner = text.trim_start().strip_prefix(name)?.trim_start().strip_prefix('(')?;
            let bytes = text.len() - inner.len()..text.len() - inner.len() + inner.trim_end().strip_suffix(')')?.len();
            // In `NSUM(a)+(b)`, the first bracket closes early.
            (split(text, bytes.clone(), ")").len() == 1).then(|| split(text, bytes, ","))
        };
        let (Parts { parts, names, roles }, body): (_, fn(_) -> _) = match (called("NSUM"), called("CONV")) {
            (Some(arguments), _) => (Parts::of_sum(text, arguments)?, Body::Sum),
            (_, Some(arguments)) => (Parts::of_convolution(text, arguments)?, Body::Convolution),
            _ => return Self::stored(text, &[]),
        };
        Ok(Self { text: text.into(), names, roles, range: [f64::NAN; 2], body: body(parts) })
    }

    /// The formula of a TF1 from a file, with the names of its parameters in their order.
    pub fn stored(text: &str, names: &[String]) -> Result<Self, Error> {
        Self::calling(text, names, &[])
    }

    /// A formula that may also call the caller's own functions. If it does, only [`Self::at`] gives its values.
    pub fn calling(text: &str, names: &[String], foreign: &[String]) -> Result<Self, Error> {
        let plain = Plain::calling(text, 0..text.len(), names, foreign)?;
        let (names, roles) = (plain.names.clone(), plain.roles.clone());
        Ok(Self { text: text.into(), names, roles, range: [f64::NAN; 2], body: Body::Plain(plain.into()) })
    }

    /// Whether a name is that of a shape, a function or a constant that formulas know.
    pub fn knows(name: &str) -> bool {
        shapes::Shape::named(name).is_some()
            || crate::functions::find(name, crate::Dialect::Function).is_some()
            || graph::Graph::default().named_constant(name).is_some()
    }

    /// How many coordinates it needs; 0 for a constant.
    pub fn dimensions(&self) -> usize {
        if let Body::Plain(plain) = &self.body { plain.dimensions } else { 1 }
    }

    /// Whether it has no values without its [`range`](Self::range).
    pub fn needs_range(&self) -> bool {
        !matches!(self.body, Body::Plain(_))
    }

    /// What is allowed, but was probably not meant.
    pub fn notices(&self) -> &[String] {
        if let Body::Plain(plain) = &self.body { &plain.notices } else { &[] }
    }

    /// Whether it is linear in all these parameters together.
    pub fn is_linear(&self, parameters: &[usize]) -> bool {
        let own = |part: &Part| parameters.iter().map(|&parameter| part.own(parameter)).collect::<Option<Vec<_>>>();
        match &self.body {
            Body::Plain(plain) => plain.is_linear(parameters),
            Body::Sum(parts) => parameters.iter().all(|&parameter| parameter < parts.len()),
            Body::Convolution(parts) => {
                parts.iter().any(|part| own(part).is_some_and(|own| part.plain.is_linear(&own)))
            }
        }
    }

    /// Whether the parameter is anywhere in the formula. `[2]*x` has three, as in ROOT, and uses one.
    pub fn uses(&self, parameter: usize) -> bool {
        let Body::Plain(plain) = &self.body else { return true };
        plain.graph.depending_on(|op| op == Op::Parameter(parameter))[plain.value]
    }

    /// The value at one point.
    pub fn at(&self, point: &[f64], parameters: &[f64], foreign: Foreign) -> f64 {
        match &self.body {
            Body::Plain(plain) => plain.graph.value_at(plain.value, point, parameters, foreign),
            _ => self.bind(parameters, &[]).values(&[&[point.first().copied().unwrap_or(0.0)]])[0],
        }
    }

    /// Prepares to give the value, and then the derivative in each of the `free` parameters.
    pub fn bind(&self, parameters: &[f64], free: &[usize]) -> Bound<'_> {
        let work = match &self.body {
            Body::Plain(plain) => {
                let outputs = [plain.value].into_iter().chain(free.iter().map(|&parameter| plain.gradient[parameter]));
                Work::Plain(Tape::new(&plain.graph, outputs.collect(), parameters))
            }
            Body::Sum(parts) => Work::Sum(
                (0..parts.len()).map(|part| Normalised::new(parts, part, parameters, free, self.range)).collect(),
            ),
            Body::Convolution(parts) => Work::Convolution(Convolution::new(parts, parameters, free, self.range)),
        };
        Bound { rows: 1 + free.len(), work }
    }

    /// The derivative in x, of the first to third `order`.
    pub fn derivative(&self, parameters: &[f64], x: f64, order: i32) -> f64 {
        // Differences of differences would be mostly noise.
        let is_exact = |plain: &Plain| !plain.graph.nodes.iter().any(|node| matches!(node.op, Op::Partial(..)));
        let (mut bound, left) = match &self.body {
            Body::Plain(plain) if is_exact(plain) => (
                Bound { rows: 1, work: Work::Plain(Tape::new(&plain.graph, vec![plain.slope], parameters)) },
                order - 1,
            ),
            _ => (self.bind(parameters, &[]), order),
        };
        match left {
            0 => bound.values(&[&[x]])[0],
            1..=3 => rootscope_math::derivative(&mut |xs| bound.values(&[xs]), x, left),
            _ => f64::NAN,
        }
    }

    /// If it is a sum, the text of each term and its values.
    pub fn components(&self, parameters: &[f64], columns: &[&[f64]]) -> Vec<(String, Vec<f64>)> {
        match &self.body {
            Body::Plain(plain) => {
                let (texts, ids): (Vec<_>, _) = plain.summands.iter().cloned().unzip();
                texts.into_iter().zip(Tape::new(&plain.graph, ids, parameters).evaluate(columns)).collect()
            }
            Body::Sum(parts) if parts.len() > 1 => {
                let alone = |(number, part): (usize, &Part)| {
                    let work = Work::Sum(vec![Normalised::new(parts, number, parameters, &[], self.range)]);
                    (part.text.clone(), Bound { rows: 1, work }.values(columns))
                };
                parts.iter().enumerate().map(alone).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Plain {
    fn is_linear(&self, parameters: &[usize]) -> bool {
        let depends = self.graph.depending_on(|op| matches!(op, Op::Parameter(number) if parameters.contains(&number)));
        let slopes = parameters.iter().map(|&parameter| self.gradient[parameter]);
        slopes.into_iter().all(|slope| !depends[slope] && self.graph.as_constant(slope) != Some(0.0))
    }
}

impl Bound<'_> {
    /// The value and then each derivative, at each point. There is a column for each coordinate.
    pub fn evaluate(&mut self, columns: &[&[f64]]) -> Vec<Vec<f64>> {
        let xs = columns.first().copied().unwrap_or(&[0.0]);
        match &mut self.work {
            Work::Plain(tape) => tape.evaluate(columns),
            Work::Sum(parts) => {
                let mut results = vec![vec![0.0; xs.len()]; self.rows];
                parts.iter_mut().for_each(|part| part.add_to(&mut results, xs));
                results
            }
            Work::Convolution(convolution) => convolution.evaluate(xs),
        }
    }

    pub fn values(&mut self, columns: &[&[f64]]) -> Vec<f64> {
        self.evaluate(columns).swap_remove(0)
    }

    /// Whether a part is too narrow or too jagged for the integrals within the model.
    pub fn is_rough(&self) -> bool {
        match &self.work {
            Work::Plain(_) => false,
            Work::Sum(parts) => parts.iter().any(|part| part.is_rough),
            Work::Convolution(convolution) => convolution.is_rough,
        }
    }
}

/// Cuts some bytes of a text wherever a separator stands outside all brackets.
fn split(text: &str, bytes: Range<usize>, separator: &str) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), bytes.start, 0);
    for at in bytes.clone() {
        if depth == 0 && at >= start && text.as_bytes()[at..bytes.end].starts_with(separator.as_bytes()) {
            parts.push(start..at);
            start = at + separator.len();
        }
        depth += i32::from(b"([".contains(&text.as_bytes()[at])) - i32::from(b")]".contains(&text.as_bytes()[at]));
    }
    parts.push(start..bytes.end);
    parts
}
