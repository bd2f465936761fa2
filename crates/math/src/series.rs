//! Special functions that are sums of series: the hypergeometric ones, and their relatives.

use std::f64::consts::{EULER_GAMMA, FRAC_PI_2, PI, TAU};

use crate::special::continued_fraction;
use crate::{gamma, ln_gamma};

/// 1 and the terms after it, each `ratio(n)` times the one before. NaN if they cancel to fewer than seven digits.
fn sum(ratio: impl Fn(f64) -> f64) -> f64 {
    let (mut sum, mut term, mut largest) = (1.0f64, 1.0, 1.0f64);
    for n in (0..200_000).map(f64::from) {
        let factor = ratio(n);
        term *= factor;
        (sum, largest) = (sum + term, largest.max(term.abs()));
        if term == 0.0 || !sum.is_finite() || term.abs() < 1e-17 * sum.abs() * (1.0 - factor.abs()) {
            return if largest > 1e9 * sum.abs().max(1e-7) { f64::NAN } else { sum };
        }
    }
    f64::NAN
}

/// Kummer's function ₁F₁(a; b; x).
pub fn confluent(a: f64, b: f64, x: f64) -> f64 {
    let ends = |a: f64| a <= 0.0 && a.fract() == 0.0;
    match x {
        ..-600.0 if !ends(a) && !ends(b - a) => {
            let tail = sum(|n| if n < 60.0 { -(a + n) * (a - b + 1.0 + n) / ((n + 1.0) * x) } else { f64::NAN });
            gamma(b) / gamma(b - a) * (-x).powf(-a) * tail
        }
        ..0.0 if !ends(a) => x.exp() * sum(|n| -(b - a + n) * x / ((b + n) * (n + 1.0))),
        _ => sum(|n| (a + n) * x / ((b + n) * (n + 1.0))),
    }
}

/// Tricomi's function U(a, b, x), for a positive `x`.
pub fn confluent_u(a: f64, b: f64, x: f64) -> f64 {
    if !(x > 0.0 && x.is_finite() && a.abs() + b.abs() < 1000.0) {
        return f64::NAN;
    }
    // The integral of exp(-xt) t^(a-1) (1+t)^(b-a-1), in even steps of ln t.
    let integral = |a: f64| {
        let size = 1.0 + a + b.abs();
        let (start, end, step) = (-(x + size).ln() - 40.0, ((50.0 + 3.0 * size) / x).ln(), 0.25 / size.sqrt());
        let logs = (0..=((end - start) / step) as u32).map(|index| start + step * f64::from(index));
        let norm = ln_gamma(a);
        step * logs.map(|s| (a * s - x * s.exp() + (b - a - 1.0) * s.exp().ln_1p() - norm).exp()).sum::<f64>()
    };
    if a >= 1.0 {
        return integral(a);
    }
    // The recurrence in `a` is stable downwards.
    let steps = (1.0 - a).ceil();
    let down = |(above, this): (f64, f64), a: f64| (this, (2.0 * a - b + x) * this - a * (a - b + 1.0) * above);
    let start = (integral(a + steps + 1.0), integral(a + steps));
    (1..=steps as u32).rev().map(|step| a + f64::from(step)).fold(start, down).1
}

/// Gauss's function ₂F₁(a, b; c; x), for `x` up to 1.
pub fn hypergeometric(a: f64, b: f64, c: f64, x: f64) -> f64 {
    match x {
        1.0 if c > a + b => gamma(c) * gamma(c - a - b) / (gamma(c - a) * gamma(c - b)),
        -1e3..0.0 => (1.0 - x).powf(-a) * hypergeometric(a, c - b, c, x / (x - 1.0)),
        0.0..1.0 => sum(|n| (a + n) * (b + n) * x / ((c + n) * (n + 1.0))),
        _ => f64::NAN,
    }
}

/// Ei(x).
pub fn exponential_integral(x: f64) -> f64 {
    match x {
        ..-1.0 => -x.exp() * continued_fraction(1.0 - x, |n| (-n * n, 1.0 - x + 2.0 * n)),
        45.0.. => x.exp() / x * sum(|n| if n < 40.0 { (n + 1.0) / x } else { 0.0 }),
        _ => EULER_GAMMA + x.abs().ln() + x * sum(|n| x * (n + 1.0) / (n + 2.0).powi(2)),
    }
}

/// The real part of Li₂(x).
pub fn dilogarithm(x: f64) -> f64 {
    let sixth = PI * PI / 6.0;
    match x {
        1.0 => sixth,
        _ if x.abs() > 1.0 => {
            (if x > 0.0 { 2.0 } else { -1.0 }) * sixth - x.abs().ln().powi(2) / 2.0 - dilogarithm(x.recip())
        }
        _ if x > 0.5 => sixth - x.ln() * (-x).ln_1p() - dilogarithm(1.0 - x),
        ..0.0 => -dilogarithm(x / (x - 1.0)) - (-x).ln_1p().powi(2) / 2.0,
        _ => x * sum(|n| x * ((n + 1.0) / (n + 2.0)).powi(2)),
    }
}

/// Riemann's function, by the Euler-Maclaurin formula.
pub fn zeta(s: f64) -> f64 {
    const CUT: u32 = 20;
    /// Bernoulli's numbers over their factorials.
    const FACTORS: [f64; 5] = [1.0 / 12.0, -1.0 / 720.0, 1.0 / 30240.0, -1.0 / 1_209_600.0, 1.0 / 47_900_160.0];
    match s {
        1.0 => return f64::NAN,
        60.0.. => return 1.0,
        ..0.0 if s % 2.0 == 0.0 => return 0.0,
        ..-0.5 => return TAU.powf(s) / PI * (FRAC_PI_2 * s).sin() * gamma(1.0 - s) * zeta(1.0 - s),
        _ => {}
    }
    let cut = f64::from(CUT);
    let (mut tail, mut rising) = (cut / (s - 1.0) + 0.5, s / cut);
    for (index, factor) in FACTORS.into_iter().enumerate() {
        tail += factor * rising;
        rising *= (s + 2.0 * index as f64 + 1.0) * (s + 2.0 * index as f64 + 2.0) / (cut * cut);
    }
    (1..CUT).map(|n| f64::from(n).powf(-s)).sum::<f64>() + tail * cut.powf(-s)
}
