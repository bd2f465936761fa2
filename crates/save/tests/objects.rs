//! Stored objects, results and plots come back as they were saved.

mod common;

use std::collections::BTreeMap;

use common::{Files, json, keys, typed};
use rootscope_edit::{Edits, Original, Value};
use rootscope_engine::Packed;
use rootscope_fit::{Extras, Problem, Settings};
use rootscope_fixtures::{assert_close, block_on, open, read};
use rootscope_io::{Key, encode, read_contents, to_json, within};
use rootscope_model::{Body, Drawable, Layer, Role};
use rootscope_paint::{Viewport, Zoom, paint};
use rootscope_save::{Format, Item, Saving, Shown};

const FILES: [&str; 8] = [
    "classes.root",
    "plots.root",
    "fits.root",
    "sheets.root",
    "geometry.root",
    "twins.root",
    "run0.root",
    "references.root",
];

fn stored(path: &str) -> Item {
    Item::Stored(0, path.into())
}

fn objects(name: &str) -> Vec<Key> {
    keys(&open(name), "")
        .into_iter()
        .filter(|key| {
            !key.is_directory() && !["TTree", "TNtuple", "TNtupleD", "TProcessID"].contains(&&*key.class_name)
        })
        .collect()
}

#[test]
fn every_object_is_encoded_so_that_it_reads_the_same() {
    for name in FILES {
        let file = open(name);
        for key in objects(name) {
            let document = block_on(file.read(&key)).unwrap();
            let bytes = encode(document.root(), &key.class_name, key.header_len, &[file.schema()]).unwrap().bytes;
            assert!(
                to_json(read_contents(&key, &bytes, file.schema()).unwrap().root()) == to_json(document.root()),
                "{name}: {}",
                key.name
            );
        }
    }
}

#[test]
fn a_copy_under_a_longer_name_is_the_same_object_with_every_codec() {
    for (name, compression) in FILES.into_iter().zip(["zlib:9", "lz4", "zstd", "lzma:1", "none"].into_iter().cycle()) {
        let (file, all) = (open(name), objects(name));
        let paths = Vec::from_iter(all.iter().map(|key| format!("a/b/{}, with more to its name", key.name)));
        let items = paths.iter().zip(&all).map(|(path, key)| (&**path, stored(&key.name))).collect();
        let copy = Files::of(&[name])
            .try_with(items, Saving { compression: Some(compression.into()), ..Saving::default() })
            .unwrap()
            .file();
        paths
            .iter()
            .zip(&all)
            .for_each(|(path, key)| assert!(json(&copy, path) == json(&file, &key.name), "{name}: {path}"));
    }
}

#[test]
fn a_record_of_several_blocks_and_a_whole_file_are_copied() {
    let saved = Files::of(&["codecs.root", "directories.root"])
        .save(vec![("long", stored("lz4")), ("", Item::Stored(1, String::new()))]);
    let (copy, contents) = (saved.file(), read(&saved.file(), "long").root().get("fArray").floats());
    assert_eq!((contents.len(), contents[2_100_000]), (2_100_002, 2_100_000.0));
    assert_eq!(
        ["note", "note;1", "outer/inner/dE/dx"].map(|path| read(&copy, path).root().get("fTitle").text().to_owned()),
        ["second", "first", "a slash in a name"]
    );
    assert!(keys(&copy, "empty").is_empty() && saved.bytes.len() < 200_000);
}

#[test]
fn references_keep_their_targets_when_two_files_go_into_one() {
    let items = vec![("one", stored("")), ("two", Item::Stored(1, "list".into())), ("alone", stored("list/twice;2"))];
    let copy = Files::of(&["references.root", "references.root"]).save(items).file();
    let target = |path: &str| {
        let (key, rest) = block_on(copy.descend(path)).unwrap();
        let document = block_on(copy.read_with_targets(&key)).unwrap();
        within(document.root(), rest, copy.schema()).map(|node| node.get("fName").text().to_owned())
    };
    let found =
        ["one/list/pointers/far", "one/list/pointers/near", "two/pointers/near", "two/pointers/far"].map(target);
    assert_eq!(found, [Some("far".into()), Some("near".into()), Some("near".into()), None]);
    assert_eq!(read(&copy, "alone").root().get("fTsumwx").float(), Some(7.0));
}

