//! Seeded experiments whose truth is known.

mod common;

use common::{fit, graph, normal, problem, settings};
use fastrand::Rng;
use rootscope_fit::{Outcome, Rows};
use rootscope_fixtures::block_on;
use rootscope_model::{Binning, Drawable, ErrorBars, Graph, Histogram};

const TOYS: usize = 400;

/// Each pull has mean 0 and width 1, within four standard errors.
fn check_pulls(truth: &[f64], mut experiment: impl FnMut(&mut Rng) -> Outcome) {
    let mut random = Rng::with_seed(11);
    let outcomes: Vec<_> = (0..TOYS).map(|_| experiment(&mut random)).collect();
    assert!(outcomes.iter().all(|outcome| outcome.converged));
    for (at, truth) in truth.iter().enumerate() {
        let pulls = || outcomes.iter().map(|outcome| (outcome.values[at] - truth) / outcome.errors[at]);
        let mean = pulls().sum::<f64>() / TOYS as f64;
        let width = (pulls().map(|pull| (pull - mean).powi(2)).sum::<f64>() / TOYS as f64).sqrt();
        let error = (TOYS as f64).sqrt().recip();
        assert!(
            mean.abs() < 4.0 * error && (width - 1.0).abs() < 4.0 * error / 2f64.sqrt(),
            "{at}: mean {mean}, width {width}"
        );
    }
}

fn count(random: &mut Rng, mean: f64) -> usize {
    std::iter::successors(Some(0.0), |time| Some(time - (1.0 - random.f64()).ln()))
        .skip(1)
        .take_while(|&time| time < mean)
        .count()
}

/// About 600 rows in a peak, and 1,500 that fall off beneath it, from 0 to 10.
fn masses(random: &mut Rng) -> Vec<f64> {
    let (signal, background) = (count(random, 600.0), count(random, 1500.0));
    let mut mass = |row| {
        if row < signal {
            5.0 + 0.4 * normal(random)
        } else {
            -4.0 * (1.0 - random.f64() * (1.0 - (-2.5f64).exp())).ln()
        }
    };
    (0..signal + background).map(&mut mass).collect()
}

fn binned(rows: &[f64], mut weight: impl FnMut() -> f64) -> Drawable {
    let mut histogram = Histogram::new("h", "", &[Binning { bins: 50, min: 0.0, max: 10.0 }]);
    histogram.squares = histogram.sums.clone();
    for &row in rows {
        let (bin, weight) = (histogram.axes[0].find(row), weight());
        histogram.sums[bin] += weight;
        histogram.squares[bin] += weight * weight;
    }
    Drawable::Histogram(histogram.into())
}

const TRUTH: [f64; 5] = [600.0, 1500.0, 5.0, 0.4, -0.25];

#[test]
fn pulls_of_a_binned_likelihood() {
    check_pulls(&TRUTH, |random| {
        fit(&binned(&masses(random), || 1.0), "NSUM(gaus,expo)", &settings("L I WIDTH", &TRUTH)).unwrap()
    });
}

#[test]
fn pulls_of_a_weighted_likelihood() {
    check_pulls(&TRUTH, |random| {
        let histogram = binned(&masses(random), || 0.1 + 1.8 * random.f64());
        fit(&histogram, "NSUM(gaus,expo)", &settings("WL I WIDTH", &TRUTH)).unwrap()
    });
}

#[test]
fn pulls_of_an_unbinned_likelihood() {
    check_pulls(&TRUTH, |random| {
        let rows = masses(random);
        let (histogram, rows) = (binned(&rows, || 1.0), Rows { columns: vec![rows], is_range_chosen: false });
        block_on(problem(&histogram, Some(rows), "NSUM(gaus,expo)", &settings("", &TRUTH)).unwrap().solve()).unwrap()
    });
}

#[test]
fn pulls_of_graphs() {
    let (truth, curve) = ([3.0, 0.4, 1.0], |x: f64| 3.0 * (0.4 * x).sin() + 1.0);
    let xs = || (0..60).map(|at| f64::from(at) / 6.0).collect::<Vec<_>>();
    check_pulls(&truth, |random| {
        fit(&graph(xs(), |x| curve(x) + 0.2 * normal(random)), "[0]*sin([1]*x)+[2]", &settings("", &truth)).unwrap()
    });
    // Errors of x are taken along the tangent, which is a bias unless the curve is nearly straight across them.
    check_pulls(&truth, |random| {
        let bars = |error: f64| Some(ErrorBars { low: vec![error; 60], high: vec![error; 60], bends: Vec::new() });
        let y = xs().into_iter().map(|x| curve(x + 0.02 * normal(random)) + 0.02 * normal(random)).collect();
        let blurred = Graph { x: xs(), y, x_errors: bars(0.02), y_errors: bars(0.02), ..Graph::default() };
        fit(&Drawable::Graph(blurred.into()), "[0]*sin([1]*x)+[2]", &settings("", &truth)).unwrap()
    });
}

#[test]
fn peaks_are_found_anywhere_and_at_any_scale() {
    let mut random = Rng::with_seed(3);
    for _ in 0..40 {
        let (unit, first, width) = (10f64.powi(random.i32(-6..7)), 1.0 + 3.0 * random.f64(), 0.08 + 0.3 * random.f64());
        let second = first + 2.0 + 3.0 * random.f64();
        let peak = |x: f64, at: f64| (-0.5 * ((x / unit - at) / width).powi(2)).exp();
        let height = |x: f64| {
            40.0 * peak(x, first) + 15.0 * peak(x, second) + 60.0 * (-0.2 * x / unit).exp() + normal(&mut random)
        };
        let got = fit(
            &graph((0..200).map(|at| f64::from(at) * unit / 20.0).collect(), height),
            "gaus(0)+gaus(3)+expo(6)",
            &settings("", &[]),
        )
        .unwrap();
        let is_found = |at: f64| [1, 4].iter().any(|&mean| (got.values[mean] / unit - at).abs() < 0.05);
        assert!(got.converged && is_found(first) && is_found(second), "{first} {second} {got:?}");
    }
}

#[test]
fn an_ill_conditioned_polynomial_keeps_its_digits() {
    let exact = graph((0..=20).map(f64::from).collect(), |x| (0..=8).map(|power| x.powi(power)).sum());
    let got = fit(&exact, "pol8", &settings("", &[])).unwrap();
    assert!(got.converged && got.values.iter().all(|value| (value - 1.0).abs() < 1e-4), "{got:?}");
}
