//! TMath's constants and elementary functions.

use std::f64::consts::{self, PI, TAU};

use super::*;

const LIGHT: f64 = 299_792_458.0;
const PLANCK: f64 = 6.626_070_15e-34;
const GRAVITY: f64 = 6.674_30e-11;
const BOLTZMANN: f64 = 1.380_649e-23;
const AVOGADRO: f64 = 6.022_140_76e23;

fn constant(name: &str) -> f64 {
    match name {
        "TwoPi" => TAU,
        "PiOver2" => consts::FRAC_PI_2,
        "PiOver4" => consts::FRAC_PI_4,
        "InvPi" => consts::FRAC_1_PI,
        "RadToDeg" => 180.0 / PI,
        "DegToRad" => PI / 180.0,
        "Sqrt2" => consts::SQRT_2,
        "E" => consts::E,
        "Ln10" => consts::LN_10,
        "LogE" => consts::LOG10_E,
        "EulerGamma" => consts::EULER_GAMMA,
        "Infinity" => f64::INFINITY,
        "C" => LIGHT,
        "Ccgs" => 100.0 * LIGHT,
        "G" => GRAVITY,
        "Gn" => 9.806_65,
        "H" => PLANCK,
        "Hcgs" => 1e7 * PLANCK,
        "Hbar" => 1.054_571_817e-34,
        "Hbarcgs" => 1.054_571_817e-27,
        "HC" => PLANCK * LIGHT,
        "K" => BOLTZMANN,
        "Kcgs" => 1e7 * BOLTZMANN,
        "Sigma" => 5.670_374_419e-8,
        "Na" => AVOGADRO,
        "R" => BOLTZMANN * AVOGADRO,
        "Qe" => 1.602_176_634e-19,
        _ => f64::NAN,
    }
}

fn rarer(name: &str, x: f64) -> f64 {
    match name {
        "SinH" => x.sinh(),
        "CosH" => x.cosh(),
        "TanH" => x.tanh(),
        "ASinH" => x.asinh(),
        "ACosH" => x.acosh(),
        "ATanH" => x.atanh(),
        "ASin" => x.asin(),
        "ACos" => x.acos(),
        "ATan" => x.atan(),
        "Tan" => x.tan(),
        "Log2" => x.log2(),
        _ => x.log10(),
    }
}

table! {
    /// Constants and elementary functions.
    pub(super) ELEMENTARY = "namespace TMath";
    "double Pi()" => |_| PI;
    "double TwoPi|PiOver2|PiOver4|InvPi|RadToDeg|DegToRad|Sqrt2|E|Ln10|LogE|EulerGamma|Infinity|QuietNaN|SignalingNaN()"
        => |c| constant(&c.called());
    /// In SI units, unless the name says cgs.
    "double C|Ccgs|G|Gn|H|Hcgs|Hbar|Hbarcgs|HC|K|Kcgs|Sigma|Na|R|Qe()" => |c| constant(&c.called());
    "double Sqrt(double x)" => |c| c.number(0).sqrt();
    "double Sq(double x)" => |c| c.number(0).powi(2);
    "double Exp(double x)" => |c| c.number(0).exp();
    "double Log(double x)" => |c| c.number(0).ln();
    "double Sin(double x)" => |c| c.number(0).sin();
    "double Cos(double x)" => |c| c.number(0).cos();
    "double Tan|ASin|ACos|ATan|SinH|CosH|TanH|ASinH|ACosH|ATanH|Log2|Log10(double x)"
        => |c| rarer(&c.called(), c.number(0));
    "double ATan2(double y, double x)" => |c| c.number(0).atan2(c.number(1));
    "double Power(double x, double y)" => |c| c.number(0).powf(c.number(1));
    "double Hypot(double x, double y)" => |c| c.number(0).hypot(c.number(1));
    "double Ldexp(double x, int power)" => |c| c.number(0) * c.number(1).exp2();
    "double Floor(double x)" => |c| c.number(0).floor();
    "double Ceil(double x)" => |c| c.number(0).ceil();
    "int FloorNint(double x)" => |c| c.number(0).floor();
    "int CeilNint(double x)" => |c| c.number(0).ceil();
    /// The nearest whole number, and of two the even one.
    "int Nint(double x)" => |c| c.number(0).round_ties_even();
    "double Abs(double x)" => |c| c.number(0).abs();
    "float Abs(float x)" => |c| c.number(0).abs();
    "int Abs(int x)" => |c| c.int(0).wrapping_abs();
    "long Abs(long x)" => |c| c.int(0).wrapping_abs();
    "template <class A, class B> auto Max(A a, B b) { return a >= b ? a : b; }";
    "template <class A, class B> auto Min(A a, B b) { return a <= b ? a : b; }";
    /// The size of `a` with the sign of `b`.
    "template <class T> T Sign(T a, double b) { return SignBit(b) == (a < 0) ? a : -a; }";
    "template <class T, class L, class H> T Range(L low, H high, T x) { return x < low ? low : x > high ? high : x; }";
    "bool SignBit(double x)" => |c| c.number(0).is_sign_negative();
    "bool Even(long n)" => |c| c.int(0) % 2 == 0;
    "bool Odd(long n)" => |c| c.int(0) % 2 != 0;
    "int Finite(double x)" => |c| c.number(0).is_finite();
    "bool IsNaN(double x)" => |c| c.number(0).is_nan();
    "bool AreEqualAbs(double a, double b, double tolerance)"
        => |c| (c.number(0) - c.number(1)).abs() < c.number(2).max(f64::MIN_POSITIVE);
    "bool AreEqualRel(double a, double b, double tolerance)" => |c| {
        let [a, b, tolerance] = c.numbers_from(0);
        (a - b).abs() <= (tolerance * (a.abs() + b.abs()) / 2.0).max(f64::MIN_POSITIVE)
    };
    "double Factorial(int n)" => |c| (2..=c.int(0).min(171)).map(|factor| factor as f64).product::<f64>();
    "double Binomial(int n, int k)" => |c| match (c.int(0), c.int(1)) {
        (n, k) if k < 0 || k > n => f64::NAN,
        // Beyond so many factors it has overflowed.
        (n, k) => (1..=k.min(n - k).min(2000)).fold(1.0, |all, at| all * (n - at + 1) as f64 / at as f64),
    };
    /// The least prime that is no smaller.
    "long NextPrime(int n)" => |c| {
        let is_prime = |n: &i64| (2..=n.isqrt()).all(|factor| n % factor != 0);
        (c.int(0).max(2)..).find(is_prime).unwrap_or(0)
    };
}
