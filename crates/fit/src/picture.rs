//! A fit as something to draw: the object with its curve, and if asked, components, a band and pulls.

use std::sync::Arc;

use rootscope_formula::Model;
use rootscope_math::Distribution;
use rootscope_model::{
    Body, Collection, Color, Content, Drawable, ErrorBars, FillStyle, FitSummary, Framing, Function, Graph, Graph2D,
    Histogram, Layer, LineStyle, Parameter, Pave, Style,
};
use serde::Deserialize;

use crate::data::{Data, Statistic};
use crate::objective::{Objective, poisson, slices};
use crate::options::Options;
use crate::shape::Shape;
use crate::{Error, Outcome, Problem, refuse};

const COMPONENT_COLORS: [i32; 6] = [418, 861, 617, 801, 433, 922];
/// The name of what is drawn for a fit besides its function.
const EXTRA: &str = "of the fit";

/// What to draw besides the curve, for data of one variable.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Extras {
    pub components: bool,
    pub pulls: bool,
    /// The confidence level of a band.
    pub band: Option<f64>,
    /// The values are a start, not a result.
    pub preview: bool,
}

/// A model as a function to draw, which is known by its values on a grid over `range`.
pub fn curve(model: &Model, values: &[f64], range: &[[f64; 2]]) -> Function {
    shape_curve(&model.clone().into(), values, range)
}

fn shape_curve(model: &Shape, values: &[f64], range: &[[f64; 2]]) -> Function {
    let along = |&side| if range.len() == 1 { samples(side, 2000) } else { evenly(side, 80).collect() };
    sampled(model, values, range.iter().map(along).collect())
}

fn evenly([low, high]: [f64; 2], steps: usize) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |step| low + (high - low) * step as f64 / steps as f64)
}

/// Close enough on a log scale too.
fn samples([low, high]: [f64; 2], steps: usize) -> Vec<f64> {
    let logs = (low > 0.0 && high > 20.0 * low).then(|| evenly([low.ln(), high.ln()], steps / 4).map(f64::exp));
    let mut points: Vec<_> = evenly([low, high], steps).chain(logs.into_iter().flatten()).collect();
    points.sort_by(f64::total_cmp);
    points.dedup_by(|a, b| *a - *b <= 1e-9 * (high - low).min(a.abs()));
    points
}

fn sampled(model: &Shape, values: &[f64], points: Vec<Vec<f64>>) -> Function {
    let columns = match &points[..] {
        [xs, ys] => vec![xs.repeat(ys.len()), ys.iter().flat_map(|&y| xs.iter().map(move |_| y)).collect()],
        _ => points.clone(),
    };
    let heights = model.bind(values, &[]).values(&slices(&columns, 0..columns[0].len()));
    let parameter = |(name, &value): (&String, &f64)| Parameter {
        name: name.clone(),
        value,
        error: 0.0,
        fixed: false,
        limits: None,
    };
    let domain = points
        .iter()
        .map(|axis| ([axis[0], axis[axis.len() - 1]], if points.len() == 1 { 1000 } else { 60 }))
        .collect();
    Function {
        framing: Framing { title: model.text.clone(), ..Framing::default() },
        parameters: model.names.iter().zip(values).map(parameter).collect(),
        style: lined(2, 1),
        ..Function::new(&model.text, domain, Body::Samples { points, values: heights })
    }
}

fn lined(color: i32, dash: i32) -> Style {
    Style { line: LineStyle { color: Color::Numbered(color), dash, width: 2 }, ..Style::PLAIN }
}

