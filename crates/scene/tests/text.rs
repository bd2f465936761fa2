//! Measuring and laying out text.

use rootscope_scene::{Anchor, Font, Label, Point, Scene, Text};

fn set(text: &str, anchor: Anchor, angle: f64) -> Vec<Text> {
    let mut scene = Scene::new(100.0, 100.0);
    Label::new(text, Font::default(), 30.0).place(&mut scene, Point::new(50.0, 50.0), anchor, angle, [0; 4]);
    scene.texts().cloned().collect()
}

fn words(text: &str) -> Vec<String> {
    set(text, Anchor::CENTER, 0.0).into_iter().map(|run| run.text).collect()
}

#[test]
fn fonts_have_the_widths_of_helvetica_times_and_courier() {
    let width = |code, text| Font::from_code(code).measure(text, 1000.0).width.round();
    assert_eq!(
        [width(42, "0"), width(42, "W"), width(62, "b"), width(132, "a"), width(82, "il")],
        [556.0, 944.0, 611.0, 444.0, 1200.0]
    );
    assert_eq!(
        [22, 52, 112].map(|code| Font::from_code(code).name()),
        ["serif-bold", "sans-italic", "mono-bold-italic"]
    );
}

#[test]
fn scripts_are_smaller_and_share_a_column() {
    let runs = set("p_{T}^{#mu} x", Anchor::baseline(0.0), 0.0);
    let [p, lower, upper, x] = &runs[..] else { panic!("{runs:?}") };
    assert_eq!((&*upper.text, lower.size, lower.origin.x), ("μ", 20.0, upper.origin.x));
    assert!(upper.origin.y < p.origin.y && p.origin.y < lower.origin.y && x.origin.x > lower.origin.x);
}

#[test]
fn what_is_not_tlatex_stays_as_it_is() {
    for text in ["Jet_pt {nJet>2}", "x^2", "#events", "p_{T", "#frac{1}", "a}"] {
        assert_eq!(words(text), [text]);
    }
    assert_eq!(words("#Delta#eta#times#infty"), ["Δη×∞"]);
    assert_eq!(words(&"x^{".repeat(10_000)).len(), 1);
}

#[test]
fn a_turned_label_ends_at_its_anchor() {
    let origin = set("00", Anchor::baseline(1.0), std::f64::consts::FRAC_PI_2)[0].origin;
    assert!((origin.x - 50.0).abs() < 1e-9 && (origin.y - (50.0 + 2.0 * 0.556 * 30.0)).abs() < 1e-9, "{origin:?}");
}

#[test]
fn any_text_has_a_finite_layout() {
    let mut random = fastrand::Rng::with_seed(9);
    let pieces = ["{", "}", "_{", "^{", "#", "#frac{", "#sqrt{", "#hat{", "}{", "#pi", "é", "x", "語"];
    for _ in 0..20_000 {
        let text: String = (0..random.usize(..10)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        assert!(set(&text, Anchor::CENTER, 1.0).iter().all(|run| (run.origin.x + run.origin.y).is_finite()), "{text}");
    }
}
