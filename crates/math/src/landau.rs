//! Landau's density.

use std::f64::consts::PI;
use std::sync::OnceLock;

use crate::chebyshev;

const TERMS: usize = 16;

/// The logarithm of the density as a Chebyshev series on each piece, worked out when it is first needed. The pieces are
/// 1 wide from -7 to 8, and then double.
static PIECES: [OnceLock<[f64; TERMS]>; 31] = [const { OnceLock::new() }; 31];

pub fn landau(x: f64) -> f64 {
    let (piece, start, width) = match x {
        -7.0..8.0 => ((x.floor() + 7.0) as usize, x.floor(), 1.0),
        8.0..524_288.0 => {
            let power = (x as u32).ilog2();
            (12 + power as usize, f64::from(1 << power), f64::from(1 << power))
        }
        _ => return by_quadrature(x),
    };
    let factors = PIECES[piece].get_or_init(|| {
        let angles: [f64; TERMS] = std::array::from_fn(|node| PI * (node as f64 + 0.5) / TERMS as f64);
        let logs = angles.map(|angle| by_quadrature(start + width * (1.0 + angle.cos()) / 2.0).ln());
        std::array::from_fn(|degree| {
            let sum: f64 = angles.iter().zip(logs).map(|(angle, log)| log * (degree as f64 * angle).cos()).sum();
            sum * if degree == 0 { 1.0 } else { 2.0 } / TERMS as f64
        })
    });
    chebyshev(2.0 * (x - start) / width - 1.0, factors).exp()
}

/// From the integral along the path of steepest descent, on which nothing oscillates.
fn by_quadrature(x: f64) -> f64 {
    match x {
        ..-8.0 => return 0.0,
        // The series in 1/λ, where x = λ + ln λ.
        1e6.. => return (x - (x - x.ln()).ln() * x / (x + 1.0) + 0.42).powi(-2),
        _ => {}
    }
    // With u = θ/sin θ · exp(−θ cot θ − x), the density is ∫ u exp(−u) dθ / π over 0 < θ < π. In v = tan(θ/2), ln u
    // soon rises evenly, so that even steps converge quickly.
    let log_u = |v: f64| {
        let ratio = v.atan() / v;
        (ratio * (1.0 + v * v)).ln() - ratio * (1.0 - v * v) - x
    };
    let solve = |target: f64| {
        let halve = |(low, high): (f64, f64), _| {
            let middle = (low + high) / 2.0;
            if log_u(middle) < target { (middle, high) } else { (low, middle) }
        };
        (0..30).fold((0.0, x.abs() + 10.0), halve).0
    };
    let (start, end) = (solve(-36.0), solve(((-1.0 - x).exp() + 40.0).ln()));
    const STEPS: u32 = 140;
    let step = (end - start) / f64::from(STEPS);
    let height = |v: f64| {
        let w = log_u(v);
        (w - w.exp()).exp() * 2.0 / (1.0 + v * v)
    };
    (0..STEPS).map(|index| height(start + (f64::from(index) + 0.5) * step)).sum::<f64>() * step / PI
}
