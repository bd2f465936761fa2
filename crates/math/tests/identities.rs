//! Identities that hold for any argument. The values themselves are checked against ROOT's with the formulas.

use rootscope_math::*;

#[test]
fn quantiles_undo_distributions() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let probability = random.f64() * 0.998 + 0.001;
        let [a, b] = [(); 2].map(|()| 10f64.powf(random.f64() * 5.0 - 0.3));
        assert!((beta_cdf(beta_quantile(probability, a, b), a, b) - probability).abs() < 1e-8, "{a} {b}");
        assert!((gamma_cdf(a, gamma_quantile(probability, a)) - probability).abs() < 1e-5, "{a}");
        assert!((normal_cdf(normal_quantile(probability)) - probability).abs() < 1e-12);
    }
}

#[test]
fn densities_have_unit_area() {
    // Over x = tan u, so that the long tails are taken in.
    let area = |density: &dyn Fn(f64) -> f64| {
        let step = std::f64::consts::PI / 4000.0;
        let angles = (-2000..2000).map(|index| (f64::from(index) + 0.5) * step);
        angles.map(|u| density(u.tan()) / u.cos().powi(2) * step).sum::<f64>()
    };
    let areas = [
        area(&landau),
        area(&|x| voigt(x, 0.7, 0.4)),
        area(&|x| crystal_ball_density(x, -1.2, 3.0, 0.5)),
        area(&|x| student(x, 3.0)),
    ];
    assert!(areas.iter().all(|area| (area - 1.0).abs() < 1e-4), "{areas:?}");
}

#[test]
fn no_argument_panics() {
    let odd = [0.0, -1.0, -0.5, 1.0, 2.0, 1e-300, 1e300, -1e300, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
    for (a, b) in odd.into_iter().flat_map(|a| odd.map(|b| (a, b))) {
        let chances =
            [gamma_cdf(a, b), chi2_probability(a, b), beta_cdf(0.3, a, b), beta_quantile(0.3, a, b), normal_cdf(a)];
        assert!(!chances.iter().any(|chance| chance.abs() > 1.0 + 1e-9 && chance.is_finite()), "{a} {b} {chances:?}");
        let others = [gamma(a), gamma_quantile(0.3, a), landau(a), voigt(a, b, 1.0), poisson(a, b)];
        std::hint::black_box((others, [Bessel::J, Bessel::Y, Bessel::I, Bessel::K].map(|kind| kind.at(a, b))));
    }
}

#[test]
fn the_normal_quantile_undoes_the_distribution() {
    for x in (-370..50).map(|tenths| f64::from(tenths) / 10.0) {
        let back = rootscope_math::normal_quantile(rootscope_math::normal_cdf(x));
        assert!((back - x).abs() < 1e-9, "{x}: {back}");
    }
}

/// At its centre, the Voigt profile is a scaled error function.
#[test]
fn the_voigt_profile_peaks_where_it_should() {
    for y in [0.0, 1e-6, 0.1, 1.0, 6.0, 7.0, 20.0f64] {
        let got = rootscope_math::voigt(0.0, 0.5f64.sqrt(), 2.0 * y) * std::f64::consts::PI.sqrt();
        assert!((got / ((y * y).exp() * rootscope_math::erfc(y)) - 1.0).abs() < 1e-11, "{y}: {got}");
    }
}
