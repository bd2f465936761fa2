//! Special functions that are worked out from an integral, or from Bessel functions.

use std::f64::consts::{EULER_GAMMA, FRAC_PI_2, PI};

use crate::{Bessel, Rule, gamma, ln_gamma};

/// Of a smooth function, by a fixed rule. NaN if it would take too many panels.
fn over(end: f64, panels: f64, function: impl Fn(f64) -> f64) -> f64 {
    if panels > 2e4 || panels.is_nan() {
        return f64::NAN;
    }
    let rule = Rule::even(&[[0.0, end]], panels as usize + 2);
    rule.nodes.iter().zip(&rule.weights).map(|(&at, weight)| weight * function(at)).sum()
}

/// Si(x).
pub fn sine_integral(x: f64) -> f64 {
    match x.abs() {
        0.0 => x,
        1e4.. => FRAC_PI_2.copysign(x) - x.cos() / x * (1.0 - 2.0 / (x * x)) - x.sin() / (x * x),
        size => over(x, size, |t| t.sin() / t),
    }
}

/// The real part of Ci(x).
pub fn cosine_integral(x: f64) -> f64 {
    match x.abs() {
        0.0 => f64::NEG_INFINITY,
        x @ 1e4.. => x.sin() / x * (1.0 - 2.0 / (x * x)) - x.cos() / (x * x),
        x => EULER_GAMMA + x.ln() - 2.0 * over(x, x, |t| (t / 2.0).sin().powi(2) / t),
    }
}

/// Struve's function H of order 0 or 1, or the modified one, L.
pub fn struve(order: u8, x: f64, is_modified: bool) -> f64 {
    let wave = |t: f64| if is_modified { t.sinh() } else { t.sin() };
    let power = 2 * i32::from(order);
    x.powi(order.into()) / FRAC_PI_2 * over(FRAC_PI_2, x.abs(), |t| wave(x * t.cos()) * t.sin().powi(power))
}

/// Ai and Bi, or their derivatives.
pub fn airy(x: f64, derivative: bool) -> [f64; 2] {
    let root = 3f64.sqrt();
    let (order, z) = (if derivative { 2.0 / 3.0 } else { 1.0 / 3.0 }, 2.0 / 3.0 * x.abs().powf(1.5));
    let (front, sign) = if derivative { (x.abs(), -1.0) } else { (x.abs().sqrt(), 1.0) };
    if x.abs() < 1e-12 {
        let size = 3f64.powf(order - 1.0) / gamma(1.0 - order);
        [sign * size, root * size]
    } else if x > 0.0 {
        let (i, k) = (Bessel::I.at(order, z), Bessel::K.at(order, z));
        [sign * front * k / (PI * root), front * (2.0 * i / root + k / PI)]
    } else {
        let (j, y) = (Bessel::J.at(order, z), Bessel::Y.at(order, z));
        [front / 2.0 * (j - sign * y / root), -front / 2.0 * (sign * j / root + y)]
    }
}

/// Wigner's 3j symbol by Racah's sum, from twice each momentum and projection. NaN if the sum cancels too far.
pub fn wigner_3j(twice_j: [f64; 3], twice_m: [f64; 3]) -> f64 {
    let ([a, b, c], [ma, mb, mc]) = (twice_j.map(|j| j / 2.0), twice_m.map(|m| m / 2.0));
    let wholes = [a + b - c, a - b + c, b + c - a, a + ma, a - ma, b + mb, b - mb, c + mc, c - mc];
    if ma + mb + mc != 0.0 || wholes.iter().any(|&whole| whole < 0.0 || whole.fract() != 0.0) {
        return 0.0;
    }
    let logs = |values: &[f64]| values.iter().map(|value| ln_gamma(value + 1.0)).sum::<f64>();
    let front = (logs(&wholes) - logs(&[a + b + c + 1.0])) / 2.0;
    let (mut sum, mut largest) = (0.0, 0f64);
    for k in (0..=(a + b - c).min(1e3) as u32).map(f64::from) {
        let below = [k, a + b - c - k, a - ma - k, b + mb - k, c - b + ma + k, c - a - mb + k];
        if below.iter().all(|&value| value >= 0.0) {
            let term = (front - logs(&below)).exp() * if (k + a - b - mc) % 2.0 == 0.0 { 1.0 } else { -1.0 };
            (sum, largest) = (sum + term, largest.max(term.abs()));
        }
    }
    if largest > 1e3 || a + b - c > 1e3 { f64::NAN } else { sum }
}
