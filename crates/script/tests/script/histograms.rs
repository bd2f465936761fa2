//! What histograms and graphs refuse, and what they give the painter.

use rootscope_model::{Drawable, Layer};

use crate::common::Console;

/// The layers of the canvas after some input.
fn drawn(console: &mut Console, text: &str) -> Vec<Layer> {
    console.enter(&format!("{text} gPad->SaveAs(\"plot.png\");"));
    match console.desk.pictures.borrow_mut().pop() {
        Some((_, Drawable::Pad(canvas))) => canvas.layers.clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn bad_input_is_named() {
    let mut console = Console::new();
    console.enter("TH1F a(\"a\", \"\", 4, 0, 4), b(\"b\", \"\", 5, 0, 4); TH2F map(\"map\", \"\", 2, 0, 2, 2, 0, 2);");
    console.enter("double falling[] = {3, 2, 1}; TGraph g; TH2Poly poly; a.Fill(1);");
    for (text, cause) in [
        ("TH1F h(\"h\", \"\", 0, 0, 1);", "at least one bin"),
        ("TH1F h(\"h\", \"\", 2, falling);", "rise"),
        ("TH3F h(\"h\", \"\", 2000, 0, 1, 2000, 0, 1, 2000, 0, 1);", "at most"),
        ("a.Add(&b);", "different bins"),
        ("a.Rebin(9);", "groups of 9"),
        ("a.Scale(2, \"height\");", "\"height\""),
        ("a.GetMean(7);", "axis 7"),
        ("((TH1*)&map)->Fill(1.0);", "TH2F"),
        ("map.ProjectionX(\"p\", 0, -1, \"[none]\");", "no TCutG"),
        ("poly.GetSumOfWeights();", "TH2Poly"),
        ("b.DrawNormalized();", "empty"),
        ("g.SetPoint(-1, 0, 0);", "-1"),
        ("g.SetPoint(2000000000, 0, 0);", "too large"),
        ("g.GetX()[0] = 1;", "0"),
        ("TGraph read(\"none.txt\");", "no file"),
        ("TEfficiency share(a, *(TH1*)b.Rebin(5, \"one\"));", "different bins"),
    ] {
        let error = console.error(text);
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn statistics_follow_the_bins_once_one_is_set() {
    let text = "TH1D h(\"h\", \"\", 2, 0, 2); h.SetBinContent(1, 3); h.Fill(1.9); printf(\"%g\", h.GetMean());";
    assert_eq!(Console::new().enter(text), "0.75");
}

#[test]
fn a_graph_reads_the_lines_that_match_its_format() {
    let mut console = Console::new();
    console.open("table.csv", "time,name,value,error\n1,a,2.5,0.5\n\n2,b,1e1,1\n");
    let printed = console.enter("TGraphErrors g(\"table.csv\", \"%lg,%*s,%lg,%lg\"); g.Print();");
    assert_eq!(printed, "x[0]=1, y[0]=2.5, ex[0]=0, ey[0]=0.5\nx[1]=2, y[1]=10, ex[1]=0, ey[1]=1\n");
}

#[test]
fn only_chosen_ends_of_a_graph_are_fixed() {
    let mut console = Console::new();
    let mut framing = |text: &str| match &drawn(&mut console, text)[0].object {
        Drawable::Graph(graph) => graph.framing.clone(),
        other => panic!("{other:?}"),
    };
    let free = framing("TGraph g; g.GetXaxis()->SetTitle(\"t\"); g.AddPoint(1, 2); g.AddPoint(3, 5); g.Draw();");
    assert_eq!((&*free.axes[0].title, free.x_range, free.last_range), ("t", None, [None; 2]));
    let chosen = framing("g.GetXaxis()->SetLimits(0, 8); g.GetYaxis()->SetRangeUser(-1, 9);");
    assert_eq!((chosen.x_range, chosen.last_range), (Some([0.0, 8.0]), [Some(-1.0), Some(9.0)]));
}

#[test]
fn a_histogram_among_its_own_functions_is_drawn() {
    let text = "TH1F h(\"h\", \"\", 2, 0, 2); h.GetListOfFunctions()->Add(&h); h.Clone(); h.Draw();";
    assert!(matches!(drawn(&mut Console::new(), text)[0].object, Drawable::Histogram(_)));
}
