//! Measuring and laying out text.

use rootscope_scene::{Anchor, Font, Item, Label, Notation, Point, Scene, Text};

fn scene(text: &str, align: i32, angle: f64) -> Scene {
    let (mut scene, color) = (Scene::new(100.0, 100.0), |number: Option<i32>| [number.unwrap_or(0) as u8; 4]);
    let label = Label::new(text, Notation::Latex, 42, 30.0);
    label.place(&mut scene, Point::new(50.0, 50.0), Anchor::from_code(align), angle, &color);
    scene
}

fn runs<const N: usize>(text: &str) -> [Text; N] {
    scene(text, 11, 0.0).texts().cloned().collect::<Vec<_>>().try_into().unwrap()
}

fn letters(text: &str) -> String {
    scene(text, 22, 0.0).texts().map(|run| &*run.text).collect()
}

fn find<'a>(runs: &'a [Text], text: &str) -> &'a Text {
    runs.iter().find(|run| run.text == text).unwrap_or_else(|| panic!("{runs:?}"))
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
    let all = runs::<4>("p_{T}^{#mu}x");
    let [p, lower, upper, x] = ["p", "T", "μ", "x"].map(|text| find(&all, text));
    assert!((lower.size / p.size - 2.0 / 3.0).abs() < 0.04 && (lower.origin.x - upper.origin.x).abs() < 1.0);
    assert!(upper.origin.y < p.origin.y && p.origin.y < lower.origin.y && x.origin.x > lower.origin.x);
}

#[test]
fn a_fraction_has_its_line_between_its_parts_in_both_notations() {
    for text in ["#frac{1}{W}", r"\frac{1}{W}"] {
        let (all, scene) = (runs::<2>(text), scene(text, 11, 0.0));
        let [above, below] = ["1", "W"].map(|text| find(&all, text).origin);
        let line = scene
            .items
            .iter()
            .find_map(|item| if let Item::Shape(shape) = item { shape.path.points().next() } else { None });
        assert!(above.y < line.unwrap().y && line.unwrap().y < below.y && above.x > below.x, "{text}");
    }
}

#[test]
fn commands_change_only_their_argument() {
    let [plain, red, bold, large, lowered, last] = runs("a#color[2]{b}#font[62]{c}#scale[2]{d}#lower[0.5]{e}f");
    assert_eq!([plain.color[0], red.color[0], last.color[0]], [0, 2, 0]);
    assert_eq!([bold.font.name(), last.font.name()], ["sans-bold", "sans"]);
    assert!((large.size / last.size - 2.0).abs() < 0.05);
    assert!(lowered.origin.y > 55.0 && last.origin.y == 50.0);
}

#[test]
fn symbols_have_their_characters() {
    assert_eq!(letters("#Delta#eta#times#infty"), "Δη×∞");
    assert_eq!(letters("{}^{7}Li {x}"), "7Li {x}");
    assert_eq!(letters(r"\alpha \leq \mathbb{R}"), "α≤ℝ");
}

#[test]
fn broken_text_stays_as_it_is() {
    for text in ["x^2", "#events", "p_{T", "#frac{1}", "a}", r"\frac{1}", r"C:\temp", r"\left( x"] {
        assert_eq!(letters(text), text);
    }
    for opening in ["x^{", r"\sqrt{", "#hat{"] {
        assert_eq!(scene(&opening.repeat(1000), 11, 0.0).items.len(), 1);
    }
}

#[test]
fn a_turned_label_ends_at_its_anchor() {
    let scene = scene("00", 31, std::f64::consts::FRAC_PI_2);
    let Text { origin, size, stretch, .. } = scene.texts().next().unwrap();
    assert!(
        (origin.x - 50.0).abs() < 1e-9 && (origin.y - (50.0 + 2.0 * 0.556 * size * stretch)).abs() < 1.5,
        "{origin:?}"
    );
}

#[test]
fn any_text_has_a_finite_layout() {
    let mut random = fastrand::Rng::with_seed(9);
    let pieces = r"{ } } _{ ^{ # #frac{ #sqrt{ #sqrt[ ]{ #hat{ }{ #pi é x 語 #scale[1e308]{ #scale[0]{ #kern[nan]{ #lower[-9]{ #(){
        #left( #right) #sum #font[0]{ #splitline{ \ \frac \sqrt \left( \right. \sum \limits ^ _ \mathbf \over \hat \big";
    let pieces: Vec<_> = pieces.split_whitespace().collect();
    for _ in 0..50_000 {
        let text: String = (0..random.usize(..8)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        assert!(
            scene(&text, 22, 1.0).texts().all(|run| (run.origin.x + run.origin.y + run.size).is_finite()),
            "{text}"
        );
    }
}
