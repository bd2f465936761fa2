//! Merging gives what ROOT's own merger gave.

mod common;

use common::{Files, json, keys, typed};
use rootscope_fixtures::{assert_close, open, read};
use rootscope_model::Drawable;
use rootscope_save::Item;

#[test]
fn two_runs_merge_as_in_root() {
    let saved = Files::of(&["run0.root", "run1.root"]).save(vec![("", Item::Merged(vec![0, 1]))]);
    let (ours, roots) = (saved.file(), open("merged.root"));
    let names = |file, directory| {
        Vec::from_iter(keys(file, directory).into_iter().map(|key| (key.name, key.cycle, key.class_name)))
            .into_iter()
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!([names(&ours, ""), names(&ours, "inner")], [names(&roots, ""), names(&roots, "inner")]);
    assert_eq!(saved.notices, "Objects of class TNamed are not added up. Each file's is kept, as a cycle of its name.");

    let arrays = "fArray fSumw2 fBinEntries fBinSumw2 fX fY fEXlow fEYhigh fOverflow";
    let numbers =
        "fEntries fTsumw fTsumw2 fTsumwx fTsumwx2 fTsumwy fTsumwxy fTsumwyz fVal fWeight fFilledBins fContent";
    let paths = "plain weighted map cube profile labelled shifted efficiency poly graph most sum list stack inner/plain inner/only1";
    for path in paths.split(' ') {
        let (got, want) = (read(&ours, path), read(&roots, path));
        let parts = |document: &rootscope_io::Document| {
            let each =
                (0..document.objects().len()).map(|at| document.pointer(at).unwrap()).map(|own| {
                    let node = document.node(&own);
                    let own = arrays.split(' ').flat_map(|member| node.get(member).floats());
                    Vec::from_iter(own.chain(
                        numbers.split(' ').chain(["fNbins", "fXmax"]).filter_map(|member| node.get(member).float()),
                    ))
                });
            Vec::from_iter(each.filter(|own| !own.is_empty()))
        };
        assert_eq!(parts(&got).len(), parts(&want).len(), "{path}");
        parts(&got).iter().zip(parts(&want)).for_each(|(got, want)| assert_close(got, &want, 1e-7, path));
    }
    for path in ["sparse", "dense"] {
        let projected = |file| {
            if let Drawable::Hyper(own) = typed(file, path) {
                own.project(&[0, 1], &[]).unwrap()
            } else {
                panic!("{path}")
            }
        };
        let (got, want) = (projected(&ours), projected(&roots));
        assert_eq!((got.values(), got.errors(), got.entries), (want.values(), want.errors(), want.entries), "{path}");
    }
    assert_eq!(json(&ours, "note"), json(&roots, "note"));
    for branch in ["x", "pt"] {
        assert_eq!(
            saved.files().values("inner/run", branch, None),
            Files::of(&["merged.root"]).values("inner/run", branch, None)
        );
    }
    // The first file's arrays are shorter, and ROOT sizes its buffers by this.
    assert_eq!(read(&ours, "inner/run").root().get("fLeaves").items().nth(3).unwrap().get("fMaximum").int(), Some(3));
}

#[test]
fn what_does_not_go_together_is_refused_with_its_file() {
    let files = Files::of(&["run0.root"]);
    let with = |from: &str| files.save(vec![("plain", Item::Stored(0, from.into()))]).bytes;
    let refusal = |from| Files(vec![files.0[0].clone(), with(from)]).refusal(vec![("", Item::Merged(vec![0, 1]))]);
    assert!(
        refusal("weighted")
            .contains("plain of file 1 cannot be merged with the earlier ones: the edges of their bins do not line up")
    );
    assert!(refusal("map").contains("different kinds of histogram"));
    assert!(refusal("inner").contains("plain is a TH1F in file 0, and a TDirectoryFile in file 1"));

    let other = Files::of(&["objects.root"]).save(vec![(
        "inner/run",
        Item::Stored(
            0,
            keys(&open("objects.root"), "").into_iter().find(|key| key.class_name == "TTree").unwrap().name,
        ),
    )]);
    assert!(
        Files(vec![files.0[0].clone(), other.bytes])
            .refusal(vec![("", Item::Merged(vec![0, 1]))])
            .contains("In file 1, the tree run has no branch run")
    );
}
