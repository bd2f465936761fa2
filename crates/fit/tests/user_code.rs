//! Fits of code and minima of functions, against formulas and known answers.

mod common;

use common::{fit, normal, settings};
use rootscope_fit::{Minimisation, Minimiser, Problem, Shape, Variable, cubic_spline, quintic_spline};
use rootscope_fixtures::block_on;
use rootscope_model::{Drawable, ErrorBars, Graph};

fn variables(starts: &[f64]) -> Vec<Variable> {
    let limits = [f64::NEG_INFINITY, f64::INFINITY];
    let variable = |(at, &value)| Variable { name: format!("v{at}"), value, step: 0.1, limits, fixed: false };
    starts.iter().enumerate().map(variable).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, slack: f64) {
    assert!((found - expected).abs() <= slack, "{found} is not {expected}");
}

#[test]
fn code_is_fitted_as_its_formula_is() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..24 {
        let (mean, width) = [(0.0, 1.0), (3096.9, 0.05), (2e-9, 1e-9), (-4e6, 1e6)][round % 4];
        let x: Vec<_> = (-30..=30).map(|at| mean + width * f64::from(at) / 6.0).collect();
        let y = x.iter().map(|x| 5.0 + 80.0 * (-0.5 * ((x - mean) / width).powi(2)).exp() + normal(&mut random));
        let y_errors = Some(ErrorBars { low: vec![1.0; 61], high: vec![1.0; 61], bends: Vec::new() });
        let graph = Drawable::Graph(Graph { y: y.collect(), x, y_errors, ..Graph::default() }.into());
        let (settings, is_coarse) = (settings("E", &[50.0, mean + 0.3 * width, 1.5 * width, 0.0]), round >= 16);
        let code = |columns: &[&[f64]], p: &[f64]| {
            let values = columns[0].iter().map(|x| p[0] * (-0.5 * ((x - p[1]) / p[2]).powi(2)).exp() + p[3]);
            values.map(|value| if is_coarse { (value as f32).into() } else { value }).collect()
        };
        let exact = fit(&graph, "gaus(0)+[3]", &settings).unwrap();
        let shape = Shape::of_code(exact.names.clone(), 1, &code);
        let found = block_on(Problem::new(&graph, None, (shape, None), &settings, &|| None).unwrap().solve()).unwrap();
        assert!(found.converged, "{round}: {found:?}");
        for at in 0..4 {
            let slack = exact.errors[at] * if is_coarse { 2e-2 } else { 3e-4 };
            assert_near(found.values[at], exact.values[at], slack);
            assert_near(found.errors[at], exact.errors[at], slack);
            assert_near(found.minos.as_ref().unwrap()[at][1], exact.minos.as_ref().unwrap()[at][1], slack);
        }
    }
}

#[test]
fn every_minimiser_follows_a_curved_valley() {
    let valley = |p: &[f64]| 100.0 * (p[1] - p[0] * p[0]).powi(2) + (1.0 - p[0]).powi(2);
    for first in [Minimiser::VariableMetric, Minimiser::GaussNewton, Minimiser::Simplex] {
        let start = variables(&[-1.2, 1.0]);
        let found = block_on(Minimisation::new(&valley, &start, 1.0, &|| None).unwrap().minimum(first, false)).unwrap();
        assert!(found.converged && found.minimum < 1e-7 && found.evaluations < 2000, "{found:?}");
        assert_near(found.errors[0], 1.0, 2e-3);
        assert_near(found.errors[1], 4.01f64.sqrt(), 4e-3);
    }
}

#[test]
fn quadratics_of_any_scale_have_their_known_errors() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..40 {
        let scales: Vec<_> = (0..4).map(|_| 10f64.powi(random.i32(-5..5))).collect();
        let offset = 10f64.powi(random.i32(-1..6));
        // Each variable is the one before it plus a unit normal, so their variances are 1, 2, 3 and 4.
        let walk = |p: &[f64]| {
            let at = |at: usize| p[at] / scales[at] - 3.0;
            offset + (at(0).powi(2) + (1..4).map(|next| (at(next) - at(next - 1)).powi(2)).sum::<f64>()) / 2.0
        };
        let mut start = variables(&scales.iter().map(|scale| scale * 20.0 * normal(&mut random)).collect::<Vec<_>>());
        start.iter_mut().zip(&scales).for_each(|(variable, scale)| variable.step = *scale);
        let task = Minimisation::new(&walk, &start, 0.5, &|| None).unwrap();
        let found = block_on(task.minimum(Minimiser::VariableMetric, false)).unwrap();
        assert!(found.converged, "{found:?}");
        for (at, [down, up]) in block_on(task.minos(&[0, 1, 2, 3])).unwrap().into_iter().enumerate() {
            assert_near(found.values[at] / scales[at], 3.0, 1e-3);
            for error in [found.errors[at], -down, up] {
                assert_near(error / scales[at], (at as f64 + 1.0).sqrt(), 2e-3);
            }
        }
    }
}

#[test]
fn limits_are_kept_and_what_is_no_minimum_is_told() {
    let solve = |function: &dyn Fn(&[f64]) -> f64, start: &[Variable]| {
        block_on(Minimisation::new(function, start, 1.0, &|| None)?.minimum(Minimiser::VariableMetric, false))
    };
    let mut start = variables(&[2.0, 2.0]);
    assert!(!solve(&|p| p[0] + p[1] * p[1], &start).unwrap().converged);
    assert!(solve(&|p| p[0] * p[0], &start).unwrap().notices[0].contains("does not determine v1"));
    assert!(!solve(&|p| (p[0] + p[1]).powi(2), &start).unwrap().converged);
    assert!(solve(&|_| f64::NAN, &start).unwrap_err().to_string().contains("starting values"));
    start[0].limits = [0.0, 5.0];
    let found = solve(&|p| p[0].sqrt().powi(2) + (p[1] - p[0] - 1.0).powi(2), &start).unwrap();
    assert!(found.converged && found.at_limit == [true, false] && found.values[0] == 0.0, "{found:?}");
    assert_near(found.values[1], 1.0, 1e-4);
}

#[test]
fn splines_reproduce_polynomials_of_their_degree() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..200 {
        let xs: Vec<_> = (0..random.u8(4..12)).map(|at| f64::from(at) / 4.0 + 0.2 * random.f64()).collect();
        for degree in [3, 5] {
            let factors: Vec<_> = (0..=degree).map(|_| normal(&mut random)).collect();
            let derivative = |order: usize, x: f64| -> f64 {
                let falling = |power: usize| (0..order).map(|step| (power - step) as f64).product::<f64>();
                (order..=degree).map(|power| factors[power] * falling(power) * x.powi((power - order) as i32)).sum()
            };
            let ys: Vec<_> = xs.iter().map(|&x| derivative(0, x)).collect();
            let mut given = |order, x| (degree == 5 || random.bool()).then(|| derivative(order, x));
            let ends = [xs[0], xs[xs.len() - 1]].map(|x| [given(1, x), given(2, x)]);
            for knot in if degree == 3 { cubic_spline(&xs, &ys, ends) } else { quintic_spline(&xs, &ys, ends) }.unwrap()
            {
                assert_near(knot.factors[1], derivative(1, knot.x), 1e-7);
                assert_near(knot.factors[degree], factors[degree], 1e-5);
            }
        }
    }
}