#[test]
fn what_cannot_be_saved_is_refused_by_name() {
    let files = Files::of(&["plots.root"]);
    assert!(
        files
            .refusal(vec![("a", stored("gauss")), ("a/b", stored("gauss"))])
            .contains("both an object and a directory")
    );
    assert!(files.refusal(vec![("a", stored("gauss")), ("b", stored("none"))]).contains("There is no \"none\""));
    let refusal = |saving| files.try_with(vec![("a", stored("gauss"))], saving).err().unwrap();
    assert!(
        refusal(Saving { compression: Some("zlib:12".into()), ..Saving::default() })
            .contains("no compression \"zlib:12\"")
    );
    assert!(refusal(Saving { format: Format::Arrow, ..Saving::default() }).contains("columns of one tree"));
}

#[test]
fn computed_histograms_and_graphs_keep_their_numbers_in_both_formats() {
    for name in ["plots.root", "operands.root"] {
        for key in objects(name)
            .iter()
            .filter(|key| ["TH1", "TH2", "TH3", "TPr", "TGr"].iter().any(|start| key.class_name.starts_with(start)))
        {
            let object = typed(&open(name), &key.name);
            for format in [Format::Root, Format::Json] {
                let saved = Files(Vec::new())
                    .try_with(
                        vec![("h", Item::Computed(Packed(object.clone())))],
                        Saving { format, ..Saving::default() },
                    )
                    .unwrap();
                match (typed(&saved.file(), "h"), &object) {
                    (Drawable::Histogram(got), Drawable::Histogram(want)) => {
                        assert_eq!(
                            (got.values(), got.errors(), got.entries, got.statistics()),
                            (want.values(), want.errors(), want.entries, want.statistics()),
                            "{}",
                            key.name
                        );
                        assert!(
                            got.binned_axes()
                                .iter()
                                .zip(&want.axes)
                                .all(|(a, b)| (a.edges(), &a.labels) == (b.edges(), &b.labels))
                        );
                    }
                    (Drawable::Graph(got), Drawable::Graph(want)) => {
                        assert_eq!((&got.x, &got.y), (&want.x, &want.y));
                        assert!(
                            (0..got.x.len()).all(|at| [0, 1]
                                .iter()
                                .all(|&axis| got.error_bar(axis, at) == want.error_bar(axis, at)))
                        );
                    }
                    (got, _) => assert_eq!(std::mem::discriminant(&got), std::mem::discriminant(&object)),
                }
            }
        }
    }
}

#[test]
fn a_fit_is_saved_with_its_formula_and_as_a_result() {
    let (object, settings) =
        (typed(&open("fits.root"), "peak"), Settings { option: "E".into(), ..Settings::default() });
    for (text, has_formula) in [("gaus(0)+expo(3)", true), ("[a]*exp(-x/[b])+pol1(2)", true), ("1++x++x*x", false)] {
        let mut problem =
            Problem::new(&object, None, (rootscope_fit::Model::new(text).unwrap(), None), &settings, &|| None).unwrap();
        let outcome = block_on(problem.solve()).unwrap();
        let picture = problem.picture(&outcome, Extras::default()).unwrap();
        let saved = Files(Vec::new())
            .save(vec![("h", Item::Computed(Packed(picture.clone()))), ("r", Item::Fit(outcome.clone().into()))]);
        let function = |object: Drawable| match &object {
            Drawable::Histogram(own) if let Drawable::Function(function) = &own.attached[0].object => function.clone(),
            _ => panic!("there is no function"),
        };
        let (got, want, [low, high]) = (function(typed(&saved.file(), "h")), function(picture), outcome.range[0]);
        assert_eq!(
            (matches!(got.body, Body::Formula(..)), saved.notices.is_empty(), &got.parameters, got.fit),
            (has_formula, has_formula, &want.parameters, want.fit),
            "{text}"
        );
        let xs = [low, (low + high) / 2.0, high];
        assert_close(&got.values(&[&xs]), &want.values(&[&xs]), 1e-9, text);
        let result = read(&saved.file(), "r");
        assert_eq!(
            (result.root().get("fParams").floats(), result.root().get("fCovMatrix").floats()[1]),
            (outcome.values, outcome.covariance[1][0])
        );
    }
}

