//! Fits against Minuit2's results.

mod common;

use common::{fit, problem, settings, stored};
use rootscope_fit::{Minimiser, Model, Outcome, Problem, Settings, fit_slices, model_of};
use rootscope_fixtures::{answers, assert_close, block_on, floats, open, read};
use rootscope_model::Drawable;
use serde_json::Value;

fn settings_of(case: &Value) -> Settings {
    let range = |ends: &Value| [0, 1].map(|end| floats(ends)[end]);
    Settings {
        range: case.get("range").map(|ends| Some(range(ends))).into_iter().collect(),
        fixed: case["fixed"].as_array().into_iter().flatten().map(Value::to_string).collect(),
        limits: case["limits"]
            .as_object()
            .into_iter()
            .flatten()
            .map(|(key, ends)| (key.clone(), range(ends)))
            .collect(),
        ..settings(case["option"].as_str().unwrap(), &floats(&case["start"]))
    }
}

fn differences(got: &Outcome, want: &Value) -> Vec<String> {
    let (mut found, errors) = (Vec::new(), &got.errors);
    let mut check = |what: String, got: f64, want: f64, slack: f64| {
        found.extend(((got - want).abs() > slack || got.is_nan()).then(|| format!("{what} is {got}, not {want}")));
    };
    check("converged".into(), got.converged.into(), 1.0, 0.0);
    for (a, value) in floats(&want["values"]).into_iter().enumerate() {
        check(format!("value {a}"), got.values[a], value, 0.02 * errors[a]);
        // Minuit's error of a parameter at its limit means nothing.
        for (b, entry) in want.get("covariance").map(|rows| floats(&rows[a])).into_iter().flatten().enumerate() {
            if !got.at_limit[a] && !got.at_limit[b] {
                check(format!("covariance {a} {b}"), got.covariance[a][b], entry, 0.03 * errors[a] * errors[b]);
            }
        }
        for (side, error) in want.get("minos").map(|rows| floats(&rows[a])).into_iter().flatten().enumerate() {
            check(
                format!("Minos error {a}"),
                got.minos.as_ref().map_or(f64::NAN, |all| all[a][side]),
                error,
                0.02 * error.abs(),
            );
        }
    }
    if want.get("covariance").is_some() {
        check("chi2".into(), got.chi2, want["chi2"].as_f64().unwrap(), 1e-3 * got.chi2);
        check("ndf".into(), got.ndf as f64, want["ndf"].as_f64().unwrap(), 0.0);
    }
    found
}

fn check_all(change: impl Fn(Settings) -> Option<Settings>) {
    let mut wrong = Vec::new();
    for case in answers("fits.json").as_array().unwrap() {
        let [object, model, option] = ["object", "model", "option"].map(|key| case[key].as_str().unwrap());
        let Some(settings) = change(settings_of(case)) else { continue };
        let found = fit(&stored(object), model, &settings)
            .map_or_else(|error| vec![error.to_string()], |got| differences(&got, case));
        wrong.extend((!found.is_empty()).then(|| format!("{object} {model} {option}: {}", found.join("; "))));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn results_are_minuits() {
    check_all(Some);
}

#[test]
fn starting_values_are_found() {
    check_all(|mut settings| {
        settings.start.retain(|(key, _)| settings.fixed.contains(key));
        Some(settings)
    });
}

#[test]
fn the_other_minimisers_agree() {
    for minimiser in [Minimiser::VariableMetric, Minimiser::Simplex] {
        check_all(|settings| (!settings.option.contains('I')).then_some(Settings { minimiser, ..settings }));
    }
}

#[test]
fn contours_scans_and_bands() {
    let (few, want) = (stored("few"), &answers("explorations.json")[0]);
    let mut problem = problem(&few, None, "gaus", &settings("LE", &[])).unwrap();
    let best = block_on(problem.solve()).unwrap();
    // ROOT's contour holds 68% of two parameters, which is a rise of 2.2957.
    let contour = block_on(problem.explore(&[0, 2], 2.2957f64.sqrt(), 600)).unwrap();
    for point in want["contour"].as_array().unwrap().iter().map(floats) {
        let gap = |[x, y]: &[f64; 2]| ((x - point[0]) / best.errors[0]).hypot((y - point[1]) / best.errors[2]);
        assert!(contour.iter().map(gap).any(|gap| gap < 0.02), "{point:?}");
    }
    let scan = block_on(problem.explore(&[2], 2.0, 201)).unwrap();
    for error in best.minos.as_ref().unwrap()[2] {
        let [_, rise] = scan[scan.partition_point(|[at, _]| *at < best.values[2] + error)];
        assert!((rise - 1.0).abs() < 0.06, "{rise}");
    }
    let [_, widths] = problem.band(&best, &[&floats(&want["band"][0])], 0.9).unwrap();
    assert_close(&widths, &floats(&want["band"][1]), 0.005, "band");
}

#[test]
fn a_stored_function_brings_its_values_its_range_and_what_is_fixed() {
    let (bell, Drawable::Function(function)) = (stored("bell"), stored("model")) else { panic!() };
    let model = (model_of(&function).unwrap(), Some(&*function));
    let got = block_on(Problem::new(&bell, None, model, &settings("R", &[]), &|| None).unwrap().solve()).unwrap();
    assert_eq!(got.names, ["centre", "height", "spread"]);
    assert_eq!(
        (got.converged, got.values[0], got.errors[0], got.ndf, got.range[0]),
        (true, 0.45, 0.0, 13, [-1.0, 2.0])
    );
}

#[test]
fn slices_are_those_of_fit_slices_y() {
    let file = open("operands.root");
    let Ok(Drawable::Histogram(map)) = Drawable::from_root(read(&file, "map").root(), file.schema()) else { panic!() };
    let mut map = (*map).clone();
    map.axes[0].range = Some(2..=7);
    let model = Model::new("gaus").unwrap();
    let (got, failed) = block_on(fit_slices(&map, 1, &model, &Settings::default(), 0.0, &|| None)).unwrap();
    assert_eq!((got.len(), failed), (4, 0));
    for (got, name) in got[1..].iter().zip(["slice means", "slice widths"]) {
        let all = answers("operations.json");
        let want = all.as_array().unwrap().iter().find(|answer| answer["name"] == name).unwrap();
        for (bin, (value, error)) in floats(&want["values"]).into_iter().zip(floats(&want["errors"])).enumerate() {
            assert!((got.values()[bin] - value).abs() <= 0.02 * error, "{name} {bin}: {:?}", got.values());
            assert!((got.errors()[bin] - error).abs() <= 0.03 * error, "{name} {bin}: {:?}", got.errors());
        }
    }
}
