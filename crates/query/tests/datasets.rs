//! Chains, friends, lists of entries, graphical cuts, brushes, scans, and adding to a histogram.

mod common;

use common::{Bench, query};
use rootscope_fixtures::{block_on, open, read};
use rootscope_model::Drawable;
use rootscope_query::{Friend, Query, Scan, Split, brush_condition, lasso_condition};

fn chain(second: &str) -> Bench {
    let mut bench = Bench::new("first.root", "run");
    let member = bench.member("second.root", second);
    bench.dataset.members.push(member);
    bench
}

fn befriend(bench: &mut Bench, file: &str, tree: &str, index: Option<&[&str]>) {
    let members = vec![bench.member(file, tree)];
    let index = index.map(|keys| keys.iter().copied().map(String::from).collect());
    bench.dataset.friends.push(Friend { alias: "other".into(), members, index });
}

#[test]
fn a_chain_counts_on_and_weighs_each_tree_by_itself() {
    let bench = chain("run");
    let rows = bench.scan("x:Entry$:LocalEntry$:LocalEntries$:Entries$", "abs(x-199.5)<1").unwrap();
    assert_eq!(rows, ["199 199 199 200 300", "200 200 0 100 300"]);
    let histogram =
        bench.draw(&Query { first: 150, count: Some(70), ..query("x>>h(2,100,300)", "") }).unwrap().histogram;
    assert_eq!((histogram.sums, histogram.squares), (vec![0.0, 50.0, 40.0, 0.0], vec![0.0, 50.0, 80.0, 0.0]));
}

#[test]
fn a_file_that_does_not_fit_its_chain_is_named() {
    let bench = chain("other");
    let message = |expression| bench.draw(&query(expression, "")).unwrap_err().to_string();
    assert_eq!(message("n"), "second.root does not fit its chain: it has no branch n.");
    assert_eq!(
        message("pt"),
        "second.root does not fit its chain: its pt is a Float_t, where the first tree has a Float_t[]."
    );
    assert_eq!(bench.draw(&query("x", "")).unwrap().selected, 201);
}

#[test]
fn a_friend_by_entry_may_be_cut_into_other_files() {
    let mut bench = chain("run");
    befriend(&mut bench, "second.root", "long", None);
    assert_eq!(bench.draw(&query("pt", "other.pt==pt && other.x==Entry$")).unwrap().selected, 450);
    bench.dataset.friends.clear();
    befriend(&mut bench, "second.root", "run", None);
    assert_eq!(
        bench.draw(&query("other.x", "")).unwrap_err().to_string(),
        "The friend other has only 100 entries, and its tree has 300."
    );
}

#[test]
fn a_friend_by_index_has_values_only_where_its_keys_match() {
    let mut bench = chain("run");
    befriend(&mut bench, "first.root", "sparse", Some(&["run", "event"]));
    assert_eq!(
        bench.scan("other.x:Alt$(other.pt[1],-1)", "x>=201 && x<=204").unwrap(),
        [" -1", "1202 202.25", " -1", "1204 -1"]
    );
    assert_eq!(bench.draw(&query("other.pt", "other.pt==pt")).unwrap().selected, 150);
    // The friend that the tree was saved with has an index of its own.
    assert_eq!(Bench::new("first.root", "run").draw(&query("x", "stored.x==x+1000")).unwrap().selected, 100);
}

#[test]
fn lists_and_graphical_cuts_go_by_their_names() {
    let bench = Bench::new("first.root", "run");
    let selected = |cut| {
        bench.run(block_on(bench.session().select(&query("", cut), Split::At(vec![2, 195]))).unwrap()).unwrap().entries
    };
    assert_eq!(selected("few && !old"), [0, 1, 2, 191, 192, 193, 194, 195, 196]);
    assert_eq!(selected("!most"), [7]);
    assert_eq!(selected("wedge"), [17, 21, 25, 26, 29, 30]);
    assert_eq!(selected("pt>198.2"), [198, 199]);
}

#[test]
fn with_a_list_first_and_count_are_about_its_entries() {
    let mut bench = chain("run");
    bench.dataset.list =
        Some(block_on(bench.session().stored_list(0, "few")).unwrap().into_iter().chain([250, 299]).collect());
    let outcome = bench.draw(&Query { first: 2, count: Some(11), ..query("x>>h(3,0,300)", "") }).unwrap();
    assert_eq!(outcome.histogram.sums, [0.0, 1.0, 9.0, 2.0, 0.0]);
    assert_eq!(bench.scan("x", "x>198").unwrap(), ["199", "250", "299"]);
}

#[test]
fn aliases_nest_but_not_in_themselves() {
    let mut bench = Bench::new("first.root", "run");
    bench.dataset.aliases =
        [("a", "b*2"), ("b", "pt+1"), ("c", "d"), ("d", "c+1")].map(|(name, text)| (name.into(), text.into())).into();
    assert_eq!(bench.scan("a", "x==2").unwrap(), ["6", "6.5"]);
    assert!(bench.scan("c", "").unwrap_err().to_string().contains("defined by itself"));
    bench.dataset.aliases = (0..30)
        .map(|at| (format!("a{at}"), format!("a{0}+a{0}", at + 1)))
        .chain([("a30".into(), "1".into())])
        .collect();
    assert!(bench.scan("a0", "").unwrap_err().to_string().contains("too large"));
}

