//! The formula of a TF1 or a TF2, as ROOT stores it: with its named shapes already written out.

use std::f64::consts;

use crate::{Dialect, Error, Expression, Kind, Program};

const COORDINATES: [&str; 4] = ["x", "y", "z", "t"];

pub(crate) const CONSTANTS: [(&str, f64); 10] = [
    ("e", consts::E),
    ("sqrt2", consts::SQRT_2),
    ("ln10", consts::LN_10),
    ("loge", consts::LOG10_E),
    ("infinity", f64::INFINITY),
    ("eg", consts::EULER_GAMMA),
    ("c", 2.997_924_58e8),
    ("g", 6.674_30e-11),
    ("h", 6.626_070_15e-34),
    ("k", 1.380_649e-23),
];

/// A formula with the values of its parameters.
#[derive(Debug, Clone, PartialEq)]
pub struct Formula {
    program: Program,
    /// The inputs after the coordinates.
    values: Vec<f64>,
}

impl Formula {
    /// `parameters` has the name and the value of each, in the order of their numbers.
    pub fn new(text: &str, parameters: &[(&str, f64)]) -> Result<Self, Error> {
        let mut resolve = |name: &str| {
            let parameter = |name: &str| {
                let by_number = name.trim_start_matches('p').parse().ok().filter(|&index| index < parameters.len());
                parameters.iter().position(|(known, _)| *known == name).or(by_number)
            };
            let found = match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
                Some(("", name)) => parameter(name).map(|index| COORDINATES.len() + CONSTANTS.len() + index),
                Some(("x", index)) => index.parse().ok().filter(|&index| index < COORDINATES.len()),
                _ => COORDINATES.iter().chain(CONSTANTS.iter().map(|(name, _)| name)).position(|known| *known == name),
            };
            found
                .map(|input| Expression::input(input, Kind::Double))
                .ok_or_else(|| format!("{name} is no variable or parameter"))
        };
        let values = CONSTANTS.iter().chain(parameters).map(|&(_, value)| value).collect();
        Ok(Self { program: Expression::compile(text, Dialect::Function, &mut resolve)?.into_program(), values })
    }

    /// The value at each point. There is a column for each coordinate; those that have none are 0.
    pub fn at(&self, columns: &[&[f64]]) -> Vec<f64> {
        let rows = columns.iter().map(|column| column.len()).min().unwrap_or(1);
        let mut load =
            |input: usize, batch: &mut [f64]| match (input.checked_sub(COORDINATES.len()), columns.get(input)) {
                (Some(index), _) => batch.fill(self.values[index]),
                (None, Some(column)) => batch.copy_from_slice(&column[..rows]),
                (None, None) => batch.fill(0.0),
            };
        self.program.values(rows, &mut load)
    }
}
