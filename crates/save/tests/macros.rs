//! Plots as macros. The interpreter's tests run them.

mod common;

use common::Files;
use rootscope_engine::Packed;
use rootscope_model::{Binning, Body, Drawable, Function, Histogram};
use rootscope_paint::Zoom;
use rootscope_save::{Format, Item, Saving, Shown, as_macro};

fn shown(object: Drawable, option: &str) -> Shown {
    Shown { object, option: option.into(), edited: None, zooms: Vec::new() }
}

fn histogram(title: &str) -> Drawable {
    Drawable::Histogram(Histogram::new("h", title, &[Binning { bins: 10, min: 0.0, max: 5.0 }]).into())
}

#[test]
fn a_macro_has_the_name_of_its_file_and_the_option_and_zoom_of_its_plot() {
    let zooms = vec![Zoom { x: Some([1.0, 3.0]), ..Zoom::default() }];
    let item = Item::Shown(Packed(Shown { zooms, ..shown(histogram("Counts"), "e1 logy") }.into()), None);
    let saving = Saving { format: Format::Macro, name: "plot.C".into(), ..Saving::default() };
    let saved = Files(Vec::new()).try_with(vec![("c", item)], saving.clone()).unwrap();
    let text = String::from_utf8(saved.bytes).unwrap();
    for wanted in ["void plot()", "SetRange(3, 6)", "SetLogy(1)", "Draw(\"e1\")"] {
        assert!(text.contains(wanted), "{wanted} is not in {text}");
    }
    assert!(Files(Vec::new()).try_with(Vec::new(), saving).is_err_and(|cause| cause.contains("one plot")));
}

#[test]
fn a_file_whose_name_is_no_identifier_holds_an_unnamed_macro() {
    assert!(!as_macro("my plot-2.C", &shown(histogram(""), "")).0.contains("void"));
}

#[test]
fn text_from_a_file_never_becomes_code() {
    let (text, _) = as_macro("a.C", &shown(histogram("\"); puts(\"x"), ""));
    assert!(text.contains(r##""\")#; puts(\"x""##), "{text}");
    let function = Function::new("f", vec![([0.0, 1.0], 4)], Body::Formula("puts(x)".into(), 1.0));
    let (text, _) = as_macro("a.C", &shown(Drawable::Function(function.into()), ""));
    assert!(!text.contains("puts"), "{text}");
}

#[test]
fn what_is_left_out_is_named() {
    let (_, notices) = as_macro("a.C", &shown(Drawable::Unpainted("TEveTrack".into()), ""));
    assert_eq!(notices, ["The macro leaves out TEveTrack."]);
}
