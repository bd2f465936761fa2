//! Scenes, against what ROOT draws.

use rootscope_fixtures::{altered_readings, answers, assert_close, floats, open, read};
use rootscope_model::{Binning, Drawable, Histogram};
use rootscope_paint::{Error, Picture, Viewport, Zoom, hit, paint};
use rootscope_scene::{Item, Point, Segment};

const VIEWPORT: Viewport = Viewport { width: 700.0, height: 500.0, density: 1.0 };

fn stored(name: &str) -> Drawable {
    let file = open("plots.root");
    Drawable::from_root(read(&file, name).root(), file.schema()).unwrap()
}

fn picture(object: &Drawable, option: &str) -> Picture {
    paint(object, option, Zoom::default(), VIEWPORT).unwrap()
}

fn texts(picture: &Picture) -> Vec<&str> {
    picture.scene.texts().map(|text| &*text.text).collect()
}

/// How many points a back end has to draw. Panics on one that is not finite.
fn cost(picture: &Picture) -> usize {
    let finite = |point: &Point| assert!(point.x.is_finite() && point.y.is_finite(), "{point:?}");
    let of = |item: &Item| match item {
        Item::Shape(shape) => {
            let ends = shape.path.segments.iter();
            ends.inspect(|segment| {
                if let Segment::Move(point) | Segment::Line(point) = segment {
                    finite(point)
                }
            })
            .count()
        }
        Item::Markers(_, points) => points.iter().inspect(|point| finite(point)).count(),
        Item::Text(text) => [text.origin].iter().inspect(|point| finite(point)).count(),
        Item::Cells(cells) => cells.colors.len(),
        Item::Clip(_) => 0,
    };
    picture.scene.items.iter().map(of).sum()
}

#[test]
fn frames_have_roots_ranges() {
    for case in answers("frames.json").as_array().unwrap() {
        let frame = picture(&stored(case["name"].as_str().unwrap()), case["option"].as_str().unwrap()).frame;
        let got =
            [frame.x, frame.y].map(|scale| [scale.min, scale.max].map(|end| if scale.log { end.log10() } else { end }));
        assert_close(&got.concat(), &floats(&case["ranges"]), 1e-9, &case.to_string());
    }
}

