//! Bessel functions of real order. The library behind them panics where it does not converge, so that is guarded here.

use std::f64::consts::{FRAC_PI_2, PI};

const HIGHEST_ORDER: f64 = 1000.0;
/// The library's continued fractions take about x terms, and give up at twice this.
const LARGEST_ARGUMENT: f64 = 5000.0;

/// The four families of Bessel functions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bessel {
    J,
    Y,
    I,
    K,
}

impl Bessel {
    /// For orders from 0 to 1000. Only J and I of whole order go on to negative `x`.
    pub fn at(self, order: f64, x: f64) -> f64 {
        let is_regular = matches!(self, Self::J | Self::I);
        match x {
            _ if !(0.0..=HIGHEST_ORDER).contains(&order) || !x.is_finite() => f64::NAN,
            ..0.0 if is_regular && order.fract() == 0.0 => (1.0 - 2.0 * (order % 2.0)) * self.at(order, -x),
            0.0..1e-100 if is_regular => (x / 2.0).powf(order) / crate::gamma(order + 1.0),
            ..1e-100 => f64::NAN,
            LARGEST_ARGUMENT.. => self.far_out(order, x),
            _ => match self {
                Self::J => puruspe::besseljy(order, x).0,
                Self::Y => puruspe::besseljy(order, x).1,
                Self::I => puruspe::besselik(order, x).0,
                Self::K => puruspe::besselik(order, x).1,
            },
        }
    }

    /// The spherical function of a whole order.
    pub fn spherical(self, order: f64, x: f64) -> f64 {
        match x {
            0.0 if self == Self::J => f64::from(order.trunc() == 0.0),
            _ => (FRAC_PI_2 / x).sqrt() * self.at(order.trunc() + 0.5, x),
        }
    }

    /// Hankel's expansion.
    fn far_out(self, order: f64, x: f64) -> f64 {
        let (mut parts, mut term) = ([0.0; 4], 1.0);
        for index in 0..80 {
            parts[index % 4] += term;
            term *= (4.0 * order * order - (2.0 * index as f64 + 1.0).powi(2)) / (8.0 * x * (index as f64 + 1.0));
        }
        let (sine, cosine) = (x - (order / 2.0 + 0.25) * PI).sin_cos();
        let (even, odd, size) = (parts[0] - parts[2], parts[1] - parts[3], (FRAC_PI_2 * x).sqrt());
        match self {
            Self::I => f64::INFINITY,
            Self::K => 0.0,
            _ if order * order > 25.0 * x => f64::NAN,
            Self::J => (even * cosine - odd * sine) / size,
            Self::Y => (even * sine + odd * cosine) / size,
        }
    }
}
