//! Special functions and distributions, with ROOT's conventions. Outside its domain a function gives NaN.

mod peaks;
mod special;

pub use peaks::{bigaussian, breit_wigner, crystal_ball, crystal_ball_density, gauss, landau, voigt};
pub use special::{
    Bessel, beta, beta_cdf, beta_quantile, chebyshev, chi2_probability, erf, erfc, gamma, gamma_cdf, gamma_quantile,
    ln_gamma, normal_cdf, normal_quantile, poisson, student,
};