#[test]
fn axes_have_roots_labels() {
    let mut wrong = Vec::new();
    for case in answers("labels.json").as_array().unwrap() {
        let range = floats(&case["range"]);
        let mut frame = Histogram::new("", "", &[Binning::UNIT]);
        (frame.minimum, frame.maximum, frame.axes[0].style.divisions) = (Some(range[0]), Some(range[1]), 0);
        let picture =
            picture(&Drawable::Histogram(frame.into()), if case["log"] == true { "nostat logy" } else { "nostat" });
        let mut characters: Vec<_> = texts(&picture).concat().chars().collect();
        characters.sort_unstable();
        if String::from_iter(characters) != case["characters"].as_str().unwrap() {
            wrong.push(format!("{case}: {:?}", texts(&picture)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn statistics_follow_the_zoom() {
    let all = answers("histograms.json");
    let (want, gauss) = (&all[0], stored("gauss"));
    let shown_mean = |zoom| {
        let picture = paint(&gauss, "", zoom, VIEWPORT).unwrap();
        let texts = texts(&picture);
        texts[texts.iter().position(|&text| text == "Mean").unwrap() + 1].replace('−', "-").parse::<f64>().unwrap()
    };
    assert_close(&[shown_mean(Zoom::default())], &floats(&want["mean"]), 5e-4, "whole");
    let zoom = Zoom { x: Some([-3.75, -3.4]), y: None };
    assert_close(&[shown_mean(zoom)], &floats(&want["zoomed"][0]), 5e-4, "bins 2 and 3");
}

#[test]
fn the_pointer_finds_bins_and_points() {
    let lines = |name, option, x, y| {
        let object = stored(name);
        let frame = picture(&object, option).frame;
        hit(&object, &frame, Point::new(frame.x.pixel(x), frame.y.pixel(y))).map(|hit| hit.lines)
    };
    assert_eq!(lines("byHand", "logy", 2.5, 50.0).unwrap(), ["bin 2", "x = [2, 3)", "content = 100 ± 10"]);
    assert_eq!(lines("labelled", "", 1.5, 1.0).unwrap()[1], "x = trigger");
    assert_eq!(lines("blob", "colz", 0.1, -0.1).unwrap()[..3], ["bin 7, 5", "x = [0, 0.5)", "y = [-0.4, 0)"]);
    assert_eq!(lines("asymmetric", "ap", 2.0, 30.1).unwrap(), ["point 1", "x = 2 ± 0.2", "y = 30 +2 −0.2"]);
    assert_eq!([lines("graph", "ap", 4.0, 20.0), lines("gauss", "", 5.0, 1.0)], [None, None]);
}

#[test]
fn the_wheel_zooms_about_the_pointer_and_back_out() {
    let scale = picture(&stored("gauss"), "").frame.x;
    let closer = scale.stretched(None, scale.pixel(2.0), 0.5);
    assert_close(&closer.unwrap(), &[-1.0, 3.0], 1e-12, "zoomed in");
    assert_eq!(scale.stretched(closer, 0.0, 2.0), None);
}

#[test]
fn what_is_not_drawn_is_named() {
    assert_eq!(picture(&stored("gauss"), "lego E1").notices, ["The option \"lego\" is not supported for this object."]);
    assert_eq!(picture(&stored("gauss"), "lego E1").scene, picture(&stored("gauss"), "e1").scene);
    assert!(picture(&stored("weighted"), "logy").notices[0].contains("negative bins"));
    assert_eq!(paint(&stored("cube"), "", Zoom::default(), VIEWPORT), Err(Error::ThreeDimensions));
}

#[test]
fn labels_of_the_palette_stay_inside_the_picture() {
    let mut map = Histogram::new("", "", &[Binning::UNIT; 2]);
    (map.minimum, map.maximum) = (Some(0.0), Some(45_000.0));
    let picture = picture(&Drawable::Histogram(map.into()), "colz");
    let label = picture.scene.texts().find(|text| text.text == "40000").unwrap();
    assert!(label.origin.x + label.font.measure(&label.text, label.size).width <= VIEWPORT.width, "{label:?}");
}

#[test]
fn cost_follows_pixels_and_a_hot_cell_survives() {
    let (mut random, bins) = (fastrand::Rng::with_seed(1), |bins| Binning { bins, min: 0.0, max: 1.0 });
    let mut long = Histogram::new("", "", &[bins(300_000)]);
    long.sums.fill_with(|| random.f64() * 100.0);
    let long = Drawable::Histogram(long.into());
    assert!(["hist", "l", "e2 nostat"].iter().all(|option| cost(&picture(&long, option)) < 560 * 400 + 5000));
    assert!(cost(&picture(&long, "hist")) < 3000);

    let mut map = Histogram::new("", "", &[bins(1500), bins(1500)]);
    let cell = map.cell([701, 702, 0]);
    map.sums[cell] = 5.0;
    let picture = picture(&Drawable::Histogram(map.into()), "col");
    let Some(Item::Cells(cells)) = picture.scene.items.iter().find(|item| matches!(item, Item::Cells(_))) else {
        panic!()
    };
    assert_eq!((cells.colors.len(), cells.colors.iter().filter(|color| color[3] > 0).count()), (560 * 400, 1));
}

#[test]
fn odd_data_and_zooms_give_finite_scenes() {
    let mut random = fastrand::Rng::with_seed(2);
    let odd =
        [0.0, -1.0, 1.0, 1e-320, 1e-200, 1e308, -1e308, 1.0 + 1e-15, 5e17, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
    let options = ["", "e1", "e2", "l", "colz", "logx", "logy", "logz", "grid"];
    let objects = ["byHand", "profile", "labelled", "blob", "asymmetric", "variable"].map(stored);
    for _ in 0..3000 {
        let mut object = objects[random.usize(..objects.len())].clone();
        let values = match &mut object {
            Drawable::Histogram(histogram) => &mut histogram.sums,
            Drawable::Graph(graph) => {
                if random.bool() {
                    &mut graph.x
                } else {
                    &mut graph.y
                }
            }
        };
        let pair = [(); 2].map(|()| odd[random.usize(..odd.len())]);
        values.fill_with(|| pair[random.usize(..2)]);
        let mut range = || Some([(); 2].map(|()| odd[random.usize(..9)])).filter(|[low, high]| low < high);
        let zoom = Zoom { x: range(), y: range() };
        let option = [(); 3].map(|()| options[random.usize(..options.len())]).join(" ");
        let picture = paint(&object, &option, zoom, VIEWPORT).unwrap();
        assert!((1..20_000).contains(&cost(&picture)), "{option} {zoom:?} {pair:?}");
        hit(&object, &picture.frame, Point::new(300.0, 200.0));
    }
}

#[test]
fn altered_objects_are_refused_or_give_finite_scenes() {
    let (file, mut painted) = (open("plots.root"), 0);
    for (name, option) in [
        ("ranged", "e1 logy"),
        ("labelled", ""),
        ("buffered", "logx"),
        ("poisson", "e"),
        ("surface", "colz"),
        ("errors", ""),
    ] {
        for document in altered_readings("plots.root", name, 3).take(500).flatten() {
            if let Ok(object) = Drawable::from_root(document.root(), file.schema()) {
                painted += usize::from(cost(&picture(&object, option)) > 0);
            }
        }
    }
    assert!(painted > 500, "{painted}");
}
