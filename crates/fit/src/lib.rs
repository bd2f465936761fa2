//! Fits models to histograms, graphs and rows, and works out how certain the result is. Also minimises
//! a function of the user's, and trains neural networks.

mod bumps;
mod curvature;
mod data;
mod minimisation;
mod minimise;
mod network;
mod objective;
mod options;
mod outcome;
mod picture;
mod problem;
mod profile;
mod robust;
mod shape;
mod slices;
mod spline;
mod start;
mod triangle;
mod user_function;

use std::pin::Pin;

pub use data::Rows;
pub use minimisation::{Minimisation, Variable};
pub use minimise::Minimiser;
pub use network::{Activation, Examples, Language, Learning, Method, Network, Training, learning_curve};
pub use outcome::Outcome;
pub use picture::{Extras, curve};
pub use problem::{Problem, Settings, model_of};
pub use rootscope_formula::Model;
pub use shape::{Code, Shape};
pub use slices::fit_slices;
pub use spline::{cubic_spline, quintic_spline};

/// Is called after each evaluation of an objective. What it gives is awaited, which lets a worker hear a Cancel.
pub type Pulse<'a> = &'a dyn Fn() -> Option<Pin<Box<dyn Future<Output = ()>>>>;

/// Why there is no fit. One that was tried and failed is an [`Outcome`] that has not converged.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Formula(#[from] rootscope_formula::Error),
    #[error("{0}.")]
    Refused(String),
    #[error(
        "The fit option {0} is not supported. There are W, WW, L, WL, P, I, WIDTH, E, M, R, B, N, 0, +, EX0 and ROB."
    )]
    UnknownOption(String),
}

fn refuse<T>(cause: impl Into<String>) -> Result<T, Error> {
    Err(Error::Refused(cause.into()))
}

/// With six digits, and no more characters than they need.
fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}
