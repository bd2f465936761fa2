//! Operations on histograms, against ROOT's results.

use std::sync::Arc;

use rootscope_fixtures::{altered_readings, answers, floats, open, read};
use rootscope_model::Rebinning::{Edges, Groups};
use rootscope_model::{Comparison, Drawable, Graph, Histogram, Interval, Refusal, Selection, Spread, Weighting};

const ALL: Selection = [None, None, None];

fn stored(name: &str) -> Drawable {
    let file = open("operands.root");
    Drawable::from_root(read(&file, name).root(), file.schema()).unwrap()
}

fn h(name: &str) -> Arc<Histogram> {
    if let Drawable::Histogram(histogram) = stored(name) { histogram } else { panic!("{name}") }
}

fn result(name: &str) -> Option<Result<Histogram, Refusal>> {
    let hyper = |name| if let Drawable::Hyper(histogram) = stored(name) { histogram } else { panic!() };
    Some(match name {
        "add" => h("a").plus(&h("w"), 0.5),
        "subtract" => h("a").plus(&h("b"), -1.0),
        "add profiles" => h("p").plus(&h("q"), 2.0),
        "multiply" => h("a").times(&h("w")),
        "divide" => h("w").over(&h("b"), false),
        "divide maps" => h("heavy").over(&h("map"), false),
        "binomial" => h("part").over(&h("a"), true),
        "scale" => h("a").scaled(2.5, false),
        "scale profile" => h("q").scaled(-2.0, false),
        "density" => h("uneven").normalised(1.0, true),
        "normalise" => h("w").normalised(1.0, false),
        "rebin" => h("w").rebinned(&[Groups(3)]),
        "rebin with a rest" => h("a").rebinned(&[Groups(5)]),
        "rebin to edges" => h("w").rebinned(&[Edges(vec![-3.0, -1.5, 0.0, 0.25, 2.0])]),
        "rebin profile" => h("q").rebinned(&[Groups(4)]),
        "rebin map" => h("heavy").rebinned(&[Groups(2), Groups(3)]),
        "cumulate" => Ok(h("w").cumulated(true)),
        "cumulate backward" => Ok(h("a").cumulated(false)),
        "smooth" => h("w").smoothed(2),
        "smooth map" => h("heavy").smoothed(1),
        "project" => h("map").project(&[0], &ALL),
        "project exactly" => h("inside").project(&[1], &ALL),
        "project a band" => h("heavy").project(&[1], &[Some(3..=5), None, None]),
        "project cube" => h("cube").project(&[2, 0], &[None, Some(2..=3), None]),
        "profile" => h("map").profiled(&[0], &ALL, Spread::ErrorOfMean),
        "profile weights" => h("heavy").profiled(&[1], &[Some(2..=7), None, None], Spread::StandardDeviation),
        "profile cube" => h("cube").profiled(&[0, 1], &ALL, Spread::ErrorOfMean),
        "project sparse" => hyper("sparse").project(&[2], &[]),
        "project sparse twice" => hyper("sparse").project(&[1, 0], &[None, None, None, Some(2..=2)]),
        "project dense" => hyper("dense").project(&[0, 3], &[None, Some(1..=3)]),
        _ => return None,
    })
}

fn numbers(name: &str) -> Vec<f64> {
    let tested = |test: Result<Comparison, Refusal>| test.map(|test| vec![test.statistic, test.probability]).unwrap();
    let bars = |graph: &Graph| {
        graph.y_errors.iter().flat_map(|bars| [&graph.x, &graph.y, &bars.low, &bars.high]).flatten().copied().collect()
    };
    let efficiency = |interval, level| match h("part").efficiency(&h("a"), interval, level) {
        Ok(Drawable::Graph(graph)) => bars(&graph),
        other => panic!("{other:?}"),
    };
    match name {
        "integral" => h("w").integral(&[Some(5..=17), None, None], false).into(),
        "integral by width" => h("heavy").integral(&[None, Some(3..=9), None], true).into(),
        "quantiles" => h("w").quantiles(&[0.0, 0.03, 0.41, 0.9, 1.0]).unwrap(),
        "chi2 UU" => tested(h("a").chi2_test(&h("b"), None)),
        "chi2 UW" => tested(h("w").chi2_test(&h("b"), None)),
        "chi2 WW" => tested(h("w").chi2_test(&h("v"), None)),
        "chi2 of maps" => tested(h("other").chi2_test(&h("heavy"), Some(Weighting::UW))),
        "kolmogorov" => tested(h("a").kolmogorov_test(&h("v"))),
        "kolmogorov of maps" => tested(h("other").kolmogorov_test(&h("heavy"))),
        "efficiency" => efficiency(Interval::default(), None),
        "efficiency jeffreys" => efficiency(Interval::Jeffreys, Some(0.9)),
        "ratio" => bars(&h("b").ratio(&h("a")).unwrap()),
        _ => panic!("{name}"),
    }
}

