//! The model's numbers, against ROOT's.

use rootscope_fixtures::{answers, assert_close, floats, open, read};
use rootscope_model::{Binning, Divisions, Drawable, Error, ErrorMode, Histogram};

fn drawable(name: &str) -> Drawable {
    let file = open("plots.root");
    Drawable::from_root(read(&file, name).root(), file.schema()).unwrap()
}

fn histogram(name: &str) -> Histogram {
    let Drawable::Histogram(histogram) = drawable(name) else { panic!("{name} is no histogram") };
    (*histogram).clone()
}

#[test]
fn contents_errors_and_moments() {
    for want in answers("histograms.json").as_array().unwrap() {
        let name = want["name"].as_str().unwrap();
        let mut got = histogram(name);
        assert_close(&got.values(), &floats(&want["values"]), 1e-7, name);
        assert_close(&got.errors(), &floats(&want["errors"]), 1e-7, name);
        assert_eq!(got.entries, want["entries"].as_f64().unwrap(), "{name}");
        for (axis, want) in got.binned_axes().iter().zip(want["axes"].as_array().unwrap()) {
            assert_close(&[axis.bins() as f64, axis.binning.min, axis.binning.max], &floats(want), 1e-12, name);
        }
        for (mean, std_dev) in [(&want["mean"], &want["stdDev"]), (&want["zoomed"][0], &want["zoomed"][1])] {
            let moments = got.statistics();
            let (means, std_devs): (Vec<_>, Vec<_>) =
                (0..got.dimensions).map(|axis| (moments.mean(axis), moments.std_dev(axis))).unzip();
            assert_close(&[means, std_devs].concat(), &[floats(mean), floats(std_dev)].concat(), 1e-6, name);
            got.axes[0].range = Some(2..=3);
        }
    }
}

#[test]
fn poisson_error_bars() {
    let all = answers("histograms.json");
    let want = all.as_array().unwrap().iter().find(|want| want["name"] == "poisson").unwrap();
    let got = histogram("poisson");
    let (low, up): (Vec<_>, Vec<_>) = (0..got.sums.len()).map(|cell| got.error_bar(cell)).unzip();
    assert_close(&low, &floats(&want["low"]), 1e-6, "low");
    assert_close(&up, &floats(&want["up"]), 1e-6, "up");
}

#[test]
fn poisson_intervals_leave_the_right_tails_at_any_count() {
    // The chance of at most `count` events, summed term by term.
    let at_most = |count: u32, mean: f64| {
        let terms = (1..=count).scan(-mean, |log_term, k| {
            *log_term += (mean / f64::from(k)).ln();
            Some(log_term.exp())
        });
        (-mean).exp() + terms.sum::<f64>()
    };
    let mut histogram = Histogram::new("", "", &[Binning::UNIT]);
    for (count, outside) in (1..200).chain([1000, 54_321]).flat_map(|count| [(count, 0.3173), (count, 0.05)]) {
        (histogram.sums[1], histogram.error_mode) = (count.into(), ErrorMode::Poisson(outside));
        let (below, above) = histogram.error_bar(1);
        let tails = [1.0 - at_most(count - 1, f64::from(count) - below), at_most(count, f64::from(count) + above)];
        assert_close(&tails, &[outside / 2.0; 2], 1e-5, &count.to_string());
    }
}

#[test]
fn graphs_keep_their_errors_and_titles() {
    let graphs = ["graph", "errors", "asymmetric"].map(|name| match drawable(name) {
        Drawable::Graph(graph) => graph,
        other => panic!("{other:?}"),
    });
    assert_eq!(graphs.each_ref().map(|graph| graph.error_bar(1, 1)), [(0.0, 0.0), (2.0, 2.0), (0.2, 2.0)]);
    for graph in graphs {
        assert_eq!([&graph.x, &graph.y], [&[1.0, 2.0, 3.0, 4.5], &[2.0, 30.0, 5.0, 0.5]]);
        assert_eq!(
            [&graph.framing.title, &graph.framing.axes[0].title, &graph.framing.axes[1].title],
            ["Points", "time", "rate"]
        );
    }
}

#[test]
fn other_classes_are_refused_by_name() {
    let file = open("classes.root");
    let refusal = Drawable::from_root(read(&file, "map").root(), file.schema());
    assert_eq!(refusal, Err(Error::Unsupported("TMap".into())));
}

#[test]
fn a_computed_histogram_survives_the_way_through_roots_members() {
    let (file, before) = (open("plots.root"), histogram("blob"));
    let Drawable::Histogram(after) = Drawable::from_root(before.to_root().root(), file.schema()).unwrap() else {
        panic!()
    };
    assert_eq!(
        (&after.sums, after.moments, after.axes[1].binning),
        (&before.sums, before.moments, before.axes[1].binning)
    );
}

#[test]
fn values_on_edges_fall_in_roots_bins() {
    for case in answers("bins.json").as_array().unwrap() {
        let axis = floats(&case["axis"]);
        let binning = Binning { bins: axis[0] as usize, min: axis[1], max: axis[2] };
        let got: Vec<_> = floats(&case["values"]).iter().map(|&x| binning.find(x) as f64).collect();
        assert_eq!(got, floats(&case["bins"]), "{binning:?}");
        assert_eq!(
            [f64::NEG_INFINITY, f64::INFINITY, f64::NAN].map(|x| binning.find(x)),
            [0, binning.bins + 1, binning.bins + 1]
        );
    }
}

#[test]
fn round_divisions_and_automatic_binning() {
    for case in answers("divisions.json").as_array().unwrap() {
        let (range, count) = (floats(&case["range"]), case["count"].as_u64().unwrap() as usize);
        let ticks = Divisions::within(range[0], range[1], count);
        assert_close(&[ticks.count as f64, ticks.first, ticks.last], &floats(&case["ticks"]), 1e-12, &case.to_string());
        let got = Binning::automatic(count, range[0], range[1], case["integer"] == true);
        assert_close(&[got.bins as f64, got.min, got.max], &floats(&case["binning"]), 1e-12, &case.to_string());
    }
}

#[test]
fn an_automatic_range_holds_its_values_at_any_scale() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let integers = random.bool();
        let mut number = || {
            let value = (random.f64() - 0.5) * 10f64.powi(random.i32(-30..30));
            if integers { value.round() } else { value }
        };
        let low = number();
        let high = low + number().abs();
        let binning = Binning::automatic(random.usize(1..200), low, high, integers);
        assert!(binning.bins > 0 && binning.contains(low) && binning.contains(high), "{low} {high} {binning:?}");
    }
}
