//! Queries, against TTree::Draw and against themselves.

mod common;

use std::rc::Rc;

use common::{Bench, all_of, query};
use rootscope_columns::{ChunkCache, Item, Tree};
use rootscope_fixtures::{altered_readings, answers, assert_close, bytes, open, source};
use rootscope_query::{Query, Run, Split};

#[test]
fn histograms_are_those_of_ttree_draw() {
    all_of(&answers("queries.json"), |want| {
        Bench::new(want["file"].as_str().unwrap(), want["tree"].as_str().unwrap()).check(want)
    });
}

#[test]
fn operators_bind_as_in_ttree_draw() {
    let bench = Bench::new("trees.root", "kinds");
    for case in answers("precedence.json").as_array().unwrap() {
        let expression = case[0].as_str().unwrap();
        let mean = bench.draw(&query(expression, "")).unwrap().histogram.statistics().mean(0);
        assert_close(&[mean, 1.0], &[case[1].as_f64().unwrap(), 1.0], 1e-10, expression);
    }
}

/// When one array has a single element and the other more, ROOT 6.40 reads past the end. These counts are uproot's.
#[test]
fn arrays_in_the_cut_and_the_expression_run_together() {
    let bench = Bench::new("trees.root", "kinds");
    let rows = |expression| bench.draw(&query(expression, "mass>3")).unwrap().selected;
    assert_eq!([rows("pt"), rows("pt+mass")], [185; 2]);
    assert_eq!(bench.draw(&query("pt+mass", "")).unwrap().selected, 281);
}

#[test]
fn baskets_without_tables_of_offsets() {
    let (compact, plain) = (Bench::new("trees.root", "compact"), Bench::new("trees.root", "embedded"));
    for name in ["pt", "pairs", "mass"] {
        let [got, want] = [&compact, &plain].map(|bench| bench.draw(&query(name, "x>0")).unwrap().histogram);
        // The compact tree has a weight of one half.
        assert_eq!(got.sums, want.sums.iter().map(|sum| sum / 2.0).collect::<Vec<_>>(), "{name}");
    }
}

#[test]
fn the_answer_does_not_depend_on_how_entries_are_split() {
    let mut random = fastrand::Rng::with_seed(5);
    let small = [
        ("pt", "x>0"),
        ("pairs+fixed", "y"),
        ("tracks.px:list", ""),
        ("Entry$", "pt[1]>3"),
        ("nested-Max$(pt)", "mass[n%2]>1"),
    ];
    for (file, tree, queries) in [
        ("trees.root", "kinds", &small[..]),
        ("long.root", "long", &[("late", ""), ("step", "")]),
        ("objects.root", "whole", &[("fHits.detector:words", "fNumber>9"), ("fCells", "")]),
        ("ntuples.root", "kinds", &[("late:points.x", "")]),
        ("first.root", "run", &[("stored.pt", "most")]),
    ] {
        let bench = Bench::new(file, tree);
        for (expression, cut) in queries {
            let draw = |cuts: &[u64], random: &mut fastrand::Rng| {
                let plan = bench.plan(&query(expression, cut), Split::At(cuts.into())).unwrap();
                bench.complete(plan, random.usize(1..9), random).unwrap().plots.remove(0)
            };
            let want = draw(&[], &mut random);
            for _ in 0..8 {
                let cuts: Vec<_> = (0..random.usize(..40)).map(|_| random.u64(..bench.dataset.entries())).collect();
                let got = draw(&cuts, &mut random);
                assert_eq!(
                    (got.selected, &got.histogram.axes, &got.picture),
                    (want.selected, &want.histogram.axes, &want.picture),
                    "{expression} {cuts:?}"
                );
                assert_close(&got.histogram.sums, &want.histogram.sums, 1e-12, expression);
            }
        }
    }
}

#[test]
fn tasks_cover_the_entries_once_for_any_number_of_workers() {
    let bench = Bench::new("long.root", "long");
    for (expression, workers) in
        ["late+step>>h(5,0,1)", "Entry$>>h(5,0,1)"].into_iter().flat_map(|text| [1, 2, 8].map(|n| (text, n)))
    {
        let plan =
            bench.plan(&Query { first: 1234, count: Some(1_200_000), ..query(expression, "") }, Split::Among(workers));
        let mut run = Run::new(plan.unwrap());
        let pieces: Vec<_> = std::iter::from_fn(|| run.next_task()).map(|task| task.entries()).collect();
        assert!(pieces.len() > 1 && pieces.iter().all(|piece| !piece.is_empty()), "{pieces:?}");
        assert_eq!(pieces.iter().try_fold(1234, |at, piece| (piece.start == at).then_some(piece.end)), Some(1_201_234));
    }
}

