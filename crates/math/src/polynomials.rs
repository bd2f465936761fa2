//! Orthogonal polynomials, by their recurrences.

const HIGHEST_DEGREE: f64 = 10_000.0;

/// The sum of Chebyshev polynomials of the first kind with these factors.
pub fn chebyshev(x: f64, factors: &[f64]) -> f64 {
    let polynomials = std::iter::successors(Some((1.0, x)), |&(this, next)| Some((next, 2.0 * x * next - this)));
    polynomials.zip(factors).map(|((polynomial, _), factor)| polynomial * factor).sum()
}

/// The associated Legendre function, without the factor (-1)^order.
pub fn legendre(degree: f64, order: f64, x: f64) -> f64 {
    if !(0.0..=HIGHEST_DEGREE).contains(&degree) || !(0.0..=degree).contains(&order) {
        return f64::NAN;
    }
    let (sine, m) = ((1.0 - x * x).sqrt(), order.trunc());
    let first: f64 = (0..m as u32).map(|step| f64::from(2 * step + 1) * sine).product();
    let degrees = (m as u32..degree as u32).map(f64::from);
    degrees
        .fold((0.0, first), |(last, this), l| (this, ((2.0 * l + 1.0) * x * this - (l + m) * last) / (l + 1.0 - m)))
        .1
}

/// The generalised Laguerre polynomial.
pub fn laguerre(degree: f64, m: f64, x: f64) -> f64 {
    if !(0.0..=HIGHEST_DEGREE).contains(&degree) {
        return f64::NAN;
    }
    let degrees = (0..degree as u32).map(f64::from);
    degrees.fold((0.0, 1.0), |(last, this), n| (this, ((2.0 * n + 1.0 + m - x) * this - (n + m) * last) / (n + 1.0))).1
}
