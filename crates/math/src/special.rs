//! Special functions. One of the libraries behind them panics outside their domains, so those are guarded here. Its
//! error functions are not used, since their tables would add 55 kB to each module's download.

use std::f64::consts::{PI, SQRT_2};

pub fn erf(x: f64) -> f64 {
    libm::erf(x)
}

pub fn erfc(x: f64) -> f64 {
    libm::erfc(x)
}

pub fn normal_cdf(x: f64) -> f64 {
    erfc(-x / SQRT_2) / 2.0
}

pub fn normal_quantile(probability: f64) -> f64 {
    let tail = probability.min(1.0 - probability);
    if tail <= 0.0 || tail.is_nan() {
        return f64::NAN;
    }
    // The logarithm of the distribution is concave, so Newton's steps on it close in from below.
    let mut x = -(-2.0 * (2.0 * tail).ln()).sqrt();
    for _ in 0..8 {
        let below = normal_cdf(x).max(f64::MIN_POSITIVE);
        x -= (below / tail).ln() * (below.ln() + x * x / 2.0).exp() * (2.0 * PI).sqrt();
    }
    if probability > 0.5 { -x } else { x }
}

/// The logarithm of the gamma function's absolute value.
pub fn ln_gamma(x: f64) -> f64 {
    match x {
        _ if !x.is_finite() => x.abs(),
        _ if x < 0.5 => (PI / (PI * x).sin().abs()).ln() - puruspe::ln_gamma(1.0 - x),
        _ => puruspe::ln_gamma(x),
    }
}

pub fn gamma(x: f64) -> f64 {
    let sign = if x < 0.0 { (PI * x).sin().signum() } else { 1.0 };
    sign * ln_gamma(x).exp()
}

pub fn beta(a: f64, b: f64) -> f64 {
    (ln_gamma(a) + ln_gamma(b) - ln_gamma(a + b)).exp()
}

/// The continued fraction `1 / (first + a₁ / (b₁ + …))`, by Lentz's method. `term` gives each `a` and `b`.
pub(crate) fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |value: f64| if value.abs() < 1e-300 { 1e-300 } else { value };
    let (mut value, mut above, mut below) = (nonzero(first), nonzero(first), 0.0);
    for (a, b) in (1..100_000).map(|index| term(index.into())) {
        (above, below) = (nonzero(b + a / above), nonzero(b + a * below).recip());
        value *= above * below;
        if (above * below - 1.0).abs() < 1e-15 || value.is_nan() {
            break;
        }
    }
    value.recip()
}

/// The regularised incomplete gamma functions, below and above `x`. The library's lose digits for large shapes.
pub(crate) fn gamma_tails(shape: f64, x: f64) -> [f64; 2] {
    let front = (shape * x.ln() - x - ln_gamma(shape)).exp();
    match x {
        _ if x.is_nan() || shape.is_nan() || shape <= 0.0 => [f64::NAN; 2],
        ..=0.0 => [0.0, 1.0],
        f64::INFINITY => [1.0, 0.0],
        _ if x < shape + 1.0 => {
            let terms = (1..100_000).scan(1.0, |term, index| {
                *term *= x / (shape + f64::from(index));
                (*term > 1e-17).then_some(*term)
            });
            let below = front / shape * (1.0 + terms.sum::<f64>());
            [below, 1.0 - below]
        }
        _ => {
            let above = front * continued_fraction(x + 1.0 - shape, |n| (n * (shape - n), x + 1.0 - shape + 2.0 * n));
            [1.0 - above, above]
        }
    }
}

pub fn gamma_cdf(shape: f64, x: f64) -> f64 {
    gamma_tails(shape, x)[0]
}

/// The chance of a chi-square at least this large. As in ROOT, it is 0 without degrees of freedom.
pub fn chi2_probability(chi2: f64, freedom: f64) -> f64 {
    if freedom <= 0.0 || chi2 < 0.0 { 0.0 } else { gamma_tails(freedom / 2.0, chi2 / 2.0)[1] }
}

/// The quantile of a gamma distribution of unit scale. The library's iteration overflows for large shapes, where the
/// expansion about the normal distribution is good to five decimals.
pub fn gamma_quantile(probability: f64, shape: f64) -> f64 {
    if shape > 0.0 && shape < 80.0 && !probability.is_nan() {
        return puruspe::invgammp(probability, shape);
    }
    let (z, root) = (normal_quantile(probability), shape.sqrt());
    shape + z * root + (z * z - 1.0) / 3.0 + (z.powi(3) - 7.0 * z) / (36.0 * root)
        - (3.0 * z.powi(4) + 7.0 * z * z - 16.0) / (810.0 * shape)
        + (9.0 * z.powi(5) + 256.0 * z.powi(3) - 433.0 * z) / (38880.0 * shape * root)
}

/// The regularised incomplete beta function.
pub fn beta_cdf(x: f64, a: f64, b: f64) -> f64 {
    let below = |x: f64, a: f64, b: f64| {
        let front = (a * x.ln() + b * (-x).ln_1p() + ln_gamma(a + b) - ln_gamma(a) - ln_gamma(b)).exp();
        let term = |n: f64| {
            let m = (n / 2.0).floor();
            let above = if n == 2.0 * m { m * (b - m) } else { -(a + m) * (a + b + m) };
            (above * x / ((a + n - 1.0) * (a + n)), 1.0)
        };
        front / a * continued_fraction(1.0, term)
    };
    match x {
        _ if !(a > 0.0 && b > 0.0) => f64::NAN,
        ..=0.0 => 0.0,
        1.0.. => 1.0,
        _ if x < (a + 1.0) / (a + b + 2.0) => below(x, a, b),
        _ => 1.0 - below(1.0 - x, b, a),
    }
}

/// By Newton's method, kept within a shrinking bracket.
pub fn beta_quantile(probability: f64, a: f64, b: f64) -> f64 {
    if !(probability > 0.0 && probability < 1.0) {
        return probability.clamp(0.0, 1.0);
    }
    let (mut low, mut x, mut high) = (0.0, a / (a + b), 1.0);
    let norm = ln_gamma(a + b) - ln_gamma(a) - ln_gamma(b);
    for _ in 0..200 {
        let excess = beta_cdf(x, a, b) - probability;
        if excess.is_nan() {
            return f64::NAN;
        }
        (low, high) = if excess < 0.0 { (x, high) } else { (low, x) };
        let step = excess / ((a - 1.0) * x.ln() + (b - 1.0) * (-x).ln_1p() + norm).exp();
        if step.abs() < 1e-12 * x.min(1.0 - x) || high - low < 1e-15 * high {
            break;
        }
        x = if x - step > low && x - step < high { x - step } else { (low + high) / 2.0 };
    }
    x
}

/// Continued to counts that are not whole.
pub fn poisson(count: f64, mean: f64) -> f64 {
    match count {
        ..0.0 => 0.0,
        0.0 => (-mean).exp(),
        _ => (count * mean.ln() - mean - ln_gamma(count + 1.0)).exp(),
    }
}

pub fn student(t: f64, freedom: f64) -> f64 {
    (1.0 + t * t / freedom).powf(-(freedom + 1.0) / 2.0) / (freedom.sqrt() * beta(0.5, freedom / 2.0))
}
