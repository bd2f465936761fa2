//! What canvases show, what they save, and what their controls do.

use rootscope_fixtures::{block_on, open, read};
use rootscope_model::Drawable;
use rootscope_paint::{Viewport, paint};
use rootscope_save::{Shown, as_macro};
use rootscope_scene::{Item, Scene};
use rootscope_script::{Picture, Widget};

use crate::common::{Console, with_stack};

fn canvases(console: &mut Console) -> Vec<(String, Drawable)> {
    let canvas = |picture| if let Picture::Canvas { name, canvas, .. } = picture { Some((name, canvas)) } else { None };
    console.session.pictures().unwrap().into_iter().filter_map(canvas).collect()
}

fn scene(canvas: &Drawable) -> Scene {
    paint(canvas, "", &[], &[], Viewport { width: 1200.0, height: 700.0, density: 1.0 }).scene
}

fn texts(canvas: &Drawable) -> Vec<String> {
    scene(canvas).texts().map(|text| text.text.to_string()).collect()
}

fn last(console: &mut Console) -> Drawable {
    canvases(console).pop().unwrap().1
}

#[test]
fn a_pad_shows_its_objects_as_they_are_until_they_are_deleted() {
    let mut console = Console::new();
    console.enter(r#"auto text = new TText(0.5, 0.5, "before"); text->Draw(); text->SetTitle("after");"#);
    assert_eq!(texts(&last(&mut console)), ["after"]);
    console.enter("delete text;");
    assert_eq!(texts(&last(&mut console)), [""; 0]);
    console.enter("delete gPad;");
    assert!(canvases(&mut console).is_empty());
}

#[test]
fn a_canvas_that_was_a_variable_stays_if_it_was_updated() {
    let mut console = Console::new();
    console.enter(
        r#"void f(const char* name, bool show) { TCanvas c(name); TText t(0.5, 0.5, name); t.Draw(); if (show) c.Update(); }"#,
    );
    console.enter(r#"f("seen", true); f("unseen", false); f("seen", true);"#);
    let all = canvases(&mut console);
    assert_eq!(
        Vec::from_iter(all.iter().map(|(name, canvas)| (&**name, texts(canvas)))),
        [("seen", vec!["seen".to_string()])]
    );
}

#[test]
fn a_later_style_does_not_reach_a_canvas_that_has_been_left() {
    let mut console = Console::new();
    console.enter(r#"TH1F h("h", "Title", 2, 0, 1); new TCanvas("a"); h.Draw(); gPad->Update();"#);
    console.enter(r#"new TCanvas("b"); gStyle->SetOptTitle(0); h.Draw();"#);
    let has_title = canvases(&mut console).into_iter().map(|(_, canvas)| texts(&canvas).contains(&"Title".into()));
    assert_eq!(Vec::from_iter(has_title), [true, false]);
}

#[test]
fn a_function_spaces_the_ticks_of_an_axis() {
    let mut console = Console::new();
    console.enter(r#"new TF1("f", "x*x", 0, 4); (new TGaxis(0.1, 0.5, 0.9, 0.5, "f", 4))->Draw();"#);
    let scene = scene(&last(&mut console));
    let [zero, two, four] =
        ["0", "2", "4"].map(|label| scene.texts().find(|own| &*own.text == label).unwrap().origin.x);
    assert!(((two - zero) / (four - zero) - 0.25).abs() < 1e-3);
}

#[test]
fn a_command_in_a_pad_chooses_the_palette_of_what_follows() {
    let mut console = Console::new();
    console.enter(r#"int red = kRed; TH2F h("h", "", 1, 0, 1, 1, 0, 1); h.Fill(0.5, 0.5); h.Draw("axis");"#);
    console.enter(r#"TExec e("e", "gStyle->SetPalette(1, &red);"); e.Draw(); h.Draw("col same");"#);
    let is_red = |item: &Item| matches!(item, Item::Cells(cells) if cells.colors.contains(&[255, 0, 0, 255]));
    assert!(scene(&last(&mut console)).items.iter().any(is_red));
}

#[test]
fn saving_offers_each_page_in_a_format_that_can_be_written() {
    let mut console = Console::new();
    console.enter(r#"TCanvas c("c"); for (auto name : {"a.svg", ".png", "b.ps", "d.pdf[", "d.pdf", "d.pdf", "d.pdf]", "e.C"}) c.Print(name);"#);
    let names = Vec::from_iter(console.desk.pictures.take().into_iter().map(|own| own.0));
    assert_eq!(names, ["a.svg", "c.png", "b.eps", "d.pdf", "d_2.pdf"]);
    assert!(
        console.desk.warnings.take().contains("no writer of .ps") && console.desk.files.borrow().contains_key("e.C")
    );
    assert!(console.error(r#"c.SaveAs("a.doc");"#).contains("cannot be saved as .doc"));
}

#[test]
fn controls_run_their_lines() {
    let mut console = Console::new();
    console.enter(r#"auto bar = new TControlBar("vertical", "Bar"); bar->AddButton("Go", "puts(\"went\")", "Hint"); bar->Show();"#);
    console.enter(
        r#"auto s = new TSlider("s", "x", 0.1, 0, 0.9, 0.1); s->SetMethod("printf(\"%g\", s->GetMaximum());");"#,
    );
    let widgets = Vec::from_iter(console.session.controls().unwrap().into_iter().flat_map(|own| own.widgets));
    let [Widget::Button { id: button, .. }, Widget::Slider { id: slider, range: [0.0, 1.0], .. }] = widgets[..] else {
        panic!("{widgets:?}")
    };
    block_on(console.session.operate(button, None)).unwrap();
    assert!(console.desk.output.take().starts_with("went\n"));
    block_on(console.session.operate(slider, Some([0.25, 0.5]))).unwrap();
    assert_eq!(console.desk.output.take(), "0.5");
    console.enter("delete bar;");
    assert!(block_on(console.session.operate(button, None)).is_err());
}

#[test]
fn slips_are_named() {
    let mut console = Console::new();
    console.enter(r#"auto c = new TCanvas("c"); auto p = new TPad("p", "", 0, 0, 1, 1); p->Draw();"#);
    for (line, cause) in [
        (r#"new TPad("q", "", 0.5, 0, 0.2, 1);"#, "lower left"),
        (r#"new TCanvas("d", "", 1000000000, 5);"#, "pixels wide"),
        ("c->Divide(100000, 100000);", "at most"),
        ("c->Range(1, 0, 0, 1);", "must rise"),
        ("p->Add(c);", "within itself"),
        ("c->Add(nullptr);", "null"),
        ("gStyle->SetPalette(500);", "no palette 500"),
        (r#"gROOT->SetStyle("None");"#, "no style"),
        (r#"TColor::GetColor("red?");"#, "no colour"),
        ("TPolyLine().SetPoint(2000000000, 0, 0);", "too large"),
        (r#"TPie("p", "", 2).GetSlice(2);"#, "out of range"),
        (r#"TGaxis(0, 0, 1, 1, "none");"#, "no function"),
    ] {
        let error = console.error(line);
        assert!(error.contains(cause), "{line}: {error}");
    }
    console.enter("p->GetListOfPrimitives()->Add(c); c->Update();");
    assert!(with_stack(|| {
        let mut console = Console::new();
        console.enter("TCanvas* c = new TCanvas; c->GetListOfPrimitives()->Add(c);");
        console.session.pictures().is_err_and(|error| error.cause().contains("too many pads"))
    }));
}

/// Each way to the picture must give the same texts and as many items as the stored canvas.
fn assert_alike(name: &str, stored: &Drawable, again: &Drawable) {
    assert_eq!(texts(stored), texts(again), "{name}");
    assert_eq!(scene(stored).items.len(), scene(again).items.len(), "{name}");
}

fn sheets() -> Vec<(String, Drawable)> {
    let file = open("sheets.root");
    let top = block_on(file.directory("")).unwrap();
    let names = top.keys().iter().filter(|key| key.class_name == "TCanvas").map(|key| key.name.clone());
    names.map(|name| (name.clone(), Drawable::from_root(read(&file, &name).root(), file.schema()).unwrap())).collect()
}

#[test]
fn a_saved_macro_draws_its_canvas_again() {
    for (name, stored) in sheets() {
        let shown = Shown { object: stored.clone(), option: String::new(), edited: None, zooms: Vec::new() };
        let mut console = Console::new();
        let (text, notices) = as_macro("plot.C", &shown);
        console.open("plot.C", text);
        console.enter(".x plot.C");
        match &notices[..] {
            [] => assert_alike(&name, &stored, &last(&mut console)),
            _ => assert_eq!(notices, ["The macro leaves out the line through the quartiles."]),
        }
    }
}

#[test]
fn a_canvas_from_a_file_comes_alive() {
    for (name, stored) in sheets() {
        let mut console = Console::new();
        console.open("sheets.root", rootscope_fixtures::bytes("sheets.root"));
        console.enter(&format!(r#"TFile::Open("sheets.root")->Get("{name}")->Draw();"#));
        assert_alike(&name, &stored, &last(&mut console));
    }
}