fn assert_looks_the_same(name: &str, path: Option<&str>, shown: Shown) {
    let viewport = Viewport { width: 700.0, height: 500.0, density: 1.0 };
    let want = paint(
        shown.edited.as_ref().unwrap_or(&shown.object),
        if shown.edited.is_some() { "" } else { &shown.option },
        &[],
        &shown.zooms,
        viewport,
    );
    let saved =
        Files::of(&[name]).save(vec![("c", Item::Shown(Packed(shown.into()), path.map(|path| (0, path.into()))))]);
    let got = paint(&typed(&saved.file(), "c"), "", &[], &[], viewport);
    assert_eq!(got.notices, want.notices);
    // Files have most lengths in single precision.
    let is_near = |(a, b): (&str, &str)| {
        a == b || a.parse::<f64>().is_ok_and(|a| b.parse::<f64>().is_ok_and(|b| (a - b).abs() < 0.01))
    };
    for (got, want) in got.scene.items.iter().zip(&want.scene.items).map(|(a, b)| (format!("{a:?}"), format!("{b:?}")))
    {
        assert!(got.split([' ', ',', ']']).zip(want.split([' ', ',', ']'])).all(is_near), "{got}\n{want}");
    }
    assert_eq!((got.scene.items.len(), &*saved.notices), (want.scene.items.len(), ""));
}

#[test]
fn a_canvas_that_is_saved_again_looks_the_same() {
    for key in objects("sheets.root").iter().filter(|key| key.class_name == "TCanvas") {
        let shown = Shown {
            object: typed(&open("sheets.root"), &key.name),
            option: String::new(),
            edited: None,
            zooms: Vec::new(),
        };
        assert_looks_the_same("sheets.root", Some(&key.name), shown);
    }
}

fn rare_objects(object: Drawable) -> Vec<Drawable> {
    let is_rare = match &object {
        Drawable::Pad(pad) => return pad.layers.iter().flat_map(|layer| rare_objects(layer.object.clone())).collect(),
        Drawable::Graph(graph) => {
            let is_bent = graph.x_errors.as_ref().is_some_and(|bars| !bars.bends.is_empty());
            is_bent || graph.role != Role::Plain || !graph.y_error_kinds.is_empty()
        }
        Drawable::Pie(_) | Drawable::PolyHistogram(_) | Drawable::Scatter(_) | Drawable::Cloud(_) => true,
        other => matches!(other, Drawable::Trail(_) | Drawable::PolarGrid(_)),
    };
    Vec::from_iter(is_rare.then_some(object))
}

/// As those of a macro are, which have no stored object to start from.
#[test]
fn the_rarer_objects_are_made_anew() {
    let numbers = |object: &Drawable| match object {
        Drawable::Graph(own) => {
            format!("{:?}", (&own.x, &own.y, &own.x_errors, &own.y_errors, &own.y_error_kinds, &own.role))
        }
        Drawable::PolyHistogram(own) => {
            format!("{:?}", (&own.bins, own.base.entries, own.base.moments, &own.base.axes[..2]))
        }
        Drawable::Scatter(own) => format!("{:?}", (&own.graph.x, &own.graph.y, &own.colors, &own.sizes)),
        Drawable::Cloud(own) => format!("{:?}", (&own.graph.columns, &own.colors, &own.sizes, &own.color_title)),
        other => format!("{other:?}"),
    };
    let canvases = objects("sheets.root").into_iter().filter(|key| key.class_name == "TCanvas");
    let all: Vec<_> = canvases.flat_map(|key| rare_objects(typed(&open("sheets.root"), &key.name))).collect();
    assert!(all.len() > 10);
    for (at, object) in all.iter().enumerate() {
        let canvas = Drawable::Group(vec![Layer::new(object.clone(), "")]);
        for format in [Format::Root, Format::Json] {
            let items = vec![("c", Item::Computed(Packed(canvas.clone())))];
            let saved = Files(Vec::new()).try_with(items, Saving { format, ..Saving::default() }).unwrap();
            let got = rare_objects(typed(&saved.file(), "c"));
            assert_eq!(Vec::from_iter(got.iter().map(numbers)), [numbers(object)], "{at}");
        }
    }
}

