//! Special functions and distributions. Most are those of formulas, found by their names.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};
use std::rc::Rc;

use rootscope_formula::Scalar;
use rootscope_math::{self as math, Distribution};
use rustc_hash::FxHashMap;

use super::*;

#[derive(Default)]
struct Found(FxHashMap<(&'static str, Rc<str>), Scalar>);

fn by_name(c: &mut Machine, namespace: &'static str) -> Result<f64> {
    let (key, found) = ((namespace, c.called()), c.state::<Found>());
    let known = found.borrow().0.get(&key).copied();
    let Some(function) = known.or_else(|| Scalar::named(&format!("{namespace}::{}", key.1))) else {
        fail!("{namespace}::{} is not supported", key.1)
    };
    if known.is_none() {
        found.borrow_mut().0.insert(key, function);
    }
    Ok(function.at(&c.numbers_from::<7>(0)[..c.argument_count().min(7)]))
}

fn tmath(c: &mut Machine) -> Result<f64> {
    by_name(c, "TMath")
}

fn root_math(c: &mut Machine) -> Result<f64> {
    by_name(c, "ROOT::Math")
}

table! {
    /// Special functions and distributions. A name that ends in I is mostly the integral up to x.
    pub(super) TMATH = "namespace TMath";
    "double Gaus(double x, double mean = 0, double sigma = 1, bool normalised = false)" => |c| match c.number(2) {
        0.0 => 1e30,
        sigma => math::gauss(c.number(0), c.number(1), sigma, c.flag(3)),
    };
    "double Landau(double x, double location = 0, double scale = 1, bool normalised = false)" => |c| tmath(c);
    "double BreitWigner|CauchyDist|LaplaceDist(double x, double centre = 0, double width = 1)" => |c| tmath(c);
    "double BreitWignerRelativistic(double x, double mass = 0, double width = 1)" => |c| {
        let [x, mass, width] = c.numbers_from(0);
        let gamma = (mass * mass * (mass * mass + width * width)).sqrt();
        let norm = 2.0 * SQRT_2 * mass * width * gamma / (PI * (mass * mass + gamma).sqrt());
        norm / ((x * x - mass * mass).powi(2) + (mass * width).powi(2))
    };
    "double LaplaceDistI(double x, double centre = 0, double width = 1)" => |c| {
        let z = (c.number(0) - c.number(1)) / c.number(2).abs();
        if z <= 0.0 { z.exp() / 2.0 } else { 1.0 - (-z).exp() / 2.0 }
    };
    "double Voigt(double x, double sigma, double width, int precision = 4)" => |c| tmath(c);
    "double Erf|Erfc|ErfInverse|ErfcInverse|Freq|NormQuantile|Gamma|LnGamma|DiLog|LandauI|KolmogorovProb(double x)"
        => |c| tmath(c);
    "double BesselI0|BesselI1|BesselJ0|BesselJ1|BesselK0|BesselK1|BesselY0|BesselY1(double x)" => |c| tmath(c);
    "double BesselI|BesselK(int order, double x)" => |c| tmath(c);
    "double StruveH0|StruveH1|StruveL0|StruveL1(double x)"
        => |c| math::struve(c.called().ends_with('1').into(), c.number(0), c.called().contains('L'));
    /// The regularised incomplete gamma function.
    "double Gamma(double shape, double x)" => |c| tmath(c);
    "double Beta(double p, double q)" => |c| tmath(c);
    "double BetaDist|BetaDistI|BetaIncomplete|FDist|FDistI(double x, double p, double q)" => |c| tmath(c);
    /// PoissonI takes the whole part of x.
    "double Poisson|PoissonI(double x, double mean)" => |c| tmath(c);
    /// The chance of a chi-square at least this large.
    "double Prob(double chi2, int freedom)" => |c| tmath(c);
    "double Student|StudentI|ChisquareQuantile(double x, double freedom)" => |c| tmath(c);
    "double StudentQuantile(double probability, double freedom, bool lower = true)" => |c| tmath(c);
    "double GammaDist|LogNormal(double x, double shape, double location = 0, double scale = 1)" => |c| tmath(c);
    /// The chance of at least k successes.
    "double BinomialI(double chance, int trials, int k)" => |c| match c.numbers_from(0) {
        [_, _, ..=0.0] => 1.0,
        [_, trials, k] if k > trials => 0.0,
        [chance, trials, k] => math::beta_cdf(chance, k, trials - k + 1.0),
    };
}

table! {
    /// Special functions.
    pub(super) FUNCTIONS = "namespace ROOT::Math";
    "double Pi()" => |_| PI;
    /// Does nothing: there is no library to load.
    "struct MathMoreLibrary { static void Load() {} };";
    "double erf|erfc|tgamma|lgamma|expint|riemann_zeta|comp_ellint_1|comp_ellint_2(double x)" => |c| root_math(c);
    "double beta|inc_gamma|inc_gamma_c|comp_ellint_3|ellint_1|ellint_2(double a, double b)" => |c| root_math(c);
    "double cyl_bessel_i|cyl_bessel_j|cyl_bessel_k|cyl_neumann(double order, double x)" => |c| root_math(c);
    "double sph_bessel|sph_neumann|legendre|laguerre(unsigned order, double x)" => |c| root_math(c);
    "double assoc_legendre|assoc_laguerre(unsigned n, double m, double x)" => |c| root_math(c);
    "double inc_beta|ellint_3|conf_hyperg|conf_hypergU(double a, double b, double c)" => |c| root_math(c);
    "double hyperg(double a, double b, double c, double x)" => |c| root_math(c);
    /// The spherical harmonic at φ = 0.
    "double sph_legendre(unsigned l, unsigned m, double theta)" => |c| {
        let [l, m, theta] = c.numbers_from(0);
        let ratio = (math::ln_gamma(l - m + 1.0) - math::ln_gamma(l + m + 1.0)) / 2.0;
        (1.0 - 2.0 * (m % 2.0)) * ((2.0 * l + 1.0) / (4.0 * PI))
            .sqrt() * ratio.exp() * math::legendre(l, m, theta.cos())
    };
    "double airy_Ai|airy_Bi|airy_Ai_deriv|airy_Bi_deriv(double x)"
        => |c| math::airy(c.number(0), c.called().ends_with("deriv"))[usize::from(c.called().contains('B'))];
    "double sinint(double x)" => |c| math::sine_integral(c.number(0));
    "double cosint(double x)" => |c| math::cosine_integral(c.number(0));
    /// Each argument is twice the momentum or its projection.
    "double wigner_3j(int ja, int jb, int jc, int ma, int mb, int mc)"
        => |c| math::wigner_3j(c.numbers_from(0), c.numbers_from(3));
    "double ChebyshevN(unsigned degree, double x, const double* factors)"
        => |c| math::chebyshev(c.number(1), &c.numbers(2, c.count(0)? + 1)?);
}

/// The share of a Crystal Ball's area below x, or with `upper`, above it.
fn crystal_ball_tail([x, alpha, power, sigma, mean]: [f64; 5], upper: bool) -> f64 {
    let (z, upper, alpha) = ((x - mean) / sigma * alpha.signum(), upper == (alpha > 0.0), alpha.abs());
    let tail = |z: f64| math::crystal_ball(z, alpha, power, 1.0) * (power / alpha - alpha - z) / (power - 1.0);
    let core = |z: f64| FRAC_PI_2.sqrt() * math::erfc(z / SQRT_2);
    let total = if power > 1.0 { tail(-alpha) + core(-alpha) } else { f64::NAN };
    let (outer, is_upper) = if z > -alpha { (core(z) / total, true) } else { (tail(z) / total, false) };
    if is_upper == upper { outer } else { 1.0 - outer }
}

table! {
    /// Densities (pdf), their integrals below (cdf) and above (cdf_c) a value, and the inverses of those.
    pub(super) DISTRIBUTIONS = "namespace ROOT::Math";
    "double normal_pdf|normal_cdf|normal_cdf_c|gaussian_pdf|gaussian_cdf|gaussian_cdf_c|landau_pdf|landau_cdf|\
        landau_cdf_c|cauchy_pdf|cauchy_cdf|cauchy_cdf_c(double x, double scale = 1, double x0 = 0)" => |c| root_math(c);
    "double normal_quantile|normal_quantile_c|gaussian_quantile|gaussian_quantile_c|landau_quantile|landau_quantile_c|\
        cauchy_quantile|cauchy_quantile_c(double probability, double scale = 1)" => |c| root_math(c);
    "double breitwigner_pdf|breitwigner_cdf|breitwigner_cdf_c(double x, double width, double x0 = 0)"
        => |c| root_math(c);
    "double breitwigner_quantile|breitwigner_quantile_c(double probability, double width)" => |c| root_math(c);
    "double exponential_pdf|exponential_cdf|exponential_cdf_c(double x, double rate, double x0 = 0)"
        => |c| root_math(c);
    "double exponential_quantile|exponential_quantile_c(double probability, double rate)" => |c| root_math(c);
    "double chisquared_pdf|chisquared_cdf|chisquared_cdf_c|tdistribution_pdf|tdistribution_cdf|\
        tdistribution_cdf_c(double x, double freedom, double x0 = 0)" => |c| root_math(c);
    "double chisquared_quantile|chisquared_quantile_c|tdistribution_quantile|\
        tdistribution_quantile_c(double probability, double freedom)" => |c| root_math(c);
    "double gamma_pdf|gamma_cdf|gamma_cdf_c|lognormal_pdf|lognormal_cdf|lognormal_cdf_c|uniform_pdf|uniform_cdf|\
        uniform_cdf_c|fdistribution_pdf|fdistribution_cdf|fdistribution_cdf_c(double x, double a, double b, \
        double x0 = 0)" => |c| root_math(c);
    "double gamma_quantile|gamma_quantile_c|lognormal_quantile|lognormal_quantile_c|uniform_quantile|\
        uniform_quantile_c|fdistribution_quantile|fdistribution_quantile_c|beta_quantile|\
        beta_quantile_c(double probability, double a, double b)" => |c| root_math(c);
    "double beta_pdf|beta_cdf|beta_cdf_c(double x, double a, double b)" => |c| root_math(c);
    "double poisson_pdf|poisson_cdf|poisson_cdf_c(unsigned n, double mean)" => |c| root_math(c);
    "double binomial_pdf|binomial_cdf|binomial_cdf_c(unsigned k, double chance, unsigned trials)" => |c| root_math(c);
    "double negative_binomial_pdf(unsigned k, double chance, double n)" => |c| {
        let [k, chance, n] = c.numbers_from(0);
        let ways = math::ln_gamma(k + n) - math::ln_gamma(k + 1.0) - math::ln_gamma(n);
        (ways + n * chance.ln() + if k > 0.0 { k * (-chance).ln_1p() } else { 0.0 }).exp()
    };
    "double negative_binomial_cdf|negative_binomial_cdf_c(unsigned k, double chance, double n)"
        => |c| Distribution::Beta(c.number(2), c.number(0) + 1.0).tail(c.number(1), c.called().ends_with("_c"));
    "double bigaussian_pdf(double x, double y, double sigmax = 1, double sigmay = 1, double rho = 0, double x0 = 0, \
        double y0 = 0)" => |c| root_math(c);
    "double crystalball_function|crystalball_pdf(double x, double alpha, double n, double sigma, double x0 = 0)"
        => |c| root_math(c);
    "double crystalball_cdf|crystalball_cdf_c(double x, double alpha, double n, double sigma, double x0 = 0)"
        => |c| crystal_ball_tail(c.numbers_from(0), c.called().ends_with("_c"));
}
