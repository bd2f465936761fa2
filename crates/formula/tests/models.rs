//! Models: their parameters and values against ROOT's, their derivatives against differences, and bad ones.

use rootscope_fixtures::{answers, floats};
use rootscope_formula::{Model, function_names};
use rootscope_math::{integral, lowest, roots};

fn model(text: &str) -> Model {
    let mut model = Model::new(text).unwrap_or_else(|error| panic!("{error}"));
    model.range = [0.0, 4.0];
    model
}

fn at(model: &Model, parameters: &[f64], free: &[usize], point: &[f64]) -> Vec<f64> {
    model.bind(parameters, free).evaluate(&point.chunks(1).collect::<Vec<_>>()).concat()
}

#[test]
fn names_and_values_are_roots() {
    let mut wrong = Vec::new();
    for want in answers("formulas.json").as_array().unwrap() {
        let model = model(want["text"].as_str().unwrap());
        assert_eq!(want["names"], serde_json::json!(model.names), "{}", model.text);
        // These are approximations in ROOT.
        let is_rough = ["andau", "Kolmogorov", "ChisquareQ", "StudentI"].iter().any(|name| model.text.contains(name));
        for (point, value) in want["points"].as_array().unwrap().iter().zip(floats(&want["values"])) {
            let got = at(&model, &floats(&want["parameters"]), &[], &floats(point))[0];
            let is_close =
                (got - value).abs() <= if is_rough { 3e-6 * value.abs() + 1e-15 } else { 1e-9 * value.abs() + 1e-300 };
            wrong.extend((!is_close).then(|| format!("{} at {point}: {got:e}, not {value:e}", model.text)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn derivatives_agree_with_differences() {
    let stored = answers("formulas.json");
    let with_parameters = stored.as_array().unwrap().iter().map(|want| want["text"].as_str().unwrap().to_owned());
    let unary = "exp exp2 expm1 log log10 log2 log1p sqrt cbrt abs sin cos tan asin acos atan sinh cosh tanh asinh atanh erf erfc TMath::Freq";
    let more =
        ["CONV(expo,gaus)", "CONV(landaun,gausn)", "acosh(2+[0])", "fmod(5*[0],[1])*min([0],x)", "TMath::Sign([0],-x)"];
    let mut random = fastrand::Rng::with_seed(1);
    for text in
        with_parameters.chain(unary.split(' ').map(|name| format!("{name}([0]*x/3)"))).chain(more.map(String::from))
    {
        let model = model(&text);
        let all: Vec<_> = (0..model.names.len()).collect();
        for _ in 0..4 {
            let mut parameters: Vec<_> = all.iter().map(|_| 0.3 + 0.6 * random.f64()).collect();
            parameters
                .iter_mut()
                .skip(4)
                .take(usize::from(text.starts_with("crystal")))
                .for_each(|power| *power += 2.0);
            let point = [2.0 * random.f64(), random.f64(), random.f64()];
            let exact = at(&model, &parameters, &all, &point);
            for &which in &all {
                let [below, above] = [-1e-6, 1e-6].map(|step| {
                    let mut moved = parameters.clone();
                    moved[which] += step;
                    at(&model, &moved, &[], &point)[0]
                });
                let (got, want) = (exact[1 + which], (above - below) / 2e-6);
                assert!(
                    (got - want).abs() <= 1e-6 * (want.abs() + exact[0].abs()) + 1e-12,
                    "{text} in {which}: {got} for {want}"
                );
            }
        }
    }
}

#[test]
fn a_convolution_of_gaussians_is_one() {
    let folded = model("CONV(gausn,gausn)");
    assert_eq!(folded.names, ["Constant", "Mean1", "Sigma1", "Mean2", "Sigma2"]);
    for x in [1.0, 2.05, 2.9] {
        let (got, want) = (
            at(&folded, &[7.0, 1.9, 0.3, 0.2, 0.4], &[], &[x])[0],
            at(&model("gausn"), &[7.0, 2.1, 0.5], &[], &[x])[0],
        );
        assert!((got / want - 1.0).abs() < 1e-6, "{got} for {want}");
    }
    assert!(!folded.bind(&[7.0, 1.9, 0.3, 0.2, 0.4], &[]).is_rough());
    assert!(folded.bind(&[7.0, 1.9, 0.3, 0.2, 0.0004], &[]).is_rough());
}

#[test]
fn the_terms_of_a_sum_are_its_components() {
    let parts = model("gaus(0) - (x+1)*[3] + exp(-x)").components(&[2.0, 1.0, 1.0, 3.0], &[&[1.0]]);
    let want = [("gaus(0)", 2.0), ("(x+1)*[3]", -6.0), ("exp(-x)", (-1f64).exp())];
    assert_eq!(parts, want.map(|(text, value)| (text.to_owned(), vec![value])));
    assert!(model("gaus+expo").notices()[0].contains("expo(3)"));
    assert!(model("pol2(0)+[3]*exp(x*[4])").is_linear(&[0, 1, 2, 3]) && !model("[0]*[1]").is_linear(&[0, 1]));
}

#[test]
fn bad_models_are_refused_where_they_are_wrong() {
    for (text, cause, place) in [
        ("gaus+mu*x", "write [mu]", "mu"),
        ("1++[0]*x", "parameters of its own", "[0]*x"),
        ("x++foo(x)", "foo is not supported", "foo"),
        ("gaus(x,1,2)", "all 3 parameters", "gaus"),
        ("2*NSUM(gaus,expo)", "whole formula", "NSUM"),
        ("NSUM(gaus,x*)", "value is missing", ""),
        ("CONV(gaus)", "two functions", "CONV(gaus)"),
        ("[99999999999]", "at most 500", "[99999999999]"),
        ("[0..2]+1", "run of parameters", "+"),
    ] {
        let error = Model::new(text).unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
        assert_eq!(&text[error.characters], place);
    }
}

#[test]
fn no_text_and_no_argument_panics() {
    let mut random = fastrand::Rng::with_seed(2);
    let words: Vec<_> =
        "gaus pol2 xygaus expo cheb1 NSUM( CONV( ( ) ) , , + ++ * / ^ ? : - x y [0] [a] [1..3] [ ] 0 3 é sin"
            .split(' ')
            .collect();
    let texts =
        (0..30_000).map(|_| (0..random.usize(1..8)).map(|_| words[random.usize(..words.len())]).collect::<String>());
    let mut sound = 0;
    for mut model in texts.filter_map(|text| Model::new(&text).ok()) {
        model.range = [0.0, 1.0];
        let all: Vec<_> = (0..model.names.len()).collect();
        assert_eq!(at(&model, &vec![0.5; all.len()], &all, &[0.3, 0.2]).len(), 1 + all.len());
        sound += 1;
    }
    assert!(sound > 500);
    let odd =
        [0.0, -0.0, 1.0, -1.0, 0.5, 2.0, -2.5, 37.0, 999.0, 4999.0, 1e-300, 1e-90, 1e9, 1e300, f64::INFINITY, f64::NAN];
    for name in function_names() {
        let call = |count| {
            Model::new(&format!("{name}({})", (0..count).map(|at| format!("[{at}]")).collect::<Vec<_>>().join(",")))
        };
        for model in (0..5).filter_map(|count| call(count).ok()).take(1) {
            for _ in 0..if name.contains("quantile") { 12 } else { 150 } {
                let arguments: Vec<_> = model.names.iter().map(|_| odd[random.usize(..odd.len())]).collect();
                assert_eq!(at(&model, &arguments, &[], &[0.0]).len(), 1);
            }
        }
    }
}

#[test]
fn calculus_is_roots() {
    for case in answers("calculus.json").as_array().unwrap() {
        let (text, parameters) = (case["text"].as_str().unwrap(), floats(&case["parameters"]));
        let model = model(text);
        let mut bound = model.bind(&parameters, &[]);
        let check = |got: f64, want: f64, slack: f64| assert!((got - want).abs() < slack, "{text}: {got}, not {want}");
        let area = integral(&mut |xs| bound.values(&[xs]), [-1.0, 2.0]).unwrap();
        // ROOT's Landau density is itself good to about seven digits.
        check(area, case["integral"].as_f64().unwrap(), if text == "landau" { 1e-7 } else { 1e-9 });
        for (order, want) in (1..).zip(floats(&case["derivatives"])) {
            check(model.derivative(&parameters, 0.7, order), want, 1e-5 * want.abs());
        }
        for (sign, want) in [(1.0, floats(&case["minimum"])), (-1.0, floats(&case["maximum"]))] {
            let mut signed = |xs: &[f64]| bound.values(&[xs]).iter().map(|y| sign * y).collect();
            let [x, y] = lowest(&mut signed, [-1.0, 2.0]).unwrap();
            check(x, want[0], 1e-6);
            check(sign * y, want[1], 1e-6);
        }
        let crossings = roots(&mut |xs| bound.values(&[xs]).iter().map(|y| y - 0.2).collect(), [-1.0, 2.0]);
        assert!(crossings.iter().any(|x| (x - case["root"].as_f64().unwrap()).abs() < 1e-8), "{text}: {crossings:?}");
    }
}
