//! `<cmath>`, and the numbers of `<cstdlib>`.

use super::*;

/// The state of `rand`, which follows no C library's sequence.
#[derive(Default)]
struct Seed(u64);

table! {
    /// A `float` gives a `float`, as in C++.
    pub(super) CMATH = "namespace std";
    "double sqrt(double x)" => |c| c.number(0).sqrt();
    "double cbrt(double x)" => |c| c.number(0).cbrt();
    "double exp(double x)" => |c| c.number(0).exp();
    "double exp2(double x)" => |c| c.number(0).exp2();
    "double expm1(double x)" => |c| c.number(0).exp_m1();
    "double log(double x)" => |c| c.number(0).ln();
    "double log2(double x)" => |c| c.number(0).log2();
    "double log10(double x)" => |c| c.number(0).log10();
    "double log1p(double x)" => |c| c.number(0).ln_1p();
    "double pow(double x, double y)" => |c| c.number(0).powf(c.number(1));
    "double sin(double x)" => |c| c.number(0).sin();
    "double cos(double x)" => |c| c.number(0).cos();
    "double tan(double x)" => |c| c.number(0).tan();
    "double asin(double x)" => |c| c.number(0).asin();
    "double acos(double x)" => |c| c.number(0).acos();
    "double atan(double x)" => |c| c.number(0).atan();
    "double atan2(double y, double x)" => |c| c.number(0).atan2(c.number(1));
    "double sinh(double x)" => |c| c.number(0).sinh();
    "double cosh(double x)" => |c| c.number(0).cosh();
    "double tanh(double x)" => |c| c.number(0).tanh();
    "double asinh(double x)" => |c| c.number(0).asinh();
    "double acosh(double x)" => |c| c.number(0).acosh();
    "double atanh(double x)" => |c| c.number(0).atanh();
    "double hypot(double x, double y)" => |c| c.number(0).hypot(c.number(1));
    "double hypot(double x, double y, double z)" => |c| c.number(0).hypot(c.number(1)).hypot(c.number(2));
    "double erf(double x)" => |c| libm::erf(c.number(0));
    "double erfc(double x)" => |c| libm::erfc(c.number(0));
    "double tgamma(double x)" => |c| libm::tgamma(c.number(0));
    "double lgamma(double x)" => |c| libm::lgamma(c.number(0));
    "double floor(double x)" => |c| c.number(0).floor();
    "double ceil(double x)" => |c| c.number(0).ceil();
    "double trunc(double x)" => |c| c.number(0).trunc();
    "double round(double x)" => |c| c.number(0).round();
    "long lround|llround(double x)" => |c| c.number(0).round();
    "double rint|nearbyint(double x)" => |c| c.number(0).round_ties_even();
    "double fmod(double x, double y)" => |c| c.number(0) % c.number(1);
    "double remainder(double x, double y)" => |c| libm::remainder(c.number(0), c.number(1));
    "double modf(double x, double* whole) { *whole = trunc(x); return x - *whole; }";
    "double ldexp(double x, int exponent)" => |c| libm::ldexp(c.number(0), c.int(1) as i32);
    "double fmin(double x, double y)" => |c| c.number(0).min(c.number(1));
    "double fmax(double x, double y)" => |c| c.number(0).max(c.number(1));
    "double copysign(double x, double sign)" => |c| c.number(0).copysign(c.number(1));
    "double abs|fabs(double x)" => |c| c.number(0).abs();
    "float abs|fabs|fabsf(float x)" => |c| c.number(0).abs();
    "int abs(int x)" => |c| c.int(0).wrapping_abs();
    "long abs|labs|llabs(long x)" => |c| c.int(0).wrapping_abs();
    "float sqrt|sqrtf(float x)" => |c| c.number(0).sqrt();
    "float exp|expf(float x)" => |c| c.number(0).exp();
    "float log|logf(float x)" => |c| c.number(0).ln();
    "float log10|log10f(float x)" => |c| c.number(0).log10();
    "float sin|sinf(float x)" => |c| c.number(0).sin();
    "float cos|cosf(float x)" => |c| c.number(0).cos();
    "float tan|tanf(float x)" => |c| c.number(0).tan();
    "float floor|floorf(float x)" => |c| c.number(0).floor();
    "float powf(float x, float y)" => |c| c.number(0).powf(c.number(1));
    "bool isnan(double x)" => |c| c.number(0).is_nan();
    "bool isinf(double x)" => |c| c.number(0).is_infinite();
    "bool isfinite|finite(double x)" => |c| c.number(0).is_finite();
    "bool signbit(double x)" => |c| c.number(0).is_sign_negative();
    "long gcd(long a, long b) { return b == 0 ? abs(a) : gcd(b, a % b); }";
    /// The sequence is not that of any C library.
    "int rand()" => |c| {
        let seed = c.state::<Seed>();
        let next = seed.borrow().0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        seed.replace(Seed(next));
        next >> 33
    };
    "void srand(unsigned seed)" => |c| _ = c.state::<Seed>().replace(Seed(c.int(0) as u64));
    "long time(long* now = nullptr)" => |c| { let now = c.host().now().floor(); c.put(0, &[now]).map(|()| now) };
    "const long CLOCKS_PER_SEC = 1000000;";
    /// Time on the clock, not on the processor.
    "long clock()" => |c| c.host().now() * 1e6;
    "void* malloc(size_t bytes) { return __reallocate(nullptr, bytes, 1); }";
    "void* calloc(size_t count, size_t bytes) { return __reallocate(nullptr, count, bytes); }";
    "void free(void* memory) { delete (char*)memory; }";
    /// Ends the macro with an error.
    "void exit(int status) { __fail(Form(\"The macro has called exit(%d)\", status)); }";
    "void abort() { __fail(\"The macro has called abort()\"); }";
}
