//! Legendre's elliptic integrals, from Carlson's symmetric ones.

use std::f64::consts::PI;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Elliptic {
    First,
    Second,
    /// With the `n` of 1 - n sin²θ.
    Third(f64),
}

impl Elliptic {
    /// The integral up to `angle`, for a modulus `k` between -1 and 1.
    pub fn at(self, k: f64, angle: f64) -> f64 {
        let turns = (angle / PI).round();
        let whole = if turns == 0.0 { 0.0 } else { 2.0 * turns * self.complete(k) };
        let (sine, cosine) = (angle - turns * PI).sin_cos();
        whole + self.within_a_quarter(k, sine, cosine)
    }

    pub fn complete(self, k: f64) -> f64 {
        if k.abs() < 1.0 { self.within_a_quarter(k, 1.0, 0.0) } else { f64::NAN }
    }

    fn within_a_quarter(self, k: f64, sine: f64, cosine: f64) -> f64 {
        let (factor, pole) = match self {
            Self::First => (0.0, 1.0),
            Self::Second => (-k * k, 1.0),
            Self::Third(n) => (n, 1.0 - n * sine * sine),
        };
        let [first, third] = carlson([cosine * cosine, 1.0 - (k * sine).powi(2), 1.0, pole]);
        sine * first + factor * sine.powi(3) * third / 3.0
    }
}

/// R_F(x, y, z) and R_J(x, y, z, p). Each duplication brings the arguments four times closer, and once they are
/// equal to half the digits, their mean is exact to all.
fn carlson(mut arguments: [f64; 4]) -> [f64; 2] {
    let (mut sum, mut weight) = (0.0, 1.0);
    for _ in 0..22 {
        let [x, y, z, p] = arguments.map(f64::sqrt);
        let (shift, product) = (x * y + y * z + z * x, (p + x) * (p + y) * (p + z));
        let ratio = (p - x) * (p - y) * (p - z) / product;
        let root = ratio.abs().sqrt();
        let arc = if root < 1e-8 { 1.0 } else { (if ratio > 0.0 { root.atan() } else { root.atanh() }) / root };
        sum += 6.0 * weight * arc / product;
        (arguments, weight) = (arguments.map(|argument| (argument + shift) / 4.0), weight / 4.0);
    }
    let [x, y, z, p] = arguments;
    [((x + y + z) / 3.0).powf(-0.5), sum + weight * ((x + y + z + 2.0 * p) / 5.0).powf(-1.5)]
}