#[test]
fn values_that_are_not_finite_go_to_the_flow_bins() {
    let bench = Bench::new("trees.root", "kinds");
    let histogram = bench.draw(&query("TMath::Log(Entry$-2)", "")).unwrap().histogram;
    // Entries 0 and 1 give NaN, and entry 2 gives minus infinity.
    assert_eq!((histogram.sums[0], histogram.sums[101], histogram.entries), (1.0, 2.0, 300.0));
    let want = (1..=297).map(|n| f64::from(n).ln()).sum::<f64>() / 297.0;
    assert_close(&[histogram.statistics().mean(0)], &[want], 1e-12, "mean");
}

#[test]
fn refusals_name_their_cause() {
    let bench = Bench::new("trees.root", "kinds");
    for (expression, words) in [
        ("x+nope", "no branch called nope (at character 3"),
        ("y:x+ett", "no branch called ett; the nearest is eta (at character 5 of \"y:x+ett\")"),
        ("sqr(x)", "The function sqr is not supported; the nearest is"),
        ("collision", "it holds objects; name one of its members, such as collision.count"),
        ("fixed[3]", "index 3 is beyond its 3 elements"),
        ("x[0]", "not an array"),
        ("Sum$(x,y)", "takes one argument"),
        ("x>>h(0,0,1)", "does not describe a histogram"),
        ("x>>h(10,a,1)", "does not describe a histogram"),
        ("x>>h(10,0,1", "does not describe a histogram"),
        ("x>>h(1e9,0,1)", "at most 16777216 bins"),
        ("x:x:x:x:x", "at most four"),
    ] {
        let message = bench.draw(&query(expression, "")).unwrap_err().to_string();
        assert!(message.contains(words), "{expression}: {message}");
    }
}

#[test]
fn a_damaged_basket_fails_the_query_and_is_named() {
    let (mut random, intact) = (fastrand::Rng::with_seed(6), Bench::new("trees.root", "kinds"));
    let everything = query("pt+list+floats+deposits", "x>-100");
    let (want, raw) = (intact.draw(&everything).unwrap(), bytes("trees.root"));
    let (mut bench, mut failed) = (intact, 0);
    for _ in 0..400 {
        let mut altered = raw.clone();
        altered[random.usize(..raw.len() / 2)] ^= 1 << random.u8(..8);
        bench.read_from(Rc::new(altered));
        bench.cache = ChunkCache::new(0);
        match bench.draw(&everything) {
            Ok(got) => assert_eq!(got, want),
            Err(error) => {
                assert!(error.to_string().starts_with("Cannot read entries "), "{error}");
                failed += 1;
            }
        }
    }
    assert!(failed > 10, "{failed}");
}

#[test]
fn a_second_query_reads_nothing_and_the_cache_keeps_its_budget() {
    let mut bench = Bench::new("long.root", "long");
    let before = bench.draw(&query("step", "late>3")).unwrap();
    bench.read_from(Rc::new(Vec::new()));
    assert!(bench.draw(&query("step", "late>5")).unwrap().selected < before.selected);
    bench.cache.forget(0);
    assert_eq!(bench.cache.bytes(), 0);

    bench.read_from(source("long.root"));
    bench.cache = ChunkCache::new(2_000_000);
    assert_eq!(bench.draw(&query("step", "late>3")).unwrap(), before);
    assert!((1..=2_000_000).contains(&bench.cache.bytes()));
}

#[test]
fn altered_trees_give_an_answer_or_an_error() {
    let (file, mut bench, mut outcomes) = (open("trees.root"), Bench::new("trees.root", "kinds"), [0, 0]);
    for document in
        ["embedded", "compact"].into_iter().flat_map(|tree| altered_readings("trees.root", tree, 1).take(300)).flatten()
    {
        let Ok(tree) = Tree::new(document, file.schema()) else { continue };
        let tree = Rc::new(tree);
        (bench.dataset.members[0].entries, bench.cache) = (tree.entries, ChunkCache::new(1 << 20));
        bench.trees.borrow_mut().insert((0, "kinds".into()), tree.clone());
        for field in
            tree.fields().iter().filter(|field| field.shape.as_ref().is_ok_and(|shape| shape.item != Item::Object))
        {
            outcomes[usize::from(bench.draw(&query(&field.path, "pt[1]>0")).is_ok())] += 1;
        }
    }
    assert!(outcomes[0] > 20 && outcomes[1] > 1000, "{outcomes:?}");
}

#[test]
fn rows_are_kept_in_order_for_an_unbinned_fit() {
    let bench = Bench::new("fits.root", "rows");
    let rows = |expression, cut| bench.draw(&Query { rows: true, ..query(expression, cut) });
    let kept = rows("t:Entry$", "Entry$%500==1").unwrap().rows;
    assert_eq!((&kept[0][..], kept[1].len()), (&[1.0, 501.0, 1001.0][..], 3));
    assert!(rows("m", "2*(t>1)").unwrap_err().to_string().contains("no weights"));
}
