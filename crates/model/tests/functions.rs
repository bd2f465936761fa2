//! Functions, splines and efficiencies, against ROOT's numbers.

use rootscope_fixtures::{answers, assert_close, floats, open, read};
use rootscope_model::Drawable;

fn drawable(name: Option<&str>) -> Drawable {
    let file = open("numbers.root");
    Drawable::from_root(read(&file, name.unwrap()).root(), file.schema()).unwrap()
}

#[test]
fn functions_have_roots_values() {
    let mut wrong = Vec::new();
    for want in answers("functions.json").as_array().unwrap() {
        let Drawable::Function(function) = drawable(want["name"].as_str()) else { panic!("{want}") };
        let got = function.values(&[&floats(&want["x"])]);
        // ROOT's Landau and Bessel functions are approximations that are good to seven digits, and its Voigt to four.
        let tolerance = if want["title"].to_string().contains("Voigt") { 1e-4 } else { 1e-6 };
        let is_close = |(got, want): (&f64, f64)| (got - want).abs() <= tolerance * want.abs() + 1e-14;
        if !got.iter().zip(floats(&want["y"])).all(is_close) {
            wrong.push(format!("{want}\n  {got:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn efficiencies_have_roots_intervals() {
    for want in answers("efficiencies.json").as_array().unwrap() {
        let Drawable::Graph(graph) = drawable(want["name"].as_str()) else { panic!("{want}") };
        let bars = graph.y_errors.as_ref().unwrap();
        for (got, part) in [(&graph.y, "y"), (&bars.low, "low"), (&bars.high, "high")] {
            assert_close(got, &floats(&want[part]), 1e-5, &format!("{} {part}", want["name"]));
        }
    }
}
