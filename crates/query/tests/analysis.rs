//! Analyses, against RDataFrame and against themselves.

mod common;

use common::{Bench, all_of};
use rootscope_fixtures::{answers, assert_close, block_on, floats};
use rootscope_query::{Analysis, AnalysisPlot, Answer, Error, Split, Step};

fn plot(expressions: &[&str], bins: &[f64]) -> AnalysisPlot {
    AnalysisPlot {
        expressions: expressions.iter().copied().map(String::from).collect(),
        bins: bins.into(),
        ..AnalysisPlot::default()
    }
}

/// A step with ` = ` in it is a definition.
fn analysis(steps: &[&str], plots: Vec<AnalysisPlot>) -> Analysis {
    let step = |text: &&str| {
        text.split_once(" = ")
            .map_or(Step::Filter((*text).into(), (*text).into()), |(name, text)| Step::Define(name.into(), text.into()))
    };
    Analysis { steps: steps.iter().map(step).collect(), plots, ..Analysis::default() }
}

fn run(bench: &Bench, analysis: &Analysis) -> Result<Answer, Error> {
    bench.run(block_on(bench.session().analyze(analysis, Split::Among(2)))?)
}

#[test]
fn values_are_those_of_rdataframe() {
    let bench = Bench::new("trees.root", "kinds");
    all_of(&answers("analyses.json"), |want| {
        let [filter, text] = ["filter", "expression"].map(|key| want[key].as_str().unwrap());
        let answer = run(&bench, &analysis(&[filter], vec![plot(&[text], &[1.0, -1e30, 1e30])]));
        let histogram = answer.unwrap_or_else(|error| panic!("{text}: {error}")).plots.remove(0).histogram;
        let (moments, sums) = (histogram.statistics(), floats(&want["sums"]));
        assert_eq!(histogram.entries, want["count"].as_f64().unwrap(), "{text}");
        assert_close(&[moments.first[0], moments.second[0].sqrt()], &[sums[0], sums[1].sqrt()], 2e-6, text);
    });
}

#[test]
fn many_plots_and_the_cut_flow_come_from_one_pass() {
    let plots = vec![
        AnalysisPlot { after: Some(0), edges: vec![vec![0.0, 10.0, 200.0]], ..plot(&["x"], &[]) },
        AnalysisPlot { weight: "n".into(), ..plot(&["late"], &[1.0, 0.0, 200.0]) },
        AnalysisPlot { profile: true, ..plot(&["n", "x"], &[2.0, 2.0, 4.0]) },
        plot(&["x"], &[]),
    ];
    let answer =
        run(&Bench::new("first.root", "run"), &analysis(&["x<100", "late = pt[pt>x]", "!late.empty()"], plots))
            .unwrap();
    assert_eq!(answer.cut_flow, [("x<100".into(), 200, 100), ("!late.empty()".into(), 100, 50)]);
    let values: Vec<_> = answer.plots.iter().map(|plot| plot.histogram.values()).collect();
    assert_eq!(values[..3], [vec![0.0, 10.0, 190.0, 0.0], vec![0.0, 200.0, 0.0], vec![0.0, 50.0, 51.0, 0.0]]);
    assert_eq!(values[3][1..129].iter().sum::<f64>(), 50.0);
}

#[test]
fn objects_strings_and_wide_integers() {
    let bench = Bench::new("objects.root", "split");
    for (filter, passed) in [
        ("name==\"odd\" && id>=9007199254740996", 11),
        ("Any(fHits.detector==\"endcap\")", 12),
        ("fShowers.size()==3 && fShowers[2].fP4.E()==22", 6),
        ("Sum(fShowers[fShowers.fP4.E()>20.5].fP4.E())==43", 6),
        ("fHits.size()>2 && fHits.cells[2].size()==2", 6),
    ] {
        assert_eq!(run(&bench, &analysis(&[filter], Vec::new())).unwrap().cut_flow[0].2, passed, "{filter}");
    }
}

