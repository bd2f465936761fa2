//! Queries, against TTree::Draw and against themselves.

use std::rc::Rc;

use rootscope_columns::{ChunkCache, Tree};
use rootscope_fixtures::{altered_readings, answers, assert_close, block_on, bytes, floats, open, read, source};
use rootscope_io::Source;
use rootscope_query::{Error, Outcome, Plan, Query, Run};

struct Bench {
    tree: Tree,
    source: Rc<dyn Source>,
    cache: ChunkCache,
}

fn query(expression: &str, cut: &str) -> Query {
    Query { expression: expression.into(), cut: cut.into(), ..Query::default() }
}

impl Bench {
    fn new(name: &str, tree: &str) -> Self {
        let file = open(name);
        Self {
            tree: Tree::new(read(&file, tree), file.schema()).unwrap(),
            source: source(name),
            cache: ChunkCache::new(1 << 25),
        }
    }

    fn draw(&self, query: &Query) -> Result<Outcome, Error> {
        self.complete(Run::new(Plan::new(&self.tree, query)?, 2), 1, &mut fastrand::Rng::with_seed(0))
    }

    /// Keeps up to `workers` tasks outstanding, and finishes them in a random order.
    fn complete(&self, mut run: Run, workers: usize, random: &mut fastrand::Rng) -> Result<Outcome, Error> {
        let mut outstanding = Vec::new();
        loop {
            while outstanding.len() < workers
                && let Some(task) = run.next_task()
            {
                outstanding.push(task);
            }
            if outstanding.is_empty() {
                assert_eq!(run.progress().0, run.progress().1);
                return Ok(run.finish().expect("a run with nothing to do is finished"));
            }
            let task = outstanding.swap_remove(random.usize(..outstanding.len()));
            run.accept(block_on(task.execute(0, &*self.source, &self.cache))?);
        }
    }
}

#[test]
fn histograms_are_those_of_ttree_draw() {
    let mut failures = 0;
    for want in answers("queries.json").as_array().unwrap() {
        let text = |key: &str| want[key].as_str().unwrap();
        let what = format!("{} {{{}}} in {}", text("expression"), text("cut"), text("tree"));
        let (first, count) = (want["first"].as_u64().unwrap(), want["count"].as_u64());
        let check = || {
            let query = Query { first, count, ..query(text("expression"), text("cut")) };
            let drawn = Bench::new(text("file"), text("tree")).draw(&query);
            let Outcome { histogram, selected } = drawn.unwrap_or_else(|error| panic!("{what}: {error}"));
            assert_eq!(
                (selected, histogram.entries),
                (want["selected"].as_u64().unwrap(), want["entries"].as_f64().unwrap()),
                "{what}"
            );
            // With no rows, ROOT leaves the range empty.
            for (axis, want) in
                histogram.binned_axes().iter().zip(want["axes"].as_array().unwrap()).filter(|_| selected > 0)
            {
                assert_close(&[axis.bins() as f64, axis.binning.min, axis.binning.max], &floats(want), 1e-12, &what);
            }
            assert_close(&histogram.values(), &floats(&want["values"]), 1e-6, &what);
            if want["errors"].is_array() {
                assert_close(&histogram.errors(), &floats(&want["errors"]), 1e-6, &what);
            }
            let moments = histogram.statistics();
            let axes = 0..histogram.dimensions;
            let got: Vec<_> =
                axes.clone().map(|axis| moments.mean(axis)).chain(axes.map(|axis| moments.std_dev(axis))).collect();
            assert_close(&got, &[floats(&want["mean"]), floats(&want["stdDev"])].concat(), 1e-7, &what);
        };
        failures += usize::from(std::panic::catch_unwind(check).is_err());
    }
    assert_eq!(failures, 0);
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
    let small = [("pt", "x>0"), ("pairs+fixed", "y"), ("tracks.px:list", ""), ("Entry$", "pt[1]>3")];
    for (file, tree, queries) in
        [("trees.root", "kinds", &small[..]), ("long.root", "long", &[("late", ""), ("step", "")])]
    {
        let bench = Bench::new(file, tree);
        for (expression, cut) in queries {
            let plan = Plan::new(&bench.tree, &query(expression, cut)).unwrap();
            let want = bench.complete(Run::cut_at(plan.clone(), &[]), 1, &mut random).unwrap();
            for _ in 0..8 {
                let cuts: Vec<_> = (0..random.usize(..40)).map(|_| random.u64(..bench.tree.entries)).collect();
                let got = bench.complete(Run::cut_at(plan.clone(), &cuts), random.usize(1..9), &mut random).unwrap();
                assert_eq!(
                    (got.selected, &got.histogram.axes),
                    (want.selected, &want.histogram.axes),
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
        let plan = Plan::new(&bench.tree, &Query { first: 1234, count: Some(1_200_000), ..query(expression, "") });
        let mut run = Run::new(plan.unwrap(), workers);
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
        ("word", "Cannot use word: it holds text"),
        ("nested", "nested arrays"),
        ("collision", "split into other branches"),
        ("fixed[3]", "index 3 is beyond its 3 elements"),
        ("x[0]", "not an array"),
        ("Length$", "not supported"),
        ("x>>h(0,0,1)", "does not describe a histogram"),
        ("x>>h(10,a,1)", "does not describe a histogram"),
        ("x>>h(10,0,1", "does not describe a histogram"),
        ("x>>h(1e9,0,1)", "at most 16777216 bins"),
        ("x:x:x:x", "at most three"),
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
        (bench.source, bench.cache) = (Rc::new(altered), ChunkCache::new(0));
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
    let whole = std::mem::replace(&mut bench.source, Rc::new(Vec::new()));
    assert!(bench.draw(&query("step", "late>5")).unwrap().selected < before.selected);
    bench.cache.forget(0);
    assert_eq!(bench.cache.bytes(), 0);

    (bench.source, bench.cache) = (whole, ChunkCache::new(2_000_000));
    assert_eq!(bench.draw(&query("step", "late>3")).unwrap(), before);
    assert!((1..=2_000_000).contains(&bench.cache.bytes()));
}

#[test]
fn altered_trees_give_an_answer_or_an_error() {
    let (file, source, mut outcomes) = (open("trees.root"), source("trees.root"), [0, 0]);
    for document in
        ["embedded", "compact"].into_iter().flat_map(|tree| altered_readings("trees.root", tree, 1).take(300)).flatten()
    {
        let Ok(tree) = Tree::new(document, file.schema()) else { continue };
        let bench = Bench { tree, source: source.clone(), cache: ChunkCache::new(1 << 20) };
        for field in bench.tree.fields().iter().filter(|field| field.shape().is_ok()) {
            outcomes[usize::from(bench.draw(&query(&field.path, "pt[1]>0")).is_ok())] += 1;
        }
    }
    assert!(outcomes[0] > 20 && outcomes[1] > 1000, "{outcomes:?}");
}
