//! Functions of one to three variables: formulas, splines, and the samples that ROOT saves of compiled code.

use rootscope_formula::Formula;
use serde::{Deserialize, Serialize};

use crate::{Framing, Style};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Function {
    pub name: String,
    pub framing: Framing,
    /// For each variable its range, and the number of points to draw it with.
    pub domain: Vec<([f64; 2], usize)>,
    pub body: Body,
    pub parameters: Vec<Parameter>,
    pub fit: FitSummary,
    /// Contour levels that the author chose, or none for even ones.
    pub levels: Vec<f64>,
    pub level_count: Option<usize>,
    pub style: Style,
    /// It is kept for the numbers of its fit, and not drawn with its histogram.
    pub hidden: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Body {
    /// With the factor that normalises it.
    Formula(String, f64),
    /// Values at given points on each axis; x runs fastest. In between, they are joined by straight lines.
    Samples { points: Vec<Vec<f64>>, values: Vec<f64> },
    /// Sorted by x.
    Spline(Vec<Knot>),
    /// Why there are no values.
    Unknown(String),
}

/// From `x` on, a spline is the polynomial with these factors in the distance from `x`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Knot {
    pub x: f64,
    pub factors: [f64; 6],
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    pub error: f64,
    pub fixed: bool,
    pub limits: Option<[f64; 2]>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct FitSummary {
    pub chi2: f64,
    pub freedom: i32,
}

impl FitSummary {
    pub fn probability(self) -> f64 {
        rootscope_math::chi2_probability(self.chi2, self.freedom.into())
    }
}

impl Function {
    pub fn new(name: &str, domain: Vec<([f64; 2], usize)>, body: Body) -> Self {
        Self {
            name: name.into(),
            framing: Framing::default(),
            domain,
            body,
            parameters: Vec::new(),
            fit: FitSummary::default(),
            levels: Vec::new(),
            level_count: None,
            style: Style::PLAIN,
            hidden: false,
        }
    }

    pub(crate) fn formula(&self, text: &str) -> Result<Formula, rootscope_formula::Error> {
        Formula::new(text, &self.parameters.iter().map(|each| (&*each.name, each.value)).collect::<Vec<_>>())
    }

    /// The value at each point, given a column for each variable. It is NaN where it is not known.
    pub fn values(&self, columns: &[&[f64]]) -> Vec<f64> {
        let xs = columns.first().copied().unwrap_or_default();
        match &self.body {
            Body::Formula(text, factor) if let Ok(formula) = self.formula(text) => {
                formula.at(columns).into_iter().map(|value| value * factor).collect()
            }
            Body::Samples { points, values } => (0..xs.len())
                .map(|row| interpolate(points, values, columns.iter().map(|column| column[row])).unwrap_or(f64::NAN))
                .collect(),
            Body::Spline(knots) if !knots.is_empty() => {
                let at = |&x: &f64| {
                    let index = knots.partition_point(|knot| knot.x < x).saturating_sub(1);
                    knots[index].factors.iter().rev().fold(0.0, |sum, factor| sum * (x - knots[index].x) + factor)
                };
                xs.iter().map(at).collect()
            }
            _ => vec![f64::NAN; xs.len()],
        }
    }
}

fn interpolate(points: &[Vec<f64>], values: &[f64], at: impl Iterator<Item = f64>) -> Option<f64> {
    let (mut corners, mut stride) = (vec![(0, 1.0)], 1);
    for (points, at) in points.iter().zip(at) {
        let upper = points.partition_point(|&point| point < at).min(points.len().checked_sub(1)?).max(1);
        let share = (at - points[upper - 1]) / (points.get(upper)? - points[upper - 1]);
        // Samples at the centres of bins also stand for the outer halves of the end bins.
        if !(-0.501..=1.501).contains(&share) {
            return None;
        }
        let split = |&(index, weight): &(usize, f64)| {
            [(index + stride * (upper - 1), weight * (1.0 - share)), (index + stride * upper, weight * share)]
        };
        corners = corners.iter().flat_map(split).filter(|&(_, weight)| weight != 0.0).collect();
        stride *= points.len();
    }
    corners.into_iter().map(|(index, weight)| Some(values.get(index)? * weight)).sum()
}