#[test]
fn what_cpp_would_throw_for_or_leave_undefined_fails_with_its_entry() {
    let bench = Bench::new("first.root", "run");
    let message = |steps: &[&str], text| {
        run(&bench, &analysis(steps, vec![plot(&[text], &[1.0, 0.0, 1.0])])).err().map(|error| error.to_string())
    };
    for (steps, text, words) in [
        (&["n>0"][..], "pt[1]", "In entry 1, \"pt[1]\" asks for an element"),
        (&[], "Max(pt)", "In entry 0, \"Max(pt)\" asks for an element"),
        (&[], "pt+Take(pt,1,0.f)", "In entry 0, \"pt+Take(pt,1,0.f)\" combines arrays of different lengths"),
        (&["pt>1"], "x", "gives an array"),
        (&[], "Take(x,pt)", "Take does not take (a number, an array)"),
        (&[], "Summ(pt)", "the nearest is Sum"),
        (&[], "Map(pt,[](float x){return x;})", "not statements or lambdas"),
        (&[], "Combinations(Range(9999),5)", "makes more than 8388608 values"),
    ] {
        assert!(message(steps, text).unwrap().contains(words), "{:?}", message(steps, text));
    }
    assert_eq!(message(&["second = pt[1]", "n>1"], "second"), None);
}

#[test]
fn the_answer_does_not_depend_on_how_entries_are_split() {
    let (bench, mut random) = (Bench::new("trees.root", "kinds"), fastrand::Rng::with_seed(7));
    let steps = ["pairs = Combinations(pt,2)", "sums = Take(pt,pairs[0])+Take(pt,pairs[1])", "Any(sums>30)"];
    let analysis = analysis(&steps, vec![plot(&["sums"], &[]), plot(&["x", "mass"], &[3.0, 0.0, 3.0, 3.0, 0.0, 9.0])]);
    let summary = |answer: Answer| {
        (
            answer.cut_flow,
            answer.plots.into_iter().map(|plot| (plot.histogram.axes, plot.histogram.sums)).collect::<Vec<_>>(),
        )
    };
    let want = summary(run(&bench, &analysis).unwrap());
    for _ in 0..20 {
        let plan = block_on(
            bench.session().analyze(&analysis, Split::At((0..random.usize(..40)).map(|_| random.u64(..300)).collect())),
        );
        assert_eq!(summary(bench.complete(plan.unwrap(), random.usize(1..9), &mut random).unwrap()), want);
    }
}

/// Whatever the two languages make of it.
#[test]
fn any_expression_gives_an_answer_or_an_error() {
    let (benches, mut random, mut answered) = (
        [("trees.root", "kinds"), ("objects.root", "split")].map(|(file, tree)| Bench::new(file, tree)),
        fastrand::Rng::with_seed(11),
        0,
    );
    fn build(random: &mut fastrand::Rng, names: &str, depth: u32) -> String {
        let forms = "#+# #*# #&&# #==# #?#:# #[#] #[#] #[] -# #.size() #.back() #.Pt() #.at(#,#) Sum$(#) Alt$(#,#) MaxIf$(#,#) Length$(#) \
            Sum(#) Take(#,#) Take(#,#,#) Combinations(#,#) Concatenate(#,#) Drop(#,#) Sort(#) Reverse(#) Range(#) Max(#) strstr(#,#)";
        let choose = |random: &mut fastrand::Rng, words: &str| {
            random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap().to_owned()
        };
        let form = if depth == 0 || random.u8(..4) == 0 {
            choose(random, names)
        } else {
            format!("({})", choose(random, forms))
        };
        form.split('#').map(String::from).reduce(|text, rest| text + &build(random, names, depth - 1) + &rest).unwrap()
    }
    let names = [
        "0 1 2 x n m pt eta mass pairs nested u64 word hits hits.cells Iteration$",
        "0 1 \"a\" id name words fKind fCells fShowers fShowers.fP4 fGrid beam fShowers.fFlags",
    ];
    for round in 0..4000 {
        let (bench, [text, cut]) =
            (&benches[round % 2], [3, 1].map(|depth| build(&mut random, names[round % 2], depth)));
        let analysed = run(bench, &Analysis { count: Some(20), ..analysis(&[], vec![plot(&[&text], &[])]) });
        let drawn = bench.draw(&rootscope_query::Query { count: Some(20), ..common::query(&text, &cut) });
        let scanned = block_on(bench.session().scan(&rootscope_query::Scan {
            expression: text,
            cut,
            rows: 9,
            ..Default::default()
        }));
        answered += usize::from(analysed.is_ok()) + usize::from(drawn.is_ok()) + usize::from(scanned.is_ok());
    }
    assert!(answered > 1000, "{answered}");
}
