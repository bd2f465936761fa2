//! Every way in which a member is stored. The values are those that `generate/classes.h` sets.

use rootscope_fixtures::{open, read};
use rootscope_io::{Encoding, NumberType, Type, to_json};
use serde_json::{Value, json};

fn json_of(path: &str) -> Value {
    let document = read(&open("classes.root"), path);
    let notices: Vec<_> = document.objects().iter().filter_map(|object| object.notice.as_ref()).collect();
    assert!(notices.is_empty(), "{path}: {notices:?}");
    serde_json::from_str(&to_json(document.root())).unwrap()
}

fn point(x: f64, tag: i32) -> Value {
    json!({ "_typename": "Point", "x": x as i32, "tag": tag })
}

#[track_caller]
fn near(value: &Value, want: f64, slack: f64) {
    assert!((value.as_f64().unwrap() - want).abs() <= slack, "{value} is not {want}");
}

#[test]
fn plain_members_and_arrays() {
    let all = json_of("objectWise");
    let want = json!({
        "_typename": "Everything", "fName": "everything", "flag": true, "small": -5, "port": 65000,
        "wide": -9007199254740991i64, "size": 4000000000u32, "flavour": -1, "label": "abc", "text": "a C string",
        "matrix": [[1, 2, 3], [4, 5, 6.5]], "counted": [1, 2, 4], "name": "a TString", "names": ["one", "two"],
        "note": "x".repeat(300), "array": [0, 2.5], "corners": [point(1.0, 1), point(2.0, 2)],
        "points": [point(1.0, 10), point(2.0, 20), point(3.0, 30)], "inside": { "_typename": "Point", "x": 1.5, "tag": 7 },
    });
    for (member, want) in want.as_object().unwrap() {
        assert_eq!(&all[member], want, "{member}");
    }
}

#[test]
fn packed_floats() {
    let all = json_of("objectWise");
    near(&all["half"], 1.2345, 1.0 / 4096.0);
    near(&all["coarse"], -300.0, 0.0);
    near(&all["ranged"], 307.0 / 1024.0, 1e-7);
    near(&all["single"], 0.1, 1e-8);
    near(&all["phi"][0], -1.0, 1e-8);
    near(&all["phi"][1], 2.5, 1e-8);
    assert_eq!(all["packed"], json!([0.5, 3, 7.25]));
}

#[test]
fn pointers_and_references() {
    let document = read(&open("classes.root"), "objectWise");
    let all = document.root();
    assert_eq!(all.get("shared").get("fTitle").text(), "seen twice");
    assert_eq!(all.get("again").id(), all.get("shared").id());
    assert_eq!(all.get("self").id(), all.id());
    assert_eq!(all.get("pointers").items().map(|item| item.id()).collect::<Vec<_>>(), [all.get("shared").id(), None]);
    assert!(all.has("nothing") && all.get("nothing").is_null());
    assert_eq!(json_of("objectWise")["self"], json!({ "$ref": 0 }));
}

#[test]
fn containers_item_by_item_and_member_wise() {
    for path in ["objectWise", "memberWise"] {
        let all = json_of(path);
        let pair =
            |class: &str, first: Value, second: Value| json!({ "$pair": class, "first": first, "second": second });
        let want = json!({
            "doubles": [1.5, -2.5], "bools": [true, false, true], "flavours": [2, -1], "words": ["left", "right"],
            "nested": [[1, 2], [], [3]], "rows": [[1], [2, 3]], "elsewhere": [6, 7], "none": [],
            "shorts": [3, 4], "queue": [8, 9], "unique": [1, 5], "bits": [true, false, true, false],
            "groups": [[point(1.0, 2)], [point(3.0, 4), point(5.0, 6)]],
            "hits": [
                { "_typename": "Hit", "x": 1, "tag": 2, "detector": "barrel", "cells": [4, 5], "charge": 12.5 },
                { "_typename": "Hit", "x": 3, "tag": 4, "detector": "endcap", "cells": [], "charge": 50 },
            ],
            "pairs": [pair("pair<int,float>", json!(1), json!(0.5)), pair("pair<int,float>", json!(2), json!(1.5))],
            "table": [pair("pair<int,double>", json!(1), json!(1.25)), pair("pair<int,double>", json!(2), json!(2.25))],
            "index": [
                pair("pair<string,vector<int> >", json!("a"), json!([1, 2])),
                pair("pair<string,vector<int> >", json!("b"), json!([])),
            ],
            "places": [pair("pair<TString,Point>", json!("here"), point(9.0, 9))],
        });
        for (member, want) in want.as_object().unwrap() {
            assert_eq!(&all[member], want, "{path}: {member}");
        }
        let track = &all["tracks"]["arr"][1];
        let got = ["px", "chi2", "planes", "samples", "fLineColor"].map(|member| &track[member]);
        assert_eq!(json!(got), json!([1.5, 3.25, [0, 0, 2], [7, 8], 3]), "{path}");
        near(&track["angle"], 1.0, 1e-4);
    }
}

#[test]
fn classes_with_streamers_of_their_own() {
    assert_eq!(json_of("symmetric")["fElements"], json!([1, 2, 2, 3]));
    assert_eq!(json_of("map")["arr"][0]["second"]["fString"], "value");
    assert_eq!([json_of("vector"), json_of("string")], [json!([1, 2, 3]), json!("plain")]);
    let canvas = json_of("canvas");
    assert_eq!([&canvas["fTitle"], &canvas["fPrimitives"]["arr"][0]["fY2"]], [&json!("a canvas"), &json!(0.5)]);
}

#[test]
fn packings_are_read_from_comments() {
    assert_eq!(Encoding::packed("[n] energy", true), Encoding::Plain(NumberType::F32));
    assert_eq!(Encoding::packed("", false), Encoding::Truncated { bits: 12 });
    assert_eq!(Encoding::packed("[n][0, 0, 8]", true), Encoding::Truncated { bits: 8 });
    assert_eq!(
        Encoding::packed("[-2., 2, 4] cm", true),
        Encoding::Scaled { min: -2.0, steps_per_unit: 4.0, double: true }
    );
}

#[test]
fn any_type_name_parses() {
    let mut random = fastrand::Rng::with_seed(2);
    let pieces = ["vector<", "map<", "pair<", "int", ",", ">", " ", "*", "const ", "é"];
    for _ in 0..5000 {
        let name: String = (0..random.usize(..14)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        assert!(matches!(Type::parse(&format!("vector<{name}>")), Type::Sequence(_)), "{name}");
    }
    assert!(matches!(Type::parse(&format!("{}int{}", "vector<".repeat(5000), ">".repeat(5000))), Type::Sequence(_)));
}
