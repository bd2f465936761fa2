//! Scenes, against what ROOT draws.

mod common;

use common::{VIEWPORT, cost, from_file, picture, stored, texts};
use rootscope_fixtures::{answers, assert_close, floats};
use rootscope_model::{Binning, Drawable, Histogram};
use rootscope_scene::Item;

#[test]
fn frames_have_roots_ranges() {
    for case in answers("frames.json").as_array().unwrap() {
        let frame = picture(&stored(case["name"].as_str().unwrap()), case["option"].as_str().unwrap()).regions[0].frame;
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
fn statistics_boxes_have_roots_lines() {
    let plain = |text: String| {
        text.replace("#pm", "±").replace("#chi^{2}", "χ2").replace('−', "-").replace([' ', '\n', '=', '|'], "")
    };
    let mut wrong = Vec::new();
    for case in answers("boxes.json").as_array().unwrap() {
        let (object, option) =
            (from_file("numbers.root", case["name"].as_str().unwrap()), case["option"].as_str().unwrap());
        let [with, without] =
            [option, "nostat"].map(|option| plain(texts(&picture(&object, &format!("{option} notitle"))).concat()));
        let want = plain(case["lines"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()).collect());
        if with != without.clone() + &want {
            wrong.push(format!(
                "{} {option}\n  ROOT {want}\n  ours {}",
                case["name"],
                with.trim_start_matches(&without)
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn dashed_contours_have_roots_styles() {
    let mut slope = Histogram::new("", "", &[Binning { bins: 2, min: 0.0, max: 2.0 }; 2]);
    for cell in [1, 2].map(|row| slope.cell([2, row, 0])) {
        slope.sums[cell] = 20.0;
    }
    let scene = picture(&Drawable::Histogram(slope.into()), "cont2").scene;
    let strokes =
        scene.items.iter().filter_map(|item| if let Item::Shape(shape) = item { shape.stroke.as_ref() } else { None });
    let dashes: Vec<_> = strokes.map(|stroke| &stroke.dashes[..]).filter(|dashes| !dashes.is_empty()).collect();
    assert_eq!(dashes[3..6], [&[3.0, 3.0][..], &[5.0, 3.0, 1.0, 3.0], &[1.0, 2.0]]);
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
fn many_dimensions_show_as_projections() {
    let sparse = picture(&from_file("operands.root", "sparse"), "");
    assert_eq!((sparse.regions.len(), texts(&sparse).contains(&"Axis 3")), (4, true));
}

#[test]
fn a_lower_panel_shares_the_x_axis_and_its_zoom() {
    let [Drawable::Histogram(a), Drawable::Histogram(b)] = ["a", "b"].map(|name| from_file("operands.root", name))
    else {
        panic!()
    };
    let zoom = rootscope_paint::Zoom { x: Some([-1.0, 2.0]), ..Default::default() };
    let regions = rootscope_paint::paint(&a.ratio_plot(&b).unwrap(), "", &[], &[zoom], VIEWPORT).regions;
    let ends: Vec<_> = regions.iter().map(|region| [region.frame.x.min, region.frame.x.max]).collect();
    assert_eq!(ends, [[-1.0, 2.0]; 2]);
}

#[test]
fn an_overlay_has_room_for_all_its_members_and_names_them() {
    let member = |name: &str| (rootscope_model::Layer::new(stored(name), ""), format!("the {name}"));
    let overlaid = |names: &[&str], ratio| Drawable::overlay(names.iter().copied().map(member).collect(), ratio);
    let both = picture(&overlaid(&["labelled", "byHand", "graph"], false).unwrap(), "logy");
    let frame = both.regions[0].frame;
    assert!(frame.y.log && frame.y.max > 100.0 && frame.x.min == 0.0 && frame.x.max == 5.0, "{frame:?}");
    assert!(["the labelled", "the byHand", "the graph"].iter().all(|name| texts(&both).contains(name)));
    assert_eq!(picture(&overlaid(&["gauss", "gauss"], true).unwrap(), "").regions.len(), 2);
    assert!(overlaid(&["blob", "gauss"], false).unwrap_err().0.contains("one dimension"));
}

#[test]
fn the_margin_of_a_lone_plot_makes_room_for_the_title_of_y() {
    let Drawable::Histogram(gauss) = stored("gauss") else { panic!() };
    let tall = Drawable::Histogram(gauss.scaled(100.0, false).unwrap().into());
    let narrow = rootscope_paint::Viewport { width: 400.0, height: 500.0, density: 1.0 };
    let picture = rootscope_paint::paint(&tall, "hist", &[], &[], narrow);
    let left_of_frame =
        picture.scene.texts().filter(|text| text.origin.x < picture.regions[0].frame.rect().left - 10.0);
    let (title, labels): (Vec<_>, Vec<_>) = left_of_frame.partition(|text| text.text == "events");
    assert!(labels.len() > 3 && labels.iter().all(|label| label.origin.x > title[0].origin.x), "{title:?} {labels:?}");
    assert!(title[0].origin.x >= 0.7 * title[0].size);
}
