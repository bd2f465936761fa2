//! Shorthands for fitting in tests.
#![allow(dead_code, reason = "each test file uses some of these")]

use rootscope_fit::{Error, Model, Outcome, Problem, Rows, Settings};
use rootscope_fixtures::{block_on, open, read};
use rootscope_model::{Drawable, Graph};

pub fn stored(name: &str) -> Drawable {
    let file = open("fits.root");
    Drawable::from_root(read(&file, name).root(), file.schema()).unwrap()
}

pub fn graph(x: Vec<f64>, y: impl FnMut(f64) -> f64) -> Drawable {
    Drawable::Graph(Graph { y: x.iter().copied().map(y).collect(), x, ..Graph::default() }.into())
}

pub fn settings(option: &str, start: &[f64]) -> Settings {
    let start = start.iter().enumerate().map(|(at, &value)| (at.to_string(), value)).collect();
    Settings { option: option.into(), start, ..Settings::default() }
}

pub fn problem<'a>(
    object: &'a Drawable,
    rows: Option<Rows>,
    model: &str,
    settings: &Settings,
) -> Result<Problem<'a>, Error> {
    Problem::new(object, rows, (Model::new(model)?, None), settings, &|| None)
}

pub fn fit(object: &Drawable, model: &str, settings: &Settings) -> Result<Outcome, Error> {
    block_on(problem(object, None, model, settings)?.solve())
}

pub fn normal(random: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}