#[test]
fn edits_options_and_zooms_are_in_the_canvas() {
    let (object, text) = (typed(&open("plots.root"), "gauss"), |text: &str| Value::Text(text.into()));
    let edits: Edits = [
        ("pad/histogram1", vec![("fill.color", text("#ff8000")), ("line.color", text("#12345680"))]),
        ("pad/x", vec![("title", text("p_{T}"))]),
        ("pad/new1", vec![("add", text("text")), ("text", text("#sqrt{s}"))]),
        ("pad/new2", vec![("add", text("arrow"))]),
        ("pad/new3", vec![("add", text("legend"))]),
    ]
    .map(|(address, own)| (address.into(), own.into_iter().map(|(key, value)| (key.into(), value)).collect()))
    .into();
    let option = "e1 hist logy gridx";
    let edited = Original { object: &object, option, others: &BTreeMap::new() }.edited(&edits, "");
    assert_eq!(edited.notices, [""; 0]);
    let zooms = vec![Zoom { x: Some([-2.0, 2.0]), ..Zoom::default() }];
    let shown = Shown { object: object.clone(), option: option.into(), edited: Some(edited.canvas), zooms };
    for origin in [Some("gauss"), None] {
        assert_looks_the_same("plots.root", origin, shown.clone());
    }
    let graph = typed(&open("plots.root"), "graph");
    let edited =
        Some(Original { object: &graph, option: "p", others: &BTreeMap::new() }.edited(&Edits::new(), "").canvas);
    let graph = Shown { object: graph, option: "p".into(), edited, zooms: Vec::new() };
    assert_looks_the_same("plots.root", Some("graph"), graph);

    let members = ["gauss", "gauss"].map(|name| (Layer::new(object.clone(), ""), name.to_owned()));
    let overlay = Shown {
        object: Drawable::overlay(members.into(), true).unwrap(),
        option: String::new(),
        edited: None,
        zooms: Vec::new(),
    };
    let saved = Files(Vec::new()).save(vec![("c", Item::Shown(Packed(overlay.into()), None))]);
    let canvas = read(&saved.file(), "c");
    let within = |at: usize| {
        Vec::from_iter(
            canvas
                .root()
                .get("fPrimitives")
                .items()
                .nth(at)
                .unwrap()
                .get("fPrimitives")
                .items()
                .map(|item| item.class()),
        )
    };
    assert_eq!([within(0), within(1)], [vec!["THStack", "TLegend"], vec!["TGraphAsymmErrors"]]);
}

#[test]
fn axes_in_space_are_not_lost_in_silence() {
    use rootscope_model::{Cloud, Framing, Graph2D};

    let plain = Graph2D::new("g", Framing::titled("Hill;x;y;z"), [vec![0.0, 1.0], vec![0.0, 2.0], vec![0.0, 3.0]]);
    let mut styled = plain.clone();
    styled.framing.axes[2].range = Some(1..=1);
    let cloud = |graph: &Graph2D, ranges| {
        let (colors, color_title, sizes) = Default::default();
        Drawable::Cloud(
            Cloud { graph: graph.clone(), ranges, colors, color_title, sizes, marker_sizes: [1.0; 2] }.into(),
        )
    };
    let ranges = Some([[0.0, 9.0]; 3]);
    let [alone, other] = [&plain, &styled].map(|graph| Drawable::Graph2D(graph.clone().into()));
    let objects = [alone, other, cloud(&plain, None), cloud(&plain, ranges), cloud(&styled, ranges)];
    assert_eq!(objects.map(|object| rootscope_save::document_of("g", &object).unwrap().1.len()), [0, 1, 0, 1, 1]);
}
