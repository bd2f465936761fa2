//! The special functions and distributions that expressions may call, row by row.

use std::f64::consts::{PI, TAU};

use rootscope_math::Distribution::{Beta, Fisher, Gamma, Landau, Normal, Student};
use rootscope_math::{self as math, Bessel, Elliptic};

use crate::families::{quantile, tail};
use crate::functions::Function;

/// A function of at least `needed` arguments. The others that it can take have these defaults.
pub(crate) const fn of(needed: usize, defaults: &'static [f64], value: fn(&[f64]) -> f64) -> Function {
    Function::General { needed, defaults, value }
}

fn landau(x: f64, mean: f64, sigma: f64, normalised: bool) -> f64 {
    if sigma <= 0.0 { 0.0 } else { math::landau((x - mean) / sigma) / if normalised { sigma } else { 1.0 } }
}

fn log_normal(x: f64, mean: f64, sigma: f64) -> f64 {
    if x <= 0.0 { 0.0 } else { math::gauss(x.ln(), mean, sigma.abs(), true) / x }
}

fn gamma_density(x: f64, shape: f64, scale: f64) -> f64 {
    if x < 0.0 { 0.0 } else { (x / scale).powf(shape - 1.0) * (-x / scale - math::ln_gamma(shape)).exp() / scale }
}

fn binomial(n: f64, k: f64) -> f64 {
    let (n, k) = (n.trunc(), k.trunc());
    if k < 0.0 || k > n { f64::NAN } else { (1.0 / ((n + 1.0) * math::beta(k + 1.0, n - k + 1.0))).round() }
}

fn beta_density(x: f64, a: f64, b: f64) -> f64 {
    let power = |base: f64, power: f64| if power == 0.0 { 0.0 } else { power * base.ln() };
    let norm = math::ln_gamma(a + b) - math::ln_gamma(a) - math::ln_gamma(b);
    if x < 0.0 || x - 1.0 > 0.0 { 0.0 } else { (power(x, a - 1.0) + power(1.0 - x, b - 1.0) + norm).exp() }
}

fn fisher_density(x: f64, n: f64, m: f64) -> f64 {
    if x < 0.0 { 0.0 } else { beta_density(n * x / (n * x + m), n / 2.0, m / 2.0) * n * m / (n * x + m).powi(2) }
}

fn binomial_density(k: f64, p: f64, n: f64) -> f64 {
    if k < 0.0 || k > n { 0.0 } else { beta_density(p, k + 1.0, n - k + 1.0) / (n + 1.0) }
}

/// The chance of more than `k` successes if `upper`, or else of no more.
fn binomial_tail(k: f64, p: f64, n: f64, upper: bool) -> f64 {
    if k >= n { f64::from(!upper) } else { Beta(k + 1.0, n - k).tail(p, !upper) }
}

