//! Odd numbers, options and files give a finite scene, and say what is not in it.

mod common;

use std::sync::Arc;

use common::{SHEET, VIEWPORT, cost, from_file, picture, sheet, sheet_names, stored, texts};
use rootscope_fixtures::{altered_readings, open};
use rootscope_model::{Drawable, Layer, Pad};
use rootscope_paint::{Viewport, Zoom, paint};
use rootscope_scene::Point;

const ODD: [f64; 12] =
    [0.0, -1.0, 1.0, 1e-320, 1e-200, 1e308, -1e308, 1.0 + 1e-15, 5e17, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

/// More rounds can be asked for with `ROUNDS`, as a factor.
fn rounds(usual: usize) -> usize {
    usual * std::env::var("ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

fn odd_zoom(random: &mut fastrand::Rng) -> Zoom {
    let mut range = || Some([(); 2].map(|()| ODD[random.usize(..9)])).filter(|[low, high]| low < high);
    Zoom { x: range(), y: range(), z: range(), angles: range(), slice: range() }
}

#[test]
fn an_unknown_option_is_reported_with_the_nearest() {
    let typo = picture(&stored("blob"), "clz logz");
    assert!(typo.notices[0].contains("\"clz\"") && typo.notices[0].contains("\"col"), "{:?}", typo.notices);
    assert_eq!(picture(&stored("gauss"), "hsit E1").scene, picture(&stored("gauss"), "e1").scene);
    assert!(picture(&stored("gauss"), "hsit").notices[0].contains("\"hist\""));
    assert!(picture(&stored("blob"), "col [nowhere]").notices[0].contains("nowhere"));
}

#[test]
fn what_is_not_drawn_is_named_and_the_rest_appears() {
    assert!(picture(&stored("weighted"), "logy").notices[0].contains("negative"));
    let layers = [Drawable::Unpainted("a TButton".into()), stored("gauss")].map(|object| Layer::new(object, ""));
    let canvas = picture(&Drawable::Pad(Pad { layers: layers.into(), ..Pad::default() }.into()), "");
    assert_eq!((&canvas.notices[..], texts(&canvas).contains(&"Mean")), (&["Not drawn: a TButton.".into()][..], true));
}

#[test]
fn sound_canvases_have_no_notices() {
    for name in sheet_names() {
        assert_eq!(sheet(&name, &[]).notices, [""; 0], "{name}");
    }
}

#[test]
fn odd_data_and_zooms_give_finite_scenes() {
    let mut random = fastrand::Rng::with_seed(2);
    let options = "e1 e2 e3 e4 l c p bar hbar text colz box arr scat cont cont1 cont4 candle violin pol aitoff pie \
                   logx logy logz grid a b f 2 3 4 rx";
    let options: Vec<_> = options.split(' ').collect();
    let objects = ["byHand", "profile", "labelled", "blob", "asymmetric", "variable"].map(stored);
    for _ in 0..rounds(3000) {
        let mut object = objects[random.usize(..objects.len())].clone();
        let values = match &mut object {
            Drawable::Histogram(histogram) => &mut Arc::make_mut(histogram).sums,
            Drawable::Graph(graph) if random.bool() => &mut Arc::make_mut(graph).x,
            Drawable::Graph(graph) => &mut Arc::make_mut(graph).y,
            _ => unreachable!(),
        };
        let pair = [(); 2].map(|()| ODD[random.usize(..ODD.len())]);
        values.fill_with(|| pair[random.usize(..2)]);
        let zoom = odd_zoom(&mut random);
        let option = [(); 3].map(|()| options[random.usize(..options.len())]).join(" ");
        println!("{option} {zoom:?} {pair:?}");
        let picture = paint(&object, &option, &[], &[zoom], VIEWPORT);
        assert!((1..300_000).contains(&cost(&picture)));
        picture.hit(Point::new(300.0, 200.0));
    }
}

#[test]
fn canvases_bear_any_size_zoom_and_scale() {
    let mut random = fastrand::Rng::with_seed(4);
    for name in sheet_names() {
        let canvas = from_file("sheets.root", &name);
        for _ in 0..rounds(30) {
            let [width, height] = [(); 2].map(|()| [0.0, 1.0, 7.0, 90.0, 1500.0][random.usize(..5)]);
            let zooms = [(); 6].map(|()| odd_zoom(&mut random));
            let option = ["", "logx", "logy logz"][random.usize(..3)];
            println!("{name} {option} {width} {height} {zooms:?}");
            let picture = paint(&canvas, option, &[], &zooms, Viewport { width, height, density: 1.5 });
            assert!((1..2_000_000).contains(&cost(&picture)));
            picture.hit(Point::new(random.f64() * width, random.f64() * height));
        }
    }
}

#[test]
fn altered_objects_are_refused_or_give_finite_scenes() {
    let alone = [
        ("ranged", "e1 logy"),
        ("labelled", ""),
        ("buffered", "logx"),
        ("poisson", "e"),
        ("surface", "colz"),
        ("errors", ""),
    ];
    let alone = alone.map(|(name, option)| ("plots.root", name.to_owned(), option));
    for (file, name, option) in alone.into_iter().chain(sheet_names().into_iter().map(|name| ("sheets.root", name, "")))
    {
        let (opened, mut painted) = (open(file), 0);
        for (round, document) in altered_readings(file, &name, 3).take(rounds(200)).enumerate() {
            println!("{name} {round}");
            if let Some(object) =
                document.ok().and_then(|document| Drawable::from_root(document.root(), opened.schema()).ok())
            {
                let picture = paint(&object, option, &[], &[], SHEET);
                assert!(cost(&picture) < 5_000_000);
                painted += usize::from(picture.hit(Point::new(600.0, 200.0)).is_some() || !picture.to_csv().is_empty());
            }
        }
        assert!(painted > 10, "{name}: {painted}");
    }
}
