//! Single edits, the pointer, and dragging.

mod common;

use std::collections::BTreeMap;

use common::{edit, edits, from_file, on_text, strokes, texts};
use rootscope_edit::{Edits, Original, Value};
use rootscope_model::{Binning, Drawable, Graph, Histogram, Layer};
use rootscope_paint::Picture;
use rootscope_scene::Point;
use serde_json::json;

const RED: [u8; 4] = [255, 0, 0, 255];

/// Its twelve bins hold 1 to 12.
fn stairs(name: &str) -> Drawable {
    let mut histogram = Histogram::new(name, "Stairs", &[Binning { bins: 12, min: 0.0, max: 6.0 }]);
    (histogram.sums, histogram.entries, histogram.moments) =
        ((0..14).map(|bin| f64::from(bin % 13)).collect(), 78.0, None);
    Drawable::Histogram(histogram.into())
}

fn graph() -> Drawable {
    let style = rootscope_model::Style::PLAIN;
    Drawable::Graph(
        Graph { name: "g".into(), x: vec![0.0, 5.0, 10.0], y: vec![0.0, 5.0, 10.0], style, ..Graph::default() }.into(),
    )
}

fn overlay(ratio: bool) -> Drawable {
    Drawable::overlay(["a", "b"].map(|name| (Layer::new(stairs(name), ""), name.to_string())).into(), ratio).unwrap()
}

fn at(picture: &Picture, x: f64, y: f64) -> Point {
    Point::new(picture.regions[0].frame.x.pixel(x), picture.regions[0].frame.y.pixel(y))
}

#[test]
fn a_click_finds_each_part() {
    let (edited, picture) = edit(&stairs("h"), "", &Edits::new(), "");
    let places = [
        (at(&picture, 2.25, 5.0), "pad/histogram1"),
        (at(&picture, 1.0, 10.0), "pad/frame"),
        (on_text(&picture, "Stairs"), "pad/title"),
        (on_text(&picture, "Entries"), "pad/histogram1/statistics"),
        (Point::new(300.0, 460.0), "pad/x"),
        (Point::new(60.0, 200.0), "pad/y"),
        (Point::new(690.0, 490.0), "pad"),
    ];
    for (place, address) in places {
        assert_eq!(edited.part_at(&picture, place), address);
    }
    let (edited, picture) = edit(&from_file("plots.root", "blob"), "colz", &Edits::new(), "");
    assert_eq!(edited.part_at(&picture, Point::new(650.0, 300.0)), "pad/z");
}

/// Links hold these addresses and keys.
#[test]
fn stored_edits_keep_their_meaning() {
    let stored = edits(json!({
        "pad": { "log.y": true },
        "pad/histogram1": { "line.color": "#ff0000" },
        "pad/histogram1/statistics": { "mean": false, "integral": true },
        "pad/title": { "text": "Steps" },
        "pad/x": { "title": "Mass", "range": [1, 4] },
        "pad/y": { "range": [2, 50] },
        "pad/new1": { "add": "text", "text": "Peak", "at": [3, 20], "onAxes": true },
    }));
    let (edited, picture) = edit(&stairs("h"), "", &stored, "");
    let (frame, shown) = (picture.regions[0].frame, texts(&picture));
    assert_eq!((frame.x.min, frame.x.max, frame.y.min, frame.y.max, frame.y.log), (1.0, 4.0, 2.0, 50.0, true));
    assert_eq!(
        ["Steps", "Mass", "Integral", "Stairs", "Mean"].map(|text| shown.contains(&text)),
        [true, true, true, false, false]
    );
    // The bins from 1 to 4 hold 3 to 8.
    assert!(shown.iter().any(|text| text.trim() == "33"), "{shown:?}");
    assert!((on_text(&picture, "Peak") - Point::new(3.0, -3.0) - at(&picture, 3.0, 20.0)).length() < 2.0);
    assert_eq!((strokes(&picture, RED), edited.notices), (1, vec![]));
}

#[test]
fn what_cannot_be_applied_is_named_and_the_rest_is() {
    let odd = edits(
        json!({ "pad/histogram1": { "line.color": "#ff0000", "line.width": "thick" }, "pad/graph1": { "option": "p" }, "pad/x": { "binWidth": 2.5 } }),
    );
    let (edited, picture) = edit(&stairs("h"), "", &odd, "");
    let notices = [
        "The bins along x were not made 2.5 wide: they do not add up to that width.",
        "The edit \"line.width\" of pad/histogram1 has a value that it cannot have.",
        "One edit is of something that this plot does not have.",
    ];
    assert_eq!((strokes(&picture, RED), edited.notices), (1, notices.map(String::from).into()));
}

