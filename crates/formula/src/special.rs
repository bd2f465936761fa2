//! The special functions and distributions that expressions may call, row by row.

use std::f64::consts::{PI, TAU};

use rootscope_math::{self as math, Bessel};

use crate::functions::Function;

/// A function of at least `needed` arguments. The others that it can take have these defaults.
const fn of(needed: usize, defaults: &'static [f64], value: fn(&[f64]) -> f64) -> Function {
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
    ("TMath::BetaIncomplete TMath::BetaDistI ::inc_beta ::beta_cdf", of(3, &[], |a| math::beta_cdf(a[0], a[1], a[2]))),
    ("TMath::Prob", of(2, &[], |a| math::chi2_probability(a[0], a[1].trunc()))),
    ("TMath::Sign", of(2, &[], |a| a[0].copysign(a[1]))),
    ("TMath::Range", of(3, &[], |a| a[2].min(a[1]).max(a[0]))),
    ("TMath::ErfInverse", of(1, &[], |a| math::normal_quantile((a[0] + 1.0) / 2.0) / 2f64.sqrt())),
    ("TMath::Log2 log2", of(1, &[], |a| a[0].log2())),
    ("TMath::Gaus", of(1, &[0.0, 1.0, 0.0], |a| math::gauss(a[0], a[1], a[2], a[3] != 0.0))),
    ("::gaussian_pdf ::normal_pdf", of(1, &[1.0, 0.0], |a| math::gauss(a[0], a[2], a[1].abs(), true))),
    ("::gaussian_cdf ::normal_cdf", of(1, &[1.0, 0.0], |a| math::normal_cdf((a[0] - a[2]) / a[1]))),
    ("::gaussian_cdf_c ::normal_cdf_c", of(1, &[1.0, 0.0], |a| math::normal_cdf((a[2] - a[0]) / a[1]))),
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
    ("TMath::BesselI", of(2, &[], |a| Bessel::I.at(a[0], a[1]))),
    ("TMath::BesselK", of(2, &[], |a| Bessel::K.at(a[0], a[1]))),
    (
        "::Chebyshev0 ::Chebyshev1 ::Chebyshev2 ::Chebyshev3 ::Chebyshev4 ::Chebyshev5 ::Chebyshev6 ::Chebyshev7 \
         ::Chebyshev8 ::Chebyshev9 ::Chebyshev10",
        of(2, &[0.0; 10], |a| math::chebyshev(a[0], &a[1..])),
    ),
];
