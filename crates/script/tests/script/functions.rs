//! Functions, fits and networks: what they refuse, how they stop, and what they draw and write.

use crate::common::{Console, with_stack};

const DATA: &str = "TH1D h(\"h\", \"\", 20, -3, 3); h.FillRandom(\"gaus\", 1000); TNtuple t(\"t\", \"\", \"x:y:a:b\");
    for (int i = 0; i < 200; i++) { double x = gRandom->Rndm(), y = gRandom->Rndm(); t.Fill(x, y, x > y, x <= y); }";

fn with_data(work: impl FnOnce(&mut Console) + Send) {
    with_stack(|| {
        let mut console = Console::new();
        console.enter(DATA);
        work(&mut console);
    });
}

#[test]
fn what_is_wrong_is_named() {
    with_data(|console| {
        for (line, cause) in [
            ("TF1 f(\"f\", \"sin(x\");", "character"),
            ("TF1 f(\"f\", \"nowhere(x)\");", "nowhere"),
            ("TF1 f(\"f\", \"x*y\");", "needs a TF2"),
            ("h.Fit(\"missing\");", "no function named missing"),
            ("h.Fit(\"gaus\", \"U\");", "option U"),
            ("TF1 f(\"f\", [](double* x, double* p) { return p[7]; }, 0, 1, 2); h.Fit(&f);", "7"),
            ("TF1 f(\"f\", \"0\"); f.GetRandom();", "integral is 0"),
            ("TF2 f(\"f\", \"x*y\"); h.FillRandom(&f);", "needs a TF1"),
            ("TFormula f(\"plain\", \"x\"); gROOT->GetFunction(\"plain\")->GetRandom();", "no range"),
            ("h.Fit(\"gaus\", \"QN\")->Parameter(3);", "out of range"),
            ("TMinuit m; m.Migrad();", "no function"),
            ("TMinuit m; m.Command(\"TOPOFPAGE\");", "TOPOFPAGE"),
            ("ROOT::Math::Factory::CreateMinimizer(\"Genetic\");", "Genetic"),
            ("double x[] = {0, 2, 1}; TSpline3 s(\"\", x, x, 3);", "rises"),
            ("TMultiLayerPerceptron n(\"x:many:a\", &t);", "many"),
            ("TMultiLayerPerceptron n(\"x,z:2:a\", &t);", "z"),
            ("TMultiLayerPerceptron n(\"x:2:a\", &t); n.Train(1, \"quickly\");", "quickly"),
            ("TMultiLayerPerceptron n(\"x:2:a\"); n.Train(1);", "no tree"),
        ] {
            let error = console.error(&format!("{{ {line} }}"));
            assert!(error.contains(cause), "{line}: {error}");
        }
    });
}

#[test]
fn any_text_is_a_formula_or_an_error() {
    let pieces = [
        "x", "y", "[0]", "[a]", "[1..3]", "gaus", "pol2", "xygaus", "line", "own", "(", ")", ",", "+", "++", "*", "2",
        "1.", "[", "]", "::", "é", "NSUM", ";",
    ];
    with_data(|console| {
        console.enter("TF1 line(\"line\", \"[0]+[1]*x\"); double own(double x) { return x; }");
        console.enter("void attempt(const char* text) { TF2 f(\"f\", text); f.Eval(1, 2); f.GetExpFormula(\"P\"); }");
        let (mut random, mut sound) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..1500 {
            let text: String = (0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            sound += usize::from(console.try_enter(&format!("attempt(\"{text}\");")).is_ok());
        }
        assert!((50..1000).contains(&sound), "{sound}");
    });
}

#[test]
fn a_search_and_a_training_can_be_stopped() {
    with_data(|console| {
        console
            .enter("TMultiLayerPerceptron net(\"x,y:3:a\", &t); TMinuit m; m.DefineParameter(0, \"a\", 1, 1, 0, 0);");
        console.enter("m.SetFCN([](int&, double*, double& value, double*, int) { value = gRandom->Rndm(); });");
        for line in ["net.Train(10000000, \"\");", "m.Command(\"IMPROVE\");"] {
            console.desk.patience.set(Some(2));
            assert!(console.try_enter(line).unwrap_err().is_stop(), "{line}");
        }
    });
}

#[test]
fn an_exported_network_gives_the_same_outputs() {
    for (layout, kind) in [("@x,y:3:2:a", "kSigmoid"), ("x,y:3:a!", "kTanh"), ("x,@y:2:a,b!", "kGauss")] {
        with_data(|console| {
            console
                .enter(&format!("TMultiLayerPerceptron net(\"{layout}\", &t, \"Entry$%2\", \"\", TNeuron::{kind});"));
            console.enter("net.Train(3, \"\"); net.Export(\"Made\"); double in[] = {0.4, 0.45};");
            console.enter("#include \"Made.cxx\"");
            let printed = console.enter("printf(\"%d\", fabs(Made().Value(0, in) / net.Evaluate(0, in) - 1) < 1e-9);");
            assert_eq!(printed, "1", "{layout}");
        });
    }
}

#[test]
fn fits_and_learning_curves_are_drawn() {
    with_data(|console| {
        console.enter("TF1 f(\"f\", [](double* x, double* p) { return p[0]; }, -3, 3, 1); h.Fit(&f, \"Q\");");
        console.enter("gPad->SaveAs(\"fit.svg\"); TMultiLayerPerceptron net(\"x,y:3:a\", &t);");
        console.enter("net.Train(5, \"graph\"); gPad->SaveAs(\"curve.svg\");");
        let pictures: Vec<_> = console.desk.pictures.borrow().iter().map(|(_, own)| format!("{own:?}")).collect();
        assert!(pictures[0].contains("Samples") && pictures[1].contains("Training sample"));
    });
}