#[test]
fn wider_bins_are_sums_and_a_fit_gets_them_once() {
    let (object, wider) = (stairs("h"), edits(json!({ "pad/x": { "binWidth": 1.5 } })));
    let reshaped = Original { object: &object, option: "", others: &BTreeMap::new() }.reshaped(&wider).unwrap();
    assert!(matches!(&reshaped, Drawable::Histogram(own) if own.sums == [0.0, 6.0, 15.0, 24.0, 33.0, 0.0]));
    for object in [object, reshaped, overlay(false)] {
        let picture = edit(&object, "", &wider, "").1;
        assert!(
            picture.hit(at(&picture, 2.0, 10.0)).unwrap().lines.iter().any(|line| line.starts_with("content = 15"))
        );
    }
    let (edited, picture) = edit(&overlay(true), "", &wider, "");
    assert!(edited.notices[0].contains("lower panel"));
    assert!(picture.hit(at(&picture, 2.1, 3.0)).unwrap().lines.iter().any(|line| line.starts_with("content = 5")));
}

#[test]
fn a_legend_follows_its_objects() {
    let (_, picture) = edit(
        &overlay(false),
        "",
        &edits(json!({ "pad/histogram2": { "line.color": "#ff0000" }, "pad/histogram1": { "show": false } })),
        "",
    );
    assert_eq!((strokes(&picture, RED), ["a", "b"].map(|name| texts(&picture).contains(&name))), (2, [false, true]));
    let (_, picture) = edit(
        &stairs("h"),
        "",
        &edits(
            json!({ "pad/histogram1": { "line.color": "#ff0000" }, "pad/new1": { "add": "legend", "entry.1": "Data" } }),
        ),
        "",
    );
    assert_eq!((strokes(&picture, RED), texts(&picture).contains(&"Data")), (2, true));
}

#[test]
fn a_box_moves_with_the_pointer_and_a_corner_resizes_it() {
    let (object, address) = (stairs("h"), "pad/histogram1/statistics");
    let (edited, picture) = edit(&object, "", &Edits::new(), address);
    for (from, want) in
        [(Point::new(600.0, 80.0), [446.0, 82.5, 140.0, 80.0]), (Point::new(547.0, 112.0), [446.0, 32.5, 240.0, 130.0])]
    {
        let (own, key, value) =
            edited.grab(&picture, from, false).unwrap().edit(from + Point::new(-100.0, 50.0), false);
        let (edited, picture) = edit(&object, "", &Edits::from([(own, [(key, value)].into())]), address);
        let outline = edited.selection(&picture).outline.unwrap();
        assert!((0..4).all(|side| (outline[side] - want[side]).abs() < 0.3), "{outline:?}");
    }
    assert!(edited.grab(&picture, Point::new(300.0, 300.0), false).is_none());
}

#[test]
fn a_point_moves_only_when_asked_to_and_the_plot_says_so() {
    let (edited, picture) = edit(&graph(), "alp", &Edits::new(), "pad/graph1");
    let from = at(&picture, 5.0, 5.0);
    assert!(edited.grab(&picture, from, false).is_none());
    let (address, key, value) = edited.grab(&picture, from, true).unwrap().edit(at(&picture, 5.2, 8.0), true);
    assert_eq!((&*key, &value), ("point.1", &Value::Numbers(vec![5.0, 8.0])));
    let moved = Edits::from([(address, [(key, value)].into())]);
    assert_eq!(edit(&graph(), "alp", &moved, "").0.notices, ["One point of g moved by hand."]);
    let reshaped = Original { object: &graph(), option: "", others: &BTreeMap::new() }.reshaped(&moved);
    assert!(matches!(reshaped, Some(Drawable::Graph(own)) if own.y == [0.0, 8.0, 10.0]));
}

#[test]
fn dividing_keeps_the_plot_and_its_edits_in_the_first_pad() {
    let mut divided = edits(
        json!({ "pad": { "columns": 2 }, "pad/histogram1": { "line.color": "#ff0000" }, "pad/cell2": { "object": "again" }, "pad/cell2/title": { "text": "Copy" } }),
    );
    let (edited, picture) = edit(&stairs("h"), "logy", &divided, "");
    let frames: Vec<_> =
        picture.regions.iter().map(|region| (region.frame.rect().center().x.round(), region.frame.y.log)).collect();
    assert_eq!((frames, strokes(&picture, RED)), (vec![(175.0, true), (525.0, false)], 1));
    assert_eq!(
        ["Stairs", "Copy"].map(|text| edited.part_at(&picture, on_text(&picture, text))),
        ["pad/title", "pad/cell2/title"]
    );
    divided.remove("pad");
    assert_eq!(edit(&stairs("h"), "", &divided, "").0.notices, Vec::<String>::new());
}

#[test]
fn a_style_is_for_every_pad_and_yields_to_single_edits() {
    let styled = edits(
        json!({ "pad": { "style": "publication", "font": 13, "rows": 2 }, "pad/cell2": { "object": "again" }, "pad/cell2/title": { "show": true } }),
    );
    let (_, picture) = edit(&stairs("h"), "", &styled, "");
    assert_eq!(
        ["Stairs", "Entries"].map(|wanted| texts(&picture).iter().filter(|&&text| text == wanted).count()),
        [1, 0]
    );
    assert_eq!(picture.scene.fonts(), [rootscope_scene::Font::from_code(132)]);
}
