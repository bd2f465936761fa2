//! Special functions, distributions, random numbers and calculus, with ROOT's conventions. Outside its domain a function gives NaN, and
//! so it does where its method would lose most of its digits.

mod bessel;
mod calculus;
mod distributions;
mod elliptic;
mod integrals;
mod landau;
mod peaks;
mod polynomials;
mod quadrature;
mod random;
mod series;
mod special;

pub use bessel::Bessel;
pub use calculus::{derivative, lowest, roots};
pub use distributions::{Distribution, kolmogorov_probability};
pub use elliptic::Elliptic;
pub use integrals::{airy, cosine_integral, sine_integral, struve, wigner_3j};
pub use landau::landau;
pub use peaks::{bigaussian, breit_wigner, crystal_ball, crystal_ball_density, gauss, voigt};
pub use polynomials::{chebyshev, laguerre, legendre};
pub use quadrature::{Rule, integral};
pub use random::Random;
pub use series::{confluent, confluent_u, dilogarithm, exponential_integral, hypergeometric, zeta};
pub use special::{
    beta, beta_cdf, beta_quantile, chi2_probability, erf, erfc, gamma, gamma_cdf, gamma_quantile, ln_gamma, normal_cdf,
    normal_quantile, poisson, student,
};
