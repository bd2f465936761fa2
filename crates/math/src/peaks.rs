//! The shapes that physicists fit to peaks.

use std::f64::consts::{FRAC_PI_2, SQRT_2, TAU};

use crate::erf;

/// Of height 1, or if `normalised`, of area 1.
pub fn gauss(x: f64, mean: f64, sigma: f64, normalised: bool) -> f64 {
    let shape = (-0.5 * ((x - mean) / sigma).powi(2)).exp();
    if normalised { shape / (TAU.sqrt() * sigma) } else { shape }
}

pub fn bigaussian([x, y]: [f64; 2], sigmas: [f64; 2], correlation: f64) -> f64 {
    let (u, v, rest) = (x / sigmas[0], y / sigmas[1], 1.0 - correlation * correlation);
    (-(u * u - 2.0 * correlation * u * v + v * v) / (2.0 * rest)).exp() / (TAU * sigmas[0] * sigmas[1] * rest.sqrt())
}

/// `width` is the full width at half height.
pub fn breit_wigner(x: f64, mean: f64, width: f64) -> f64 {
    width / (TAU * ((x - mean).powi(2) + width * width / 4.0))
}

/// A Gaussian folded with a Breit-Wigner shape of full width `width`.
pub fn voigt(x: f64, sigma: f64, width: f64) -> f64 {
    match sigma {
        _ if !(x + sigma + width).is_finite() => f64::NAN,
        _ if sigma < 0.0 || width < 0.0 || sigma + width == 0.0 => 0.0,
        _ if x.hypot(width) >= 1e7 * sigma => breit_wigner(x, 0.0, width),
        _ => folded(x / (SQRT_2 * sigma), width / (2.0 * SQRT_2 * sigma)) / (TAU.sqrt() * sigma),
    }
}

/// The real part of the Faddeeva function at x + iy, by the trapezoidal rule with x midway between two nodes, plus
/// the term that the pole at x + iy adds. The error is of the order of exp(-π²/STEP²).
fn folded(x: f64, y: f64) -> f64 {
    const STEP: f64 = 0.5;
    let shift = (x / STEP + 0.5).rem_euclid(1.0);
    let nodes = (-14..14).map(|node| (f64::from(node) + shift) * STEP);
    let sum: f64 = nodes.map(|at| (-at * at).exp() / ((at - x).powi(2) + y * y)).sum();
    let pole = 2.0 * (y * y - x * x).exp() * (2.0 * x * y).cos() / (1.0 + (TAU * y / STEP).exp());
    2.0 * STEP * y / TAU * sum + if y < TAU / (2.0 * STEP) { pole } else { 0.0 }
}

/// Of height 1. The tail is on the left for a positive `alpha`.
pub fn crystal_ball(x: f64, alpha: f64, power: f64, sigma: f64) -> f64 {
    let (z, alpha) = (x / sigma * alpha.signum(), alpha.abs());
    match z {
        _ if sigma < 0.0 => 0.0,
        _ if z > -alpha => (-0.5 * z * z).exp(),
        _ => (-0.5 * alpha * alpha).exp() * (power / (power - alpha * (alpha + z))).powf(power),
    }
}

/// Of area 1, which takes a power above 1.
pub fn crystal_ball_density(x: f64, alpha: f64, power: f64, sigma: f64) -> f64 {
    let tail = power / (alpha.abs() * (power - 1.0)) * (-0.5 * alpha * alpha).exp();
    let core = FRAC_PI_2.sqrt() * (1.0 + erf(alpha.abs() / SQRT_2));
    if power > 1.0 { crystal_ball(x, alpha, power, sigma) / (sigma * (tail + core)) } else { f64::NAN }
}
