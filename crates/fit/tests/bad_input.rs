//! Fits that cannot be done, or cannot be trusted, say so.

mod common;

use common::{fit, graph, problem, settings, stored};
use rootscope_fit::{Extras, Settings};
use rootscope_fixtures::block_on;
use rootscope_model::Drawable;

#[test]
fn what_cannot_be_fitted_is_refused_with_its_cause() {
    let plain = || settings("", &[]);
    let ranged = |low, high| Settings { range: vec![Some([low, high])], ..plain() };
    for (object, model, settings, cause) in [
        ("bell", "gaus", ranged(20.0, 30.0), "from 20 to 30 is empty"),
        ("bell", "gaus", ranged(2.0, 1.0), "range is empty"),
        ("bell", "gaus", ranged(0.0, 0.4), "fewer points (2) than free parameters (3)"),
        ("bell", "[0]*log(x)", settings("", &[1.0]), "The model is NaN at x = -"),
        ("bell", "xygaus", plain(), "depends on y"),
        ("blob", "gaus", plain(), "has 2 axes"),
        ("bell", "gaus", settings("LZ", &[]), "option Z"),
        ("bell", "gaus", settings("", &[1.0; 4]), "no parameter 3"),
        ("bell", "gaus", settings("B", &[1.0]), "Mean needs a start"),
        ("bell", "gaus", settings("", &[f64::NAN]), "not a finite number"),
        ("bell", "gaus", Settings { fixed: vec!["Mean".into()], ..plain() }, "Mean is fixed, but has no value"),
        ("bell", "gaus", Settings { limits: vec![("2".into(), [3.0, 1.0])], ..plain() }, "lower limit of Sigma"),
        ("bell", "gaus", settings("ROB", &[]), "linear"),
        ("means", "pol1", settings("L", &[]), "profile"),
        ("bare", "pol1", settings("L", &[]), "for histograms"),
        ("model", "pol1", plain(), "Only histograms"),
    ] {
        let error = fit(&stored(object), model, &settings).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_doubtful_result_is_marked() {
    let said = |got: &rootscope_fit::Outcome, what: &str| got.notices.iter().any(|notice| notice.contains(what));
    let twice = fit(&stored("measured"), "[0]+[1]+[2]*x", &settings("", &[])).unwrap();
    assert!(!twice.converged && said(&twice, "not positive definite: the data does not determine p0, p1."));
    assert!(twice.errors[0].is_nan() && twice.errors[2] > 0.0);

    // The best exponential through a straight line lies at infinity.
    let endless =
        fit(&graph((0..9).map(f64::from).collect(), |x| 2.0 * x), "[0]*(1-exp(-[1]*x))", &settings("", &[5.0, 0.3]))
            .unwrap();
    assert!(!endless.converged || endless.chi2 < 1e-12, "{endless:?}");

    let held =
        fit(&stored("bell"), "gaus", &Settings { limits: vec![("Sigma".into(), [0.1, 0.8])], ..settings("E", &[]) })
            .unwrap();
    assert!(held.converged && held.at_limit == [false, false, true] && said(&held, "Sigma sits at its limit of 0.8"));
    assert_eq!(held.minos.unwrap()[2][1], 0.0);

    assert!(said(&fit(&stored("weights"), "gaus", &settings("L", &[])).unwrap(), "Use the option WL"));
    assert!(said(&fit(&stored("bare"), "[1]*x", &settings("", &[])).unwrap(), "p0 is not in the formula"));
    let holed = fit(&graph((0..9).map(f64::from).collect(), |x| (x - 2.0).sqrt()), "pol1", &settings("", &[])).unwrap();
    assert!(holed.ndf == 5 && said(&holed, "not finite: 2 of the points"));
}

#[test]
fn a_picture_replaces_or_adds_and_leaves_the_original() {
    let pictured = |object: &Drawable, option: &str| {
        let mut problem = problem(object, None, "gaus", &settings(option, &[])).unwrap();
        let outcome = block_on(problem.solve()).unwrap();
        problem.picture(&outcome, Extras::default()).unwrap()
    };
    let functions =
        |object: &Drawable| if let Drawable::Histogram(own) = object { own.attached.len() } else { panic!() };
    let once = pictured(&stored("bell"), "");
    assert_eq!(["", "+"].map(|option| functions(&pictured(&once, option))), [1, 2]);
    assert_eq!(pictured(&stored("bell"), "N"), stored("bell"));
}

#[test]
fn no_data_and_no_setting_panics_or_claims_too_much() {
    let mut random = fastrand::Rng::with_seed(4);
    let odd = [0.0, 0.0, 1.0, -1.0, 2.5, 7.0, 1e-200, 1e200, f64::NAN, f64::INFINITY];
    let models =
        ["gaus", "expo", "pol2", "[0]", "x", "landau", "[0]/(x-[1])", "[0]*(x>[1])", "sqrt([0]*x)", "gaus(0)+pol0(3)"];
    let mut converged = 0;
    for _ in 0..250 {
        let wild = random.f64() < 0.3;
        let number = |random: &mut fastrand::Rng| {
            if wild && random.bool() { odd[random.usize(..odd.len())] } else { random.u8(..9).into() }
        };
        let mut object = graph((0..random.usize(..12)).map(|_| number(&mut random)).collect(), |_| number(&mut random));
        if let (Drawable::Histogram(bell), true) = (stored("bell"), random.bool()) {
            let sums = bell.sums.iter().map(|_| number(&mut random)).collect();
            object = Drawable::Histogram(rootscope_model::Histogram { sums, ..(*bell).clone() }.into());
        }
        let option = ["", "L", "WL", "P", "E", "WW", "ROB", "LE"][random.usize(..8)];
        let start: Vec<_> = (0..random.usize(..2)).map(|_| number(&mut random)).collect();
        let Ok(mut problem) = problem(&object, None, models[random.usize(..models.len())], &settings(option, &start))
        else {
            continue;
        };
        let Ok(got) = block_on(problem.solve()) else { continue };
        problem.picture(&got, Extras { components: true, pulls: true, band: Some(0.9), preview: false }).unwrap();
        assert!(
            if got.converged { got.values.iter().all(|value| value.is_finite()) } else { !got.notices.is_empty() },
            "{got:?}"
        );
        converged += usize::from(got.converged);
    }
    assert!(converged > 30);
}
