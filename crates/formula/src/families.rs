//! The cumulative distributions and quantiles that expressions may call.

use rootscope_math as math;
use rootscope_math::Distribution::{Beta, Cauchy, Fisher, Gamma, Landau, Normal, Student};

use crate::functions::Function;
use crate::special::of;

/// The lower and upper tail of a distribution with ROOT::Math's arguments, and their inverses. The closure gives the
/// standard distribution, its scale and its shift.
macro_rules! family {
    ($($($name:literal)+: $needed:literal, $defaults:expr, |$a:ident| $parts:expr;)*) => {
        &[$(
            (concat!($(" ::", $name, "_cdf"),+), of($needed, $defaults, |$a| tail($a[0], $parts, false))),
            (concat!($(" ::", $name, "_cdf_c"),+), of($needed, $defaults, |$a| tail($a[0], $parts, true))),
            (concat!($(" ::", $name, "_quantile"),+), of($needed, $defaults, |$a| quantile($a[0], $parts, false))),
            (concat!($(" ::", $name, "_quantile_c"),+), of($needed, $defaults, |$a| quantile($a[0], $parts, true))),
        )*]
    };
}

pub(crate) fn tail(x: f64, (standard, scale, shift): (math::Distribution, f64, f64), upper: bool) -> f64 {
    standard.tail((x - shift) / scale, upper)
}

pub(crate) fn quantile(probability: f64, (standard, scale, shift): (math::Distribution, f64, f64), upper: bool) -> f64 {
    shift + scale * standard.quantile(probability, upper)
}

pub(crate) const TABLE: &[(&str, Function)] = family! {
    "gaussian" "normal": 1, &[1.0, 0.0], |a| (Normal, a[1], a[2]);
    "cauchy": 2, &[0.0], |a| (Cauchy, a[1], a[2]);
    "breitwigner": 2, &[0.0], |a| (Cauchy, a[1] / 2.0, a[2]);
    "landau": 1, &[1.0, 0.0], |a| (Landau, a[1], a[2]);
    "exponential": 2, &[0.0], |a| (Gamma(1.0), a[1].recip(), a[2]);
    "chisquared": 2, &[0.0], |a| (Gamma(a[1] / 2.0), 2.0, a[2]);
    "gamma": 3, &[0.0], |a| (Gamma(a[1]), a[2], a[3]);
    "beta": 3, &[], |a| (Beta(a[1], a[2]), 1.0, 0.0);
    "uniform": 3, &[0.0], |a| (Beta(1.0, 1.0), a[2] - a[1], a[1] + a[3]);
    "tdistribution": 2, &[0.0], |a| (Student(a[1]), 1.0, a[2]);
    "fdistribution": 3, &[0.0], |a| (Fisher(a[1], a[2]), 1.0, a[3]);
};
