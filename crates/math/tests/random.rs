//! Random numbers against published values and their own distributions.

use rootscope_math::{Distribution, Random, normal_cdf, poisson};

#[test]
fn the_twister_gives_the_value_that_the_cpp_standard_requires() {
    let mut random = Random::twister(5489);
    let last = (0..10_000).map(|_| random.uniform()).last();
    assert_eq!(last, Some(4_123_659_995.0 / 2f64.powi(32)));
}

#[test]
fn normal_numbers_follow_their_distribution_into_the_tails() {
    for mut random in [Random::twister(1), Random::tausworthe(1)] {
        let sample: Vec<_> = (0..400_000).map(|_| random.normal()).collect();
        for edge in (-16..=16).map(|step| f64::from(step) / 4.0) {
            let (found, share) = (sample.iter().filter(|&&x| x < edge).count() as f64, normal_cdf(edge));
            assert!((found - 4e5 * share).abs() < 4.5 * (4e5 * share * (1.0 - share)).sqrt(), "{edge}");
        }
    }
}

#[test]
fn landau_numbers_invert_their_distribution() {
    let mut random = Random::default();
    for _ in 0..300 {
        let uniform = random.clone().uniform();
        assert!((Distribution::Landau.tail(random.landau(0.0, 1.0), false) - uniform).abs() < 1e-7);
    }
}

#[test]
fn poisson_numbers_have_their_frequencies() {
    let mut random = Random::default();
    for mean in [0.3f64, 7.0, 40.0] {
        let found = (0..50_000).filter(|_| random.poisson(mean) == mean.floor()).count() as f64;
        let expected = 5e4 * poisson(mean.floor(), mean);
        assert!((found - expected).abs() < 4.0 * expected.sqrt(), "{mean}");
    }
}