/// Names that start with `::` are in ROOT::Math.
pub(crate) const TABLE: &[(&str, Function)] = &[
    ("erf TMath::Erf ::erf", of(1, &[], |a| math::erf(a[0]))),
    ("erfc TMath::Erfc ::erfc", of(1, &[], |a| math::erfc(a[0]))),
    ("TMath::Freq", of(1, &[], |a| math::normal_cdf(a[0]))),
    ("TMath::NormQuantile", of(1, &[], |a| math::normal_quantile(a[0]))),
    ("tgamma ::tgamma", of(1, &[], |a| math::gamma(a[0]))),
    (
        "TMath::Gamma",
        of(1, &[f64::NAN], |a| if a[1].is_nan() { math::gamma(a[0]) } else { math::gamma_cdf(a[0], a[1]) }),
    ),
    ("::inc_gamma", of(2, &[], |a| math::gamma_cdf(a[0], a[1]))),
    ("lgamma TMath::LnGamma ::lgamma", of(1, &[], |a| math::ln_gamma(a[0]))),
    ("TMath::Factorial", of(1, &[], |a| math::gamma(a[0].trunc().max(0.0) + 1.0).round())),
    ("TMath::Binomial", of(2, &[], |a| binomial(a[0], a[1]))),
    ("TMath::Beta ::beta", of(2, &[], |a| math::beta(a[0], a[1]))),
    ("TMath::BetaIncomplete TMath::BetaDistI ::inc_beta", of(3, &[], |a| math::beta_cdf(a[0], a[1], a[2]))),
    ("TMath::Prob", of(2, &[], |a| math::chi2_probability(a[0], a[1].trunc()))),
    ("TMath::Sign", of(2, &[], |a| a[0].copysign(a[1]))),
    ("TMath::Range", of(3, &[], |a| a[2].min(a[1]).max(a[0]))),
    ("TMath::ErfInverse", of(1, &[], |a| math::normal_quantile((a[0] + 1.0) / 2.0) / 2f64.sqrt())),
    ("TMath::Log2 log2", of(1, &[], |a| a[0].log2())),
    ("TMath::Gaus", of(1, &[0.0, 1.0, 0.0], |a| math::gauss(a[0], a[1], a[2], a[3] != 0.0))),
    ("::gaussian_pdf ::normal_pdf", of(1, &[1.0, 0.0], |a| math::gauss(a[0], a[2], a[1].abs(), true))),
    (
        "::bigaussian_pdf",
        of(2, &[1.0, 1.0, 0.0, 0.0, 0.0], |a| math::bigaussian([a[0] - a[5], a[1] - a[6]], [a[2], a[3]], a[4])),
    ),
    ("TMath::Landau", of(1, &[0.0, 1.0, 0.0], |a| landau(a[0], a[1], a[2], a[3] != 0.0))),
    ("::landau_pdf", of(1, &[1.0, 0.0], |a| landau(a[0], a[2], a[1], true))),
    ("TMath::BreitWigner", of(1, &[0.0, 1.0], |a| math::breit_wigner(a[0], a[1], a[2]))),
    ("::breitwigner_pdf", of(2, &[0.0], |a| math::breit_wigner(a[0], a[2], a[1]))),
    ("TMath::CauchyDist", of(1, &[0.0, 1.0], |a| a[2] / (PI * ((a[0] - a[1]).powi(2) + a[2] * a[2])))),
    ("::cauchy_pdf", of(1, &[1.0, 0.0], |a| 2.0 * a[1] / (TAU * ((a[0] - a[2]).powi(2) + a[1] * a[1])))),
    ("TMath::Voigt", of(3, &[4.0], |a| math::voigt(a[0], a[1], a[2]))),
    ("::crystalball_function", of(4, &[0.0], |a| math::crystal_ball(a[0] - a[4], a[1], a[2], a[3]))),
    ("::crystalball_pdf", of(4, &[0.0], |a| math::crystal_ball_density(a[0] - a[4], a[1], a[2], a[3]))),
    ("TMath::Poisson", of(2, &[], |a| math::poisson(a[0], a[1]))),
    ("TMath::PoissonI ::poisson_pdf", of(2, &[], |a| math::poisson(a[0].trunc(), a[1]))),
    ("TMath::Student", of(2, &[], |a| math::student(a[0], a[1]))),
    ("::tdistribution_pdf", of(2, &[0.0], |a| math::student(a[0] - a[2], a[1]))),
    ("TMath::LogNormal", of(2, &[0.0, 1.0], |a| log_normal(a[0] - a[2], a[3].ln(), a[1]))),
    ("::lognormal_pdf", of(3, &[0.0], |a| log_normal(a[0] - a[3], a[1], a[2]))),
    ("TMath::GammaDist", of(2, &[0.0, 1.0], |a| gamma_density(a[0] - a[2], a[1], a[3]))),
    ("::gamma_pdf", of(3, &[0.0], |a| gamma_density(a[0] - a[3], a[1], a[2]))),
    ("::chisquared_pdf", of(2, &[0.0], |a| gamma_density(a[0] - a[2], a[1] / 2.0, 2.0))),
    ("::exponential_pdf", of(2, &[0.0], |a| gamma_density(a[0] - a[2], 1.0, a[1].recip()))),
    ("TMath::BesselJ0", of(1, &[], |a| Bessel::J.at(0.0, a[0]))),
    ("TMath::BesselJ1", of(1, &[], |a| Bessel::J.at(1.0, a[0]))),
    ("TMath::BesselY0", of(1, &[], |a| Bessel::Y.at(0.0, a[0]))),
    ("TMath::BesselY1", of(1, &[], |a| Bessel::Y.at(1.0, a[0]))),
    ("TMath::BesselI0", of(1, &[], |a| Bessel::I.at(0.0, a[0]))),
    ("TMath::BesselI1", of(1, &[], |a| Bessel::I.at(1.0, a[0]))),
    ("TMath::BesselK0", of(1, &[], |a| Bessel::K.at(0.0, a[0]))),
    ("TMath::BesselK1", of(1, &[], |a| Bessel::K.at(1.0, a[0]))),
    ("TMath::BesselI ::cyl_bessel_i", of(2, &[], |a| Bessel::I.at(a[0], a[1]))),
    ("TMath::BesselK ::cyl_bessel_k", of(2, &[], |a| Bessel::K.at(a[0], a[1]))),
    ("::cyl_bessel_j", of(2, &[], |a| Bessel::J.at(a[0], a[1]))),
    ("::cyl_neumann", of(2, &[], |a| Bessel::Y.at(a[0], a[1]))),
    ("::sph_bessel", of(2, &[], |a| Bessel::J.spherical(a[0], a[1]))),
    ("::sph_neumann", of(2, &[], |a| Bessel::Y.spherical(a[0], a[1]))),
    ("::legendre", of(2, &[], |a| math::legendre(a[0], 0.0, a[1]))),
    ("::assoc_legendre", of(3, &[], |a| math::legendre(a[0], a[1], a[2]))),
    ("::laguerre", of(2, &[], |a| math::laguerre(a[0], 0.0, a[1]))),
    ("::assoc_laguerre", of(3, &[], |a| math::laguerre(a[0], a[1], a[2]))),
    ("::comp_ellint_1", of(1, &[], |a| Elliptic::First.complete(a[0]))),
    ("::comp_ellint_2", of(1, &[], |a| Elliptic::Second.complete(a[0]))),
    ("::comp_ellint_3", of(2, &[], |a| Elliptic::Third(a[0]).complete(a[1]))),
    ("::ellint_1", of(2, &[], |a| Elliptic::First.at(a[0], a[1]))),
    ("::ellint_2", of(2, &[], |a| Elliptic::Second.at(a[0], a[1]))),
    ("::ellint_3", of(3, &[], |a| Elliptic::Third(a[0]).at(a[1], a[2]))),
    ("::conf_hyperg", of(3, &[], |a| math::confluent(a[0], a[1], a[2]))),
    ("::conf_hypergU", of(3, &[], |a| math::confluent_u(a[0], a[1], a[2]))),
    ("::hyperg", of(4, &[], |a| math::hypergeometric(a[0], a[1], a[2], a[3]))),
    ("::expint", of(1, &[], |a| math::exponential_integral(a[0]))),
    ("::riemann_zeta", of(1, &[], |a| math::zeta(a[0]))),
    ("TMath::DiLog", of(1, &[], |a| math::dilogarithm(a[0]))),
    ("::inc_gamma_c", of(2, &[], |a| Gamma(a[0]).tail(a[1], true))),
    ("TMath::KolmogorovProb", of(1, &[], |a| math::kolmogorov_probability(a[0]))),
    ("TMath::ChisquareQuantile", of(2, &[], |a| 2.0 * Gamma(a[1] / 2.0).quantile(a[0], false))),
    ("TMath::ErfcInverse", of(1, &[], |a| Normal.quantile(a[0] / 2.0, true) / 2f64.sqrt())),
    ("TMath::LandauI", of(1, &[], |a| Landau.tail(a[0], false))),
    ("TMath::StudentI", of(2, &[], |a| Student(a[1]).tail(a[0], false))),
    ("TMath::StudentQuantile", of(2, &[1.0], |a| Student(a[1]).quantile(a[0], a[2] == 0.0))),
    ("TMath::FDistI", of(3, &[], |a| Fisher(a[1], a[2]).tail(a[0], false))),
    ("TMath::FDist ::fdistribution_pdf", of(3, &[0.0], |a| fisher_density(a[0] - a[3], a[1], a[2]))),
    ("TMath::BetaDist ::beta_pdf", of(3, &[], |a| beta_density(a[0], a[1], a[2]))),
    ("TMath::LaplaceDist", of(1, &[0.0, 1.0], |a| (-((a[0] - a[1]) / a[2]).abs()).exp() / (2.0 * a[2]))),
    ("::uniform_pdf", of(3, &[0.0], |a| f64::from((a[1]..a[2]).contains(&(a[0] - a[3]))) / (a[2] - a[1]))),
    ("::lognormal_cdf", of(3, &[0.0], |a| tail((a[0] - a[3]).ln(), (Normal, a[2], a[1]), false))),
    ("::lognormal_cdf_c", of(3, &[0.0], |a| tail((a[0] - a[3]).ln(), (Normal, a[2], a[1]), true))),
    ("::lognormal_quantile", of(3, &[], |a| quantile(a[0], (Normal, a[2], a[1]), false).exp())),
    ("::lognormal_quantile_c", of(3, &[], |a| quantile(a[0], (Normal, a[2], a[1]), true).exp())),
    ("::poisson_cdf", of(2, &[], |a| Gamma(a[0].trunc() + 1.0).tail(a[1], true))),
    ("::poisson_cdf_c", of(2, &[], |a| Gamma(a[0].trunc() + 1.0).tail(a[1], false))),
    ("::binomial_pdf", of(3, &[], |a| binomial_density(a[0].trunc(), a[1], a[2].trunc()))),
    ("::binomial_cdf", of(3, &[], |a| binomial_tail(a[0].trunc(), a[1], a[2].trunc(), false))),
    ("::binomial_cdf_c", of(3, &[], |a| binomial_tail(a[0].trunc(), a[1], a[2].trunc(), true))),
    (
        "::Chebyshev0 ::Chebyshev1 ::Chebyshev2 ::Chebyshev3 ::Chebyshev4 ::Chebyshev5 ::Chebyshev6 ::Chebyshev7 \
         ::Chebyshev8 ::Chebyshev9 ::Chebyshev10",
        of(2, &[0.0; 10], |a| math::chebyshev(a[0], &a[1..])),
    ),
];
