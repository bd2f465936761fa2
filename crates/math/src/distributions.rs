//! The tails and quantiles of distributions.

use std::f64::consts::{PI, TAU};

use crate::special::gamma_tails;
use crate::{beta_cdf, integral, landau, normal_cdf};

/// In its standard form: not shifted, and of unit scale.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Distribution {
    Normal,
    Cauchy,
    Landau,
    /// With its shape.
    Gamma(f64),
    Beta(f64, f64),
    /// With their degrees of freedom.
    Student(f64),
    Fisher(f64, f64),
}

impl Distribution {
    /// The probability above `x` if `upper`, or else below it. A small one keeps all its digits.
    pub fn tail(self, x: f64, upper: bool) -> f64 {
        let mirrored = if upper { -x } else { x };
        match self {
            _ if x.is_nan() => x,
            Self::Normal => normal_cdf(mirrored),
            Self::Cauchy => 1f64.atan2(-mirrored) / PI,
            Self::Landau => {
                let (is_high, end) = (x > 1.0, if x > 1.0 { f64::INFINITY } else { -8.0 });
                let density = &mut |xs: &[f64]| xs.iter().map(|&x| landau(x)).collect();
                let outer = match x {
                    ..-8.0 => 0.0,
                    1e12.. => x.recip(),
                    _ => integral(density, [x, end]).map_or(f64::NAN, f64::abs),
                };
                if is_high == upper { outer } else { 1.0 - outer }
            }
            Self::Gamma(shape) => gamma_tails(shape, x)[usize::from(upper)],
            Self::Beta(a, b) if upper => beta_cdf(1.0 - x, b, a),
            Self::Beta(a, b) => beta_cdf(x, a, b),
            Self::Student(freedom) => {
                let outer = Self::Fisher(1.0, freedom).tail(x * x, true) / 2.0;
                if mirrored < 0.0 { outer } else { 1.0 - outer }
            }
            Self::Fisher(n, m) => {
                let ratio = n * x.max(0.0) / m;
                let (ratio, a, b) = if upper { (ratio, m, n) } else { (ratio.recip(), n, m) };
                beta_cdf((1.0 + ratio).recip(), a / 2.0, b / 2.0)
            }
        }
    }

    /// The inverse of [`Self::tail`].
    pub fn quantile(self, probability: f64, upper: bool) -> f64 {
        let is_symmetric = matches!(self, Self::Normal | Self::Cauchy | Self::Student(_));
        let ends = match self {
            Self::Beta(..) => [0.0, 1.0],
            Self::Gamma(_) | Self::Fisher(..) => [0.0, f64::INFINITY],
            _ => [f64::NEG_INFINITY, f64::INFINITY],
        };
        match probability {
            _ if !(0.0..=1.0).contains(&probability) || self.tail(0.5, upper).is_nan() => return f64::NAN,
            0.0 => return ends[usize::from(upper)],
            0.5 if is_symmetric => return 0.0,
            _ if probability > 0.5 => return self.quantile(1.0 - probability, !upper),
            _ => {}
        }
        // Halving the range of bit patterns finds a number of any size in 64 steps.
        let value = |rank: i64| f64::from_bits(rank.unsigned_abs()).copysign(rank as f64);
        let [mut low, mut high] = ends.map(|end| end.abs().to_bits() as i64 * end.signum() as i64);
        while low + 1 < high {
            let middle = low.midpoint(high);
            *(if (self.tail(value(middle), upper) < probability) == upper { &mut high } else { &mut low }) = middle;
        }
        value(high)
    }
}

/// The chance that Kolmogorov's scaled distance exceeds `z`.
pub fn kolmogorov_probability(z: f64) -> f64 {
    let (z, odd) = (z.abs(), (0..6).map(|index| f64::from(2 * index + 1)));
    match z {
        ..0.15 => 1.0,
        ..1.0 => 1.0 - TAU.sqrt() / z * odd.map(|n| (-(n * PI / z).powi(2) / 8.0).exp()).sum::<f64>(),
        _ => 2.0 * odd.map(|n| (-2.0 * (n * z).powi(2)).exp() - (-2.0 * ((n + 1.0) * z).powi(2)).exp()).sum::<f64>(),
    }
}
