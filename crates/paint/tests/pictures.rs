//! Scenes, against what ROOT draws.

mod common;

use common::{VIEWPORT, cost, picture, stored, texts};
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
