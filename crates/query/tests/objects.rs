//! Queries into objects, split and whole, and into RNTuples.

mod common;

use std::rc::Rc;

use common::{Bench, all_of, query};
use rootscope_columns::{ChunkCache, Tree};
use rootscope_fixtures::{answers, block_on, bytes};
use rootscope_io::File;

#[test]
fn members_getters_and_vectors_give_roots_histograms() {
    for tree in ["whole", "split"] {
        let bench = Bench::new("objects.root", tree);
        all_of(&answers("objects.json"), |want| bench.check(want));
    }
}

/// ROOT 6.40 reads stale lengths for these, so the values are from how the fixture is filled.
#[test]
fn counted_arrays_within_a_collection() {
    let showers = || (0..24).flat_map(|entry| (0..entry % 4).map(move |at| (entry, at, (entry + at) % 3)));
    for tree in ["whole", "split"] {
        let bench = Bench::new("objects.root", tree);
        let rows = |text: &str| bench.scan(text, &format!("{text}>-99")).unwrap();
        let seconds: Vec<_> = showers().filter(|&(.., count)| count == 2).map(|(_, at, _)| at.to_string()).collect();
        assert_eq!(rows("fCells[][1]"), seconds);
        assert_eq!(rows("fCells-fCorner").len(), showers().map(|(.., count)| count).sum::<usize>());
        let chosen = showers()
            .filter(|(entry, _, count)| entry % 2 < *count)
            .map(|(entry, at, _)| [entry, at][entry % 2].to_string());
        assert_eq!(rows("fCells[][fNumber%2]"), chosen.collect::<Vec<_>>());
    }
}

#[test]
fn strings_are_bins_in_the_order_in_which_they_pass_the_cut() {
    let histogram = Bench::new("objects.root", "split").draw(&query("name", "Entry$>0")).unwrap().histogram;
    assert_eq!(
        (&histogram.axes[0].labels[..], &histogram.sums[..]),
        (&[(1, "odd".into()), (2, "even".into())][..], &[0.0, 12.0, 11.0, 0.0][..])
    );
}

#[test]
fn vectors_are_added_and_compared() {
    let bench = Bench::new("objects.root", "split");
    let is_zero = |text: &str| bench.draw(&query("1", &format!("abs({text})<1e-9"))).unwrap().selected == 24;
    assert!(is_zero("(beam+beam).M()-2*beam.M()") && is_zero("(beam+fLepton).Px()-beam.Px()-fLepton.Px()"));
    assert!(is_zero(
        "beam.DeltaR(fBoost)-sqrt((beam.Eta()-fBoost.Eta())^2+TVector2::Phi_mpi_pi(beam.Phi()-fBoost.Phi())^2)"
    ));
}

#[test]
fn integers_of_64_bits_are_exact() {
    let bench = Bench::new("objects.root", "split");
    assert_eq!(
        bench.scan("id:id%10:id-9007199254740990:Entry$", "id==9007199254740995").unwrap(),
        ["9007199254740995 5 5 2"]
    );
}

#[test]
fn what_cannot_be_evaluated_is_named() {
    let bench = Bench::new("objects.root", "whole");
    for (expression, words) in [
        ("fH.GetMean()", "The method GetMean of crossing.fH cannot be evaluated"),
        ("fH.GetMaximum()", "The method GetMaximum"),
        ("beam.Boost()", "The method Boost"),
        ("1+fVertex", "such as crossing.fVertex.x (at character 3"),
        ("fShowers[0].fEnergi", "the nearest is fEnergy"),
        ("crossing.fNumbre", "the nearest is crossing.fNumber"),
        ("name==1", ""),
        ("fNumber==\"a\"", "crossing.fNumber is not a string"),
    ] {
        let message = bench.draw(&query(expression, "")).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(message.contains(words) && message.is_empty() == words.is_empty(), "{expression}: {message}");
    }
}