impl Problem<'_> {
    /// At each point, the model's value and half the width of its confidence interval.
    pub fn band(&self, outcome: &Outcome, columns: &[&[f64]], level: f64) -> Result<[Vec<f64>; 2], Error> {
        self.check(outcome)?;
        if !(level > 0.0 && level < 1.0) || columns.len() < self.model.dimensions {
            return refuse("A band takes a level between 0 and 1, and points with a coordinate for each variable");
        }
        // Errors that were estimated from the scatter are uncertain themselves.
        let spread = if self.data.statistic == Statistic::Squares {
            Distribution::Student(outcome.ndf as f64)
        } else {
            Distribution::Normal
        };
        let factor = spread.quantile((1.0 - level) / 2.0, true);
        let mut rows = self.model.bind(&outcome.values, &self.free).evaluate(columns);
        let width = |point: usize| {
            let slopes = || self.free.iter().zip(&rows[1..]).map(|(&at, row)| (at, row[point]));
            let terms = slopes()
                .flat_map(|(a, first)| slopes().map(move |(b, second)| first * second * outcome.covariance[a][b]));
            factor * terms.sum::<f64>().abs().sqrt()
        };
        let widths = (0..rows[0].len()).map(width).collect();
        Ok([rows.swap_remove(0), widths])
    }

    fn check(&self, outcome: &Outcome) -> Result<(), Error> {
        let rows = outcome.covariance.iter().map(Vec::len);
        let fits = [outcome.values.len(), outcome.covariance.len()]
            .into_iter()
            .chain(rows)
            .all(|len| len == self.names().len());
        if fits { Ok(()) } else { refuse("The result is not that of this model") }
    }

    /// A copy of the object with the fit, in place of earlier ones unless the option has a +.
    pub fn picture(&self, outcome: &Outcome, extras: Extras) -> Result<Drawable, Error> {
        self.check(outcome)?;
        let object = self.object;
        if self.options.not_stored {
            return Ok(object.clone());
        }
        let (is_flat, mut layers) = (self.data.range.len() == 1, Vec::new());
        let has_band = extras.band.filter(|_| is_flat && outcome.converged);
        let mut function = shape_curve(&self.model, &outcome.values, &self.data.range[..self.data.range.len().min(2)]);
        let Body::Samples { points, values } = &mut function.body else { unreachable!("a curve is made of samples") };
        let scaled = |xs: &[f64], values: &mut Vec<f64>| {
            values.iter_mut().zip(self.heights(object, outcome, xs)).for_each(|(y, factor)| *y *= factor)
        };
        let xs = points[0].clone();
        scaled(&xs, values);
        if let Some(level) = has_band {
            let x = samples(self.data.range[0], 400);
            let [mut y, mut low] = self.band(outcome, &[&x], level)?;
            [&mut y, &mut low].into_iter().for_each(|values| scaled(&x, values));
            let style = Style { fill: FillStyle::solid(Color::Exact([255, 0, 0, 56])), ..Style::PLAIN };
            let y_errors = Some(ErrorBars { high: low.clone(), low, bends: Vec::new() });
            let band = Graph { name: format!("band {EXTRA}"), x, y, y_errors, style, ..Graph::default() };
            layers.push(Layer::new(Drawable::Graph(band.into()), "3"));
        }
        let components = self
            .model
            .formula()
            .filter(|_| extras.components && is_flat)
            .map_or(Vec::new(), |formula| formula.components(&outcome.values, &[&xs]));
        for ((name, mut values), color) in components.into_iter().zip(COMPONENT_COLORS.into_iter().cycle()) {
            scaled(&xs, &mut values);
            let body = Body::Samples { points: vec![xs.clone()], values };
            let component = Function { name, body, style: lined(color, 2), parameters: Vec::new(), ..function.clone() };
            layers.push(Layer::new(Drawable::Function(component.into()), ""));
        }
        for (at, parameter) in function.parameters.iter_mut().enumerate() {
            (parameter.error, parameter.fixed) = (outcome.covariance[at][at].sqrt(), !self.free.contains(&at));
        }
        function.fit = FitSummary { chi2: outcome.chi2, freedom: outcome.ndf as i32 };
        function.hidden = self.options.hidden || self.data.range.len() > 2;
        function.style = lined(if extras.preview { 923 } else { 2 }, 1);
        // The statistics box tells of the first function.
        layers.insert(0, Layer::new(Drawable::Function(function.into()), ""));
        layers.truncate(if self.options.hidden { 1 } else { layers.len() });
        if !outcome.converged {
            let text = if extras.preview { "Starting values: not fitted" } else { "The fit has not converged" };
            let mut label = Pave::new(EXTRA, [[0.13, 0.83], [0.45, 0.88]], Content::Label(text.into()));
            (label.text.color, label.text.size) = (Color::Numbered(if extras.preview { 923 } else { 633 }), 0.6);
            layers.push(Layer::new(Drawable::Pave(label.into()), ""));
        }
        let fitted = self.attach(object, layers);
        Ok(if extras.pulls && is_flat { fitted.above(self.pulls(object, outcome)?) } else { fitted })
    }

    /// The factors that make the model comparable with the bins at these places.
    fn heights(&self, object: &Drawable, outcome: &Outcome, xs: &[f64]) -> impl Iterator<Item = f64> {
        let (is_unbinned, mut factors) = (self.data.statistic == Statistic::Unbinned, vec![1.0; xs.len()]);
        if let Drawable::Histogram(histogram) = object
            && (is_unbinned || self.options.width)
        {
            let rows = if is_unbinned {
                self.data.len() as f64 / self.search().objective.area(&outcome.values, &[])[0]
            } else {
                1.0
            };
            let (axis, others) =
                (&histogram.axes[0], histogram.binned_axes()[1..].iter().map(|axis| axis.binning.width()));
            let factor = rows * others.product::<f64>();
            factors = xs.iter().map(|&x| factor * axis.width(axis.find(x).clamp(1, axis.bins()))).collect();
        }
        factors.into_iter().cycle()
    }

    fn attach(&self, object: &Drawable, layers: Vec<Layer>) -> Drawable {
        let joined = |earlier: &[Layer]| -> Vec<Layer> {
            let is_of_a_fit = |layer: &Layer| match &layer.object {
                Drawable::Function(_) => true,
                Drawable::Graph(band) => band.name.ends_with(EXTRA),
                Drawable::Pave(label) => label.name == EXTRA,
                _ => false,
            };
            earlier.iter().filter(|layer| self.options.adds || !is_of_a_fit(layer)).chain(&layers).cloned().collect()
        };
        match object {
            Drawable::Histogram(own) => {
                Drawable::Histogram(Arc::new(Histogram { attached: joined(&own.attached), ..(**own).clone() }))
            }
            Drawable::Graph(own) => {
                Drawable::Graph(Arc::new(Graph { attached: joined(&own.attached), ..(**own).clone() }))
            }
            Drawable::Graph2D(own) => {
                Drawable::Graph2D(Arc::new(Graph2D { attached: joined(&own.attached), ..(**own).clone() }))
            }
            Drawable::MultiGraph(own) => {
                Drawable::MultiGraph(Arc::new(Collection { attached: joined(&own.attached), ..(**own).clone() }))
            }
            other => other.clone(),
        }
    }

    /// How many standard deviations each point lies above the curve. For counts, that is by their likelihood.
    fn pulls(&self, object: &Drawable, outcome: &Outcome) -> Result<Graph, Error> {
        let (search, values) = (self.search(), &outcome.values);
        let of_counts = |data: &Data, factor: f64| -> Vec<f64> {
            let expected = Objective { data, ..search.objective }.expected(values);
            let pull = |(at, expected): (usize, f64)| {
                let deviance = poisson(data.y[at], factor * expected).0.max(0.0) / data.weights.get(at).unwrap_or(&1.0);
                deviance.sqrt().copysign(data.y[at] - factor * expected)
            };
            expected.into_iter().enumerate().map(pull).collect()
        };
        let (x, y) = match self.data.statistic {
            Statistic::Unbinned => {
                let options = Options { likelihood: true, integral: true, width: true, ..Options::default() };
                let ([low, high], bins) = (self.data.range[0], Data::of(object, None, &[], &options)?);
                let bins = bins.only(
                    &(0..bins.len())
                        .filter(|&bin| bins.cells[0][bin][0] >= low && bins.cells[0][bin][1] <= high)
                        .collect::<Vec<_>>(),
                );
                (
                    bins.columns[0].clone(),
                    of_counts(&bins, self.data.len() as f64 / search.objective.area(values, &[])[0]),
                )
            }
            Statistic::Poisson => (self.data.columns[0].clone(), of_counts(&self.data, 1.0)),
            _ => {
                let residuals = search.objective.rows(values, &[]).swap_remove(0);
                let squares = residuals.iter().map(|residual| residual * residual).sum();
                let unit = if self.data.statistic == Statistic::Squares { search.unit(squares).sqrt() } else { 1.0 };
                (self.data.columns[0].clone(), residuals.iter().map(|residual| residual / unit).collect())
            }
        };
        let reach = y.iter().filter(|pull| pull.is_finite()).fold(2.9f64, |most, pull| most.max(pull.abs())) * 1.2;
        let mut framing = Framing { limits: [Some(-reach), Some(reach)], ..Framing::default() };
        framing.axes[1].title = "Pull".into();
        Ok(Graph::of_panel("pulls", framing, [x, y], 0.0))
    }
}