#[test]
fn results_are_roots() {
    let mut wrong = Vec::new();
    for want in answers("operations.json").as_array().unwrap() {
        let name = want["name"].as_str().unwrap();
        let mut check = |what: &str, got: Vec<f64>, want: Vec<f64>| {
            let differs = |(got, want): &(&f64, &f64)| (*got - *want).abs() > 2e-6 * want.abs() + 1e-7 || got.is_nan();
            wrong.extend(
                (got.len() != want.len()).then(|| format!("{name} {what}: {} numbers, not {}", got.len(), want.len())),
            );
            wrong.extend(
                got.iter()
                    .zip(&want)
                    .enumerate()
                    .find(|(_, pair)| differs(pair))
                    .map(|found| format!("{name} {what}: {found:?}")),
            );
        };
        let Some(got) = result(name).map(Result::unwrap) else {
            // The slices are fits, which are tested with the others.
            if !name.starts_with("slice") {
                check("numbers", numbers(name), floats(&want["numbers"]));
            }
            continue;
        };
        let axes = got.binned_axes().iter().flat_map(|axis| [axis.bins() as f64, axis.binning.min, axis.binning.max]);
        check("axes", axes.collect(), want["axes"].as_array().unwrap().iter().flat_map(floats).collect());
        check("values", got.values(), floats(&want["values"]));
        check("errors", got.errors(), floats(&want["errors"]));
        // ROOT leaves the statistics of a cumulative histogram at 0.
        if name.starts_with("cumulate") {
            continue;
        }
        check("entries", vec![got.entries], vec![want["entries"].as_f64().unwrap()]);
        check("mean", (0..got.dimensions).map(|axis| got.statistics().mean(axis)).collect(), floats(&want["mean"]));
        check(
            "width",
            (0..got.dimensions).map(|axis| got.statistics().std_dev(axis)).collect(),
            floats(&want["stdDev"]),
        );
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn refusals_name_the_difference() {
    let moved = h("a").rebinned(&[Edges(vec![-3.0, -1.0, 0.0, 1.0, 2.0])]).unwrap();
    for (refusal, cause) in [
        (h("a").plus(&h("p"), 1.0), "a and p have different bins: along x, 24 from -3 to 3 against 12 from -3 to 3"),
        (moved.times(&h("uneven")), "along x, bin 2 starts at -1 against -1.5"),
        (h("a").over(&h("map"), false), "the first has 1 axes and the second 2"),
        (h("a").over(&h("part"), true), "More have passed than there are"),
        (h("a").rebinned(&[Edges(vec![0.0, 1.1])]), "1.1 is no edge of a bin along x. The nearest are 1 and 1.25"),
        (h("a").rebinned(&[Groups(0)]), "groups of 0"),
        (h("a").scaled(0.0, false).unwrap().normalised(1.0, false), "sums to 0"),
        (h("a").scaled(f64::NAN, false), "finite"),
        (h("map").project(&[2], &ALL), "has the axes x, y"),
        (h("cube").smoothed(1), "1D or 2D"),
    ] {
        let refusal = refusal.unwrap_err().0;
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn regrouping_loses_nothing() {
    let (mut random, total) = (fastrand::Rng::with_seed(1), |of: &Histogram| of.sums.iter().sum::<f64>());
    for whole in ["heavy", "cube"].repeat(40).into_iter().map(h) {
        let groups: Vec<_> = whole.binned_axes().iter().map(|axis| Groups(random.usize(axis.inner()))).collect();
        let part = whole.rebinned(&groups).unwrap().project(&[random.usize(..whole.dimensions)], &ALL).unwrap();
        assert!((total(&part) / total(&whole) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn damaged_histograms_of_many_dimensions_never_panic() {
    let (file, mut read) = (open("operands.root"), 0);
    for document in
        ["sparse", "dense"].into_iter().flat_map(|name| altered_readings("operands.root", name, 1).take(300)).flatten()
    {
        if let Ok(Drawable::Hyper(histogram)) = Drawable::from_root(document.root(), file.schema()) {
            read += usize::from(histogram.project(&[0], &[]).is_ok());
        }
    }
    assert!(read > 100);
}