#[test]
fn every_kind_of_rntuple_field() {
    let bench = Bench::new("ntuples.root", "kinds");
    type Want = fn(i64) -> Vec<String>;
    fn each(count: i64, value: impl ToString) -> Vec<String> {
        vec![value.to_string(); count as usize]
    }
    let cases: [(&str, Want); 17] = [
        ("flag", |at| each(1, u8::from(at % 3 == 0))),
        ("small:plain:wide", |at| each(1, format!("{} {} {}", 50 - at, -at, -9_007_199_254_740_993 - at))),
        ("y", |at| each(1, at as f64 / 8.0)),
        ("half:single:truncated:either", |at| each(1, each(4, at as f64 / 4.0 - 3.0).join(" "))),
        ("quantised", |at| each(1, at)),
        ("text", |at| each(1, "a".repeat(at as usize % 3))),
        ("pt", |at| each(at % 4, at)),
        ("nested", |at| each(at % 3 * (at % 2), at)),
        ("fixed", |at| vec![at.to_string(), (-at).to_string()]),
        ("points.x:points._0.tag", |at| each(at % 3, format!("{} {at}", at as f64 / 2.0))),
        ("choice._0", |at| each(1 - at % 2, at)),
        ("choice._1", |at| each(at % 2, "odd")),
        ("maybe", |at| each((at % 5 == 0).into(), at)),
        ("table.first:table.second:@points.size()", |at| each(1, format!("{at} 0.5 {}", at % 3))),
        ("lepton.Px():hit.x", |at| each(1, format!("{at} {at}"))),
        ("streamed.Mag()", |at| each(1, 5 * at)),
        ("late", |at| each((at >= 45).into(), at)),
    ];
    for (expression, want) in cases {
        let first = expression.split(':').next().unwrap();
        let rows = bench
            .scan(expression, &if first == "text" { String::new() } else { format!("Iteration$<Length$({first})") })
            .unwrap_or_else(|error| panic!("{expression}: {error}"));
        assert_eq!(rows, (0..100).flat_map(want).collect::<Vec<_>>(), "{expression}");
    }
}

#[test]
fn a_large_cluster_is_read_in_shares() {
    let bench = Bench::new("ntuples.root", "large");
    let histogram = bench.draw(&query("pt>>h(12,0,12)", "Length$(pt)==Entry$%4")).unwrap().histogram;
    assert_eq!(histogram.sums[1..13], [150_000.0; 12]);
    bench.cache.forget(0);
    bench.draw(&rootscope_query::Query { count: Some(10), ..query("pt", "") }).unwrap();
    assert!(bench.cache.bytes() < 12 << 20);
}

#[test]
fn any_damage_to_an_rntuple_is_noticed() {
    let (mut random, mut bench) = (fastrand::Rng::with_seed(8), Bench::new("ntuples.root", "kinds"));
    let everything = "flag:small:wide:y:half:text:pt:nested:points.x:choice._1:late:either";
    let (want, raw, mut failed) = (bench.scan(everything, "").unwrap(), bytes("ntuples.root"), 0);
    for _ in 0..300 {
        let mut altered = raw.clone();
        altered[random.usize(300..raw.len())] ^= 1 << random.u8(..8);
        let source = Rc::new(altered);
        let reopened = block_on(async {
            let file = File::open(source.clone()).await?;
            Tree::open(&file, &file.key("kinds").await?).await
        });
        let Ok(tree) = reopened else { continue };
        bench.trees.borrow_mut().insert((0, "kinds".into()), tree.into());
        bench.read_from(source);
        bench.cache = ChunkCache::new(0);
        match bench.scan(everything, "") {
            Ok(got) => assert_eq!(got, want),
            Err(error) => {
                assert!(
                    error.to_string().contains("of the field") && error.to_string().contains("checksum"),
                    "{error}"
                );
                failed += 1;
            }
        }
    }
    assert!(failed > 10, "{failed}");
}

/// Baskets that are not compressed have no checksum, so the decoders meet whatever is in them.
#[test]
fn altered_entries_give_an_answer_or_an_error() {
    let (mut random, raw, mut outcomes) = (fastrand::Rng::with_seed(10), bytes("objects.root"), [0, 0]);
    for tree in ["split", "whole"] {
        let mut bench = Bench::new("objects.root", tree);
        let everything =
            "fCells:fShowers.fFlags:fKind:fHits.cells:fHits.detector:fTable.first:index.second:words:beam.M()";
        bench.scan(everything, "").unwrap();
        for _ in 0..300 {
            let mut altered = raw.clone();
            for _ in 0..20 {
                altered[random.usize(..raw.len())] = [0, 0x40, 0x7f, 0xff, random.u8(..)][random.usize(..5)];
            }
            bench.read_from(Rc::new(altered));
            bench.cache = ChunkCache::new(0);
            outcomes[usize::from(bench.scan(everything, "").is_ok())] += 1;
        }
    }
    assert!(outcomes[0] > 20 && outcomes[1] > 20, "{outcomes:?}");
}
