//! What is fitted: a formula, whose derivatives are exact, or a user's code, whose derivatives are differences.

use rootscope_formula::{Model, Role};

/// Gives a model's values for a column of each coordinate, and for some parameters.
pub type Code<'a> = &'a dyn Fn(&[&[f64]], &[f64]) -> Vec<f64>;

#[derive(Clone)]
pub struct Shape<'a> {
    pub(crate) text: String,
    pub(crate) names: Vec<String>,
    pub(crate) roles: Vec<Role>,
    pub(crate) dimensions: usize,
    body: Body<'a>,
}

#[derive(Clone)]
enum Body<'a> {
    Formula(Model),
    Code(Code<'a>),
}

/// A shape with the values of its parameters.
pub(crate) enum Bound<'a> {
    Formula(rootscope_formula::Bound<'a>),
    Code { code: Code<'a>, parameters: Vec<f64>, free: Vec<usize> },
}

impl From<Model> for Shape<'_> {
    fn from(model: Model) -> Self {
        let (text, names, roles) = (model.text.clone(), model.names.clone(), model.roles.clone());
        Self { text, names, roles, dimensions: model.dimensions(), body: Body::Formula(model) }
    }
}

impl<'a> Shape<'a> {
    pub fn of_code(names: Vec<String>, dimensions: usize, code: Code<'a>) -> Self {
        Self { text: String::new(), roles: vec![Role::Unknown; names.len()], names, dimensions, body: Body::Code(code) }
    }

    pub(crate) fn formula(&self) -> Option<&Model> {
        if let Body::Formula(model) = &self.body { Some(model) } else { None }
    }

    /// For a sum or a convolution that has none yet.
    pub(crate) fn set_range(&mut self, range: [f64; 2]) {
        if let Body::Formula(model) = &mut self.body
            && model.range[0].is_nan()
        {
            model.range = range;
        }
    }

    /// Prepares to give the value, and then the derivative in each of the `free` parameters.
    pub(crate) fn bind(&self, parameters: &[f64], free: &[usize]) -> Bound<'_> {
        match &self.body {
            Body::Formula(model) => Bound::Formula(model.bind(parameters, free)),
            Body::Code(code) => Bound::Code { code: *code, parameters: parameters.into(), free: free.into() },
        }
    }

    /// The derivative in each parameter, at each point.
    pub fn gradient(&self, parameters: &[f64], columns: &[&[f64]]) -> Vec<Vec<f64>> {
        self.bind(parameters, &(0..self.names.len()).collect::<Vec<_>>()).evaluate(columns).split_off(1)
    }
}

impl Bound<'_> {
    pub fn evaluate(&mut self, columns: &[&[f64]]) -> Vec<Vec<f64>> {
        match self {
            Self::Formula(bound) => bound.evaluate(columns),
            Self::Code { code, parameters, free } => {
                let mut rows = vec![code(columns, parameters)];
                for &parameter in &*free {
                    let mut moved = parameters.clone();
                    let mut at = |value| {
                        moved[parameter] = value;
                        code(columns, &moved)
                    };
                    rows.push(slopes(&mut at, parameters[parameter], &rows[0]));
                }
                rows
            }
        }
    }

    pub fn values(&mut self, columns: &[&[f64]]) -> Vec<f64> {
        match self {
            Self::Formula(bound) => bound.values(columns),
            Self::Code { code, parameters, .. } => code(columns, parameters),
        }
    }
}

/// Central differences, or one-sided ones at the edge of the code's domain. The step grows while it is lost in
/// rounding, as for a mean near zero, and shrinks while the values bend over it, as for a narrow peak far from zero.
fn slopes(at: &mut dyn FnMut(f64) -> Vec<f64>, value: f64, here: &[f64]) -> Vec<f64> {
    let most = |values: &mut dyn Iterator<Item = f64>| values.map(f64::abs).fold(0.0, f64::max);
    let (size, mut step) = (most(&mut here.iter().copied()), 1e-4 * if value == 0.0 { 1.0 } else { value.abs() });
    let mut best = (f64::INFINITY, Vec::new());
    for _ in 0..6 {
        let (below, above) = (at(value - step), at(value + step));
        let sides = || below.iter().zip(&above).zip(here).map(|((&below, &above), &here)| (below, here, above));
        let rise = most(&mut sides().map(|(below, _, above)| above - below));
        let bend = most(&mut sides().map(|(below, here, above)| above + below - 2.0 * here));
        let (is_lost, doubt) = (rise <= 1e-8 * size && step < 1e-5, bend / rise);
        let slope = |(below, here, above): (f64, f64, f64)| match (below.is_nan(), above.is_nan()) {
            (false, false) => (above - below) / (2.0 * step),
            (true, _) => (above - here) / step,
            (false, true) => (here - below) / step,
        };
        if doubt >= best.0 && best.0.is_finite() {
            break;
        }
        best = (if is_lost { f64::INFINITY } else { doubt }, sides().map(slope).collect());
        step = match doubt {
            _ if is_lost => (step * 1e4).clamp(1e-20, 1e-4),
            3e-3.. if rise > 1e-7 * size => step * (3e-4 / doubt).max(1e-3),
            _ => break,
        };
    }
    best.1
}
