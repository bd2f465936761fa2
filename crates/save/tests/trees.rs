//! Copies and skims of trees.

mod common;

use arrow_array::cast::AsArray;
use arrow_array::types::{Float32Type, Int64Type};
use common::{Files, keys};
use rootscope_fixtures::{open, read};
use rootscope_query::{Dataset, Extraction, Step};
use rootscope_save::{Format, Item, Saving};

fn define(name: &str, text: &str) -> Step {
    Step::Define(name.into(), text.into())
}

fn columns(names: &str) -> Vec<String> {
    names.split(' ').map(String::from).collect()
}

#[test]
fn every_kind_of_branch_keeps_its_values_in_a_copy_and_in_a_skim() {
    let mut random = fastrand::Rng::with_seed(2);
    for name in ["trees.root", "objects.root", "classes.root"] {
        let files = Files::of(&[name]);
        for key in
            keys(&open(name), "").iter().filter(|key| ["TTree", "TNtuple", "TNtupleD"].contains(&&*key.class_name))
        {
            let whole = files.chain(&key.name);
            let some = Vec::from_iter((0..whole.entries().min(3000)).filter(|_| random.bool()));
            // This tree does not say where its entries start, so its skim goes by values.
            let skimmed =
                if key.name == "compact" { columns("x pt pairs floats word") } else { files.branches(&key.name) };
            let extraction = Extraction { columns: skimmed.clone(), ..Extraction::default() };
            let skim = Item::Tree(Dataset { list: Some(some.clone()), ..whole }, extraction);
            let items = vec![("a longer name", Item::Stored(0, key.name.clone())), ("dir/t", skim)];
            let saved = files
                .try_with(items, Saving { compression: Some("zstd".into()), ..Saving::default() })
                .unwrap_or_else(|error| panic!("{}: {error}", key.name));
            for branch in files.branches(&key.name) {
                // NaN is not equal to itself, but is written the same.
                let values = |files: &Files, path: &str, list| format!("{:?}", files.values(path, &branch, list));
                assert!(
                    values(&saved.files(), "a longer name", None) == values(&files, &key.name, None),
                    "{}: {branch}",
                    key.name
                );
                if key.name == "compact" && skimmed.contains(&branch) {
                    let numbers =
                        |values: Result<rootscope_query::Values, _>| values.unwrap().columns[0].1.values.clone();
                    assert_eq!(
                        numbers(saved.files().values("dir/t", &branch, None)),
                        numbers(files.values(&key.name, &branch, Some(&some)))
                    );
                }
                if key.name == "compact" {
                    continue;
                }
                let (got, want) =
                    (saved.files().values("dir/t", &branch, None), files.values(&key.name, &branch, Some(&some)));
                assert!(format!("{got:?}") == format!("{want:?}"), "skim of {}: {branch}", key.name);
            }
        }
    }
}

#[test]
fn a_skim_of_a_chain_has_its_cut_its_counters_and_its_new_columns() {
    let files = Files::of(&["run0.root", "run1.root"]);
    let steps = vec![
        define("high", "pt[pt>x]"),
        define("id", "9007199254740993+event"),
        define("is", "n>1"),
        Step::Filter(String::new(), "x<103".into()),
    ];
    let extraction =
        Extraction { cut: "pt>0".into(), steps, columns: columns("p? high id is"), ..Extraction::default() };
    let saved = files.save(vec![("t", Item::Tree(files.chain("inner/run"), extraction))]);
    assert_eq!(saved.files().branches("t"), ["n", "pt", "high", "id", "is"]);
    assert_eq!(saved.numbers("t", "pt"), [1.0, 2.0, 2.25, 101.0, 102.0, 102.25]);
    assert_eq!((saved.numbers("t", "high"), saved.numbers("t", "is")), (vec![2.25, 102.25], vec![0.0, 1.0, 0.0, 1.0]));
    let ids = saved.files().values("t", "id", None).unwrap().columns.remove(0).1.values;
    assert_eq!(ids, rootscope_io::Numbers::I64([1, 2, 1, 2].map(|event| 9_007_199_254_740_993 + event).into()));

    let nothing = Extraction { cut: "x<0".into(), steps: vec![define("y", "2*x")], ..Extraction::default() };
    let empty = files.save(vec![("t", Item::Tree(files.chain("inner/run"), nothing))]);
    assert_eq!((empty.files().chain("t").entries(), empty.files().branches("t").len()), (0, 6));
    let seeks = read(&empty.file(), "t").root().get("fBranches").items().next().unwrap().get("fBasketSeek").floats();
    assert_eq!(seeks, [0.0; 10]);
    let refusal = |extraction| files.refusal(vec![("t", Item::Tree(files.chain("inner/run"), extraction))]);
    assert!(
        refusal(Extraction { columns: columns("Jet_*"), ..Extraction::default() }).contains("No branch matches Jet_*")
    );
    assert!(refusal(Extraction { steps: vec![define("y", "pt[2]")], ..Extraction::default() }).contains("In entry 0"));
}

#[test]
fn an_rntuple_becomes_a_tree_of_its_columns() {
    let saved = Files::of(&["plain-ntuple.root"]).save(vec![("", Item::Stored(0, String::new()))]);
    assert!(saved.notices.contains("The RNTuple plain has become a TTree"), "{}", saved.notices);
    assert_eq!(
        (saved.numbers("plain", "x"), saved.numbers("plain", "v")),
        (vec![0.0, 0.5, 1.0, 1.5, 2.0, 2.5], vec![1.0, 2.0, 2.0, 4.0, 5.0, 5.0])
    );
    assert_eq!((saved.numbers("plain", "o"), saved.numbers("plain", "s").len()), (vec![1.0, 3.0, 5.0], 15));
    let large = Files::of(&["ntuples.root"]).save(vec![("t", Item::Stored(0, "large".into()))]);
    assert_eq!(read(&large.file(), "t").root().get("fEntries").int(), Some(1_200_000));
}

#[test]
fn arrow_has_the_columns_with_their_nesting() {
    let files = Files::of(&["run0.root", "run1.root"]);
    let extraction = Extraction {
        cut: "x<103".into(),
        steps: vec![define("twice", "2*event")],
        columns: columns("pt twice"),
        ..Extraction::default()
    };
    let saved = files.try_with(
        vec![("t", Item::Tree(files.chain("inner/run"), extraction))],
        Saving { format: Format::Arrow, ..Saving::default() },
    );
    let batches = Vec::from_iter(
        arrow_ipc::reader::FileReader::try_new(std::io::Cursor::new(saved.unwrap().bytes), None)
            .unwrap()
            .map(Result::unwrap),
    );
    let pt = batches[1]["pt"].as_list::<i32>();
    assert_eq!(
        (pt.value_offsets(), &pt.values().as_primitive::<Float32Type>().values()[..]),
        (&[0, 0, 1, 3][..], &[101.0, 102.0, 102.25][..])
    );
    assert_eq!((batches.len(), &batches[0]["twice"].as_primitive::<Int64Type>().values()[..]), (2, &[0, 2, 4][..]));
}