#[test]
fn rows_are_added_to_an_earlier_histogram() {
    let (bench, file) = (Bench::new("first.root", "run"), open("first.root"));
    let add = |earlier, text, cut| {
        bench
            .run(block_on(bench.session().draw(&query(text, cut), Some(earlier), Split::At(vec![60]))).unwrap())
            .unwrap()
            .plots
            .remove(0)
    };
    let Ok(Drawable::Histogram(stored)) = Drawable::from_root(read(&file, "edges").root(), file.schema()) else {
        panic!()
    };
    let sum = add((&*stored, false), "x>>+edges", "").histogram;
    assert_eq!((&sum.sums[..], sum.squares[1], sum.entries), (&[0.0, 12.0, 90.0, 50.0, 50.0][..], 14.0, 201.0));

    let first = bench.draw(&query("x>>h(10)", "x<40")).unwrap();
    let grown = add((&first.histogram, first.grows), "x>>+h", "x>=40");
    assert_eq!(
        (grown.selected, grown.histogram.sums[1..11].iter().sum::<f64>(), grown.histogram.statistics().mean(0)),
        (160, 200.0, 99.5)
    );
}

#[test]
fn a_brush_selects_elements_of_its_own_collection_and_entries_otherwise() {
    let bench = Bench::new("trees.root", "kinds");
    let plot = Drawable::Histogram(bench.draw(&query("pt", "")).unwrap().histogram.into());
    let brushes = vec![brush_condition(&plot, [Some([10.00001, 30.5]), None]).unwrap()];
    assert_eq!(brushes, ["pt>=10 && pt<30.5"]);
    for (expression, cut) in
        [("eta", "pt>=10 && pt<30.5"), ("x", "Sum$(pt>=10 && pt<30.5)>0"), ("mass", "Sum$(pt>=10 && pt<30.5)>0")]
    {
        assert_eq!(
            bench.draw(&Query { brushes: brushes.clone(), ..query(expression, "") }),
            bench.draw(&query(expression, cut))
        );
    }
}

#[test]
fn a_scatter_plot_keeps_its_rows_and_a_lasso_selects_them() {
    let bench = Bench::new("first.root", "run");
    let picture = bench.draw(&query("n:x", "x<4")).unwrap().picture.unwrap();
    let Drawable::Graph(graph) = &picture else { panic!() };
    assert_eq!(graph.points().collect::<Vec<_>>(), [[0.0; 2], [1.0; 2], [2.0; 2], [3.0; 2]]);
    let lasso = lasso_condition(&picture, &[[10.0, 0.5], [30.0, 0.5], [30.0, 2.5]]).unwrap();
    assert_eq!(bench.scan("x", &lasso), bench.scan("x", "wedge"));
    assert_eq!(bench.draw(&query("x", &lasso)).unwrap().histogram.title, "x {Inside$(x,n, ...)}");

    let Some(Drawable::Cloud(four)) = bench.draw(&query("x+3:x+2:x+1:x", "x==5")).unwrap().picture else { panic!() };
    assert_eq!((four.graph.point(0), four.colors[0]), ([6.0, 7.0, 8.0], 5.0));
    let parallel = |expression| bench.draw(&Query { option: "para".into(), ..query(expression, "x==5") });
    let Some(Drawable::Parallel(rows)) = parallel("x:x+1:x+2:x+3:x+4:2*x").unwrap().picture else { panic!() };
    assert_eq!(rows.columns.iter().map(|column| column.values[0]).collect::<Vec<_>>(), [5.0, 6.0, 7.0, 8.0, 9.0, 10.0]);
    assert_eq!(rows.columns[5].name, "2*x");
    assert!(parallel("x").unwrap_err().to_string().contains("two or more"));
    assert!(bench.draw(&query("n:x>>h", "")).unwrap().picture.is_none());
}

#[test]
fn a_scan_lays_out_instances_as_root_does() {
    let bench = Bench::new("trees.root", "kinds");
    let (n, pt, fixed) = ("Entry$", "Iteration$+0*pt", "Iteration$+0*fixed");
    let first = bench.scan("Entry$", "n==2").unwrap().remove(0);
    let rows = |cut: &str| bench.scan(&format!("{n}-{first}:{pt}:{fixed}"), &format!("Entry$=={first}{cut}")).unwrap();
    assert_eq!(rows(""), ["0 0 0", "0 1 1", "0  2"]);
    assert_eq!(rows(" && pt>-1"), ["0 0 0", "0 1 1"]);
}

#[test]
fn a_page_of_a_scan_reads_only_its_own_baskets() {
    let bench = Bench::new("long.root", "long");
    let page = block_on(bench.session().scan(&Scan {
        expression: "step".into(),
        first: 700_000,
        rows: 30,
        ..Scan::default()
    }))
    .unwrap();
    assert_eq!((page.rows.len(), &*page.rows[0].cells[0], page.next), (30, "700", Some(700_030)));
    assert!(bench.cache.bytes() < 700_000);
}

#[test]
fn text_in_csv_stays_text() {
    let scan = Scan {
        expression: "words:-Entry$".into(),
        cut: "Entry$==2".into(),
        rows: 9,
        csv: true,
        heading: true,
        ..Scan::default()
    };
    let page = block_on(Bench::new("objects.root", "split").session().scan(&scan)).unwrap();
    assert_eq!(page.csv, "entry,instance,words,'-Entry$\r\n2,0,a,-2\r\n2,1,\"'=b,\"\"c\"\"\",-2\r\n");
}
