//! Plots in three dimensions: their numbers, the pointer on them, their vector form, and odd data.

mod common;

use std::sync::Arc;

use common::{SHEET, VIEWPORT, cost, from_file, picture, sheet, stored, texts};
use rootscope_export::{Fonts, rasterize};
use rootscope_fixtures::{answers, assert_close, floats, font_file};
use rootscope_model::{Binning, Column, Drawable, Framing, Graph2D, Histogram, Parallel};
use rootscope_paint::{Picture, Zoom, paint, paint_flat, paint_turned};
use rootscope_scene::{Item, Point, Scene, Solid};

const SHEETS: [&str; 6] = ["legos", "surfaces", "round", "cubes", "clouds", "spaces"];

fn solid(picture: &Picture) -> &Solid {
    picture.scene.items.iter().find_map(|item| if let Item::Solid(solid) = item { Some(solid) } else { None }).unwrap()
}

/// Where shares of the three axes are in a picture.
fn place(picture: &Picture, shares: [f64; 3]) -> Point {
    solid(picture).projection.apply(shares.map(|share| 2.0 * share - 1.0)).0
}

fn filled(bins: &[usize], value: impl Fn([usize; 3]) -> f64) -> Drawable {
    let binnings: Vec<_> = bins.iter().map(|&bins| Binning { bins, min: 0.0, max: bins as f64 }).collect();
    let mut histogram = Histogram::new("h", "", &binnings);
    histogram.sums = (0..histogram.sums.len()).map(|cell| value(histogram.bins_of(cell))).collect();
    Drawable::Histogram(histogram.into())
}

/// 1 everywhere but for a tower of 100, on a z axis that ends at 110.1975.
fn tower() -> Drawable {
    filled(&[4, 4], |[x, y, _]| if [x, y] == [2, 2] { 100.0 } else { 1.0 })
}

fn graph(points: &[[f64; 3]]) -> Drawable {
    let columns = [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).collect());
    Drawable::Graph2D(Graph2D::new("g", Framing::default(), columns).into())
}

fn column(csv: &str, name: &str) -> Vec<f64> {
    let at = csv.lines().next().unwrap().split(',').position(|heading| heading == name).unwrap();
    csv.lines().skip(1).map(|row| row.split(',').nth(at).unwrap().parse().unwrap()).collect()
}

#[test]
fn the_projection_is_roots_at_any_angles() {
    for case in answers("space.json")[0]["views"].as_array().unwrap() {
        let angles = floats(&case["angles"]).try_into().ok();
        let picture = paint(&tower(), "lego", &[], &[Zoom { angles, ..Zoom::default() }], VIEWPORT);
        let got = place(&picture, [0.9, 0.2, 0.7]);
        assert_close(&[got.x / 700.0, 1.0 - got.y / 500.0], &floats(&case["shares"]), 1e-6, &format!("{angles:?}"));
    }
}

#[test]
fn a_graph_is_interpolated_as_root_does() {
    let csv = picture(&from_file("sheets.root", "cloud"), "colz").to_csv();
    assert_close(&column(&csv, "z"), &floats(&answers("space.json")[0]["interpolated"]), 1e-9, "the bins");
}

#[test]
fn a_plane_through_any_points_is_interpolated_exactly() {
    let mut random = fastrand::Rng::with_seed(5);
    let height = |x: f64, y: f64| 10.0 + 2.0 * x - 3.0 * y;
    for round in 0..100 {
        // Every other time, the points are on a lattice, where circles through three of them meet a fourth.
        let mut share = || if round % 2 == 0 { random.f64() } else { f64::from(random.u8(..=4)) / 4.0 };
        let places =
            [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]].into_iter().chain((0..round).map(|_| [share(), share()]));
        let csv = picture(&graph(&places.map(|[x, y]| [x, y, height(x, y)]).collect::<Vec<_>>()), "col").to_csv();
        let want: Vec<_> = column(&csv, "x").into_iter().zip(column(&csv, "y")).map(|(x, y)| height(x, y)).collect();
        assert_close(&column(&csv, "z"), &want, 1e-9, &format!("round {round}"));
    }
}

#[test]
fn an_iso_surface_is_closed_and_lies_at_its_level() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..50 {
        let noise: Vec<_> = (0..1000).map(|_| random.f64()).collect();
        let is_inner = |bins: [usize; 3]| bins.iter().all(|bin| (2..=5).contains(bin));
        let cube = filled(&[6; 3], |bins @ [x, y, z]| if is_inner(bins) { noise[x + 10 * y + 100 * z] } else { 0.0 });
        let picture = picture(&cube, "iso=0.5");
        let (mesh, mut sides) = (&solid(&picture).meshes[0], std::collections::HashMap::<_, i32>::new());
        for face in &mesh.faces {
            let corners =
                face.map(|corner| [0, 1, 2].map(|axis| (mesh.corners[corner as usize][axis] * 1e6).round() as i32));
            for (from, to) in (0..4).map(|side| (corners[side], corners[(side + 1) % 4])) {
                *sides.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
            }
        }
        assert!(sides.len() > 20 && sides.values().all(|&unmatched| unmatched == 0));
    }
    let slope = picture(&filled(&[4; 3], |[x, ..]| x as f64), "iso=2.25");
    assert!(solid(&slope).meshes[0].corners.iter().all(|corner| corner[0] == 2.0 * 1.75 / 4.0 - 1.0));
}

#[test]
fn the_pointer_finds_what_is_in_front() {
    let lego = picture(&tower(), "lego2");
    let lines = |picture: &Picture, shares| picture.hit(place(picture, shares)).unwrap().lines;
    assert_eq!(
        lines(&lego, [0.375, 0.375, 100.0 / 110.1975]),
        ["bin 2, 2", "x = [1, 2)", "y = [1, 2)", "content = 100 ± 10"]
    );
    assert_eq!(lines(&lego, [0.875, 0.125, 0.009])[0], "bin 4, 1");
    assert_eq!(lines(&lego, [0.5, 0.6, 0.009])[0], "bin 2, 2", "the tower hides this place");
    assert_eq!(lego.hit(place(&lego, [1.0, 1.0, 0.99])), None);
    assert_eq!(lines(&picture(&tower(), "surf1"), [0.375, 0.375, 0.85])[0], "bin 2, 2");

    let dense = picture(&filled(&[1000, 1000], |bins| if bins == [501, 333, 0] { 100.0 } else { 0.0 }), "lego2");
    assert_eq!(lines(&dense, [0.5006, 0.3325, 0.5])[0], "bin 501, 333");
    let points = picture(&graph(&[[0.0, 0.0, 0.0], [1.0, 0.0, 2.0], [0.0, 4.0, 1.0]]), "tri1 p0");
    assert_eq!(lines(&points, [1.0, 0.0, 1.0]), ["point 1", "x = 1", "y = 0", "z = 2"]);
}

#[test]
fn a_drag_turns_inside_and_zooms_on_an_axis() {
    let (lego, mut zooms) = (picture(&tower(), "lego"), Vec::new());
    let middle = place(&lego, [0.5; 3]);
    assert!(lego.turns_at(middle) && lego.flat_frame().is_none());
    lego.turn(&mut zooms, middle, Point::new(70.0, 50.0));
    assert_eq!(zooms[0].angles, Some([48.0, 48.0]));

    let below = |share: f64| {
        place(&lego, [share, 0.0, 0.0]) + (place(&lego, [1.0, 0.0, 0.0]) - place(&lego, [0.0; 3])).unit().left() * -10.0
    };
    assert!(!lego.turns_at(below(0.25)));
    lego.zoom_to_selection(&mut zooms, below(0.25), below(0.75));
    assert_close(&zooms[0].x.unwrap(), &[1.0, 3.0], 1e-9, "x");
    let beside = |share: f64| place(&lego, [0.0, 1.0, share]) - Point::new(10.0, 0.0);
    lego.zoom_to_selection(&mut zooms, beside(0.0), beside(0.5));
    assert_close(&zooms[0].z.unwrap(), &[0.0, 55.09875], 1e-9, "z");
    assert_eq!(column(&paint(&tower(), "lego", &[], &zooms, VIEWPORT).to_csv(), "x")[..3], [1.5, 2.5, 1.5]);
    lego.reset(&mut zooms, middle);
    assert_eq!(zooms, []);
}

#[test]
fn a_turned_picture_is_the_one_painted_afresh_and_shares_its_meshes() {
    let mut random = fastrand::Rng::with_seed(7);
    for name in SHEETS {
        let (canvas, mut before) = (from_file("sheets.root", name), sheet(name, &[]));
        for _ in 0..6 {
            let zooms = [(); 6].map(|()| Zoom {
                angles: Some([180.0, 360.0].map(|span| span * (random.f64() - 0.5))),
                ..Zoom::default()
            });
            before = paint_turned(Some(&before), &canvas, "", &[], &zooms, SHEET);
            assert!(before.scene == paint(&canvas, "", &[], &zooms, SHEET).scene, "{name} {zooms:?}");
        }
    }
    let first = picture(&tower(), "lego2");
    let second = paint_turned(
        Some(&first),
        &tower(),
        "lego2",
        &[],
        &[Zoom { angles: Some([40.0, 50.0]), ..Zoom::default() }],
        VIEWPORT,
    );
    assert!(Arc::ptr_eq(&solid(&first).meshes[0], &solid(&second).meshes[0]));
}

#[test]
fn a_slice_opens_a_cube() {
    let cube = filled(&[3, 4, 5], |[x, y, z]| (100 * x + 10 * y + z) as f64);
    let (whole, mut zooms) = (picture(&cube, "nostat"), Vec::new());
    whole.slice(&mut zooms, 0, Some(2), Some(1));
    assert_eq!(zooms[0].slice, Some([2.0, 1.5]));
    let sliced = paint(&cube, "nostat", &[], &zooms, VIEWPORT);
    let slicer = sliced.slicer(Point::default()).unwrap();
    assert_eq!((slicer.axis, slicer.step, slicer.steps, &*slicer.label), (Some(2), 1, 5, "[1, 2)"));
    let lines = sliced.hit(place(&sliced, [0.5, 0.625, 0.3])).unwrap().lines;
    assert_eq!([&lines[0], &lines[4][..13]], ["bin 2, 3, 2", "content = 232"]);
    assert_eq!(column(&whole.to_csv(), "value")[..4], [111.0, 211.0, 311.0, 121.0]);
    assert!(picture(&tower(), "lego").slicer(Point::default()).is_none());
}

#[test]
fn parallel_coordinates_show_a_row() {
    let columns = [("a", [0.0, 10.0]), ("b", [7.0, 5.0])]
        .map(|(name, values)| Column { name: name.into(), values: values.into() });
    let rows = picture(&Drawable::Parallel(Parallel { title: String::new(), columns: columns.into() }.into()), "");
    assert_eq!(rows.hit(common::place(&rows, 0, 0.25, 0.75)).unwrap().lines, ["a = 10", "b = 5"]);
    assert!(texts(&rows).contains(&"b") && rows.flat_frame().is_none());
}

#[test]
fn flat_shapes_look_like_the_depth_buffer() {
    for (name, angles) in SHEETS.into_iter().flat_map(|name| [(name, None), (name, Some([-35.0, 200.0]))]) {
        let scene = sheet(name, &[Zoom { angles, ..Zoom::default() }; 6]).scene;
        let flat = Scene { items: scene.flat_items().into(), ..scene.clone() };
        let images = |scene: &Scene| scene.items.iter().filter(|item| matches!(item, Item::Cells(_))).count();
        assert_eq!(images(&flat), images(&scene));
        let fonts: Fonts = scene.fonts().into_iter().map(|font| (font, font_file(font.name()))).collect();
        let [one, other] = [scene, flat].map(|scene| rasterize(&scene, 1.0, &fonts).unwrap().pixels);
        let unlike = one.iter().zip(other).filter(|(a, b)| a.iter().zip(b).any(|(a, b)| a.abs_diff(*b) > 70)).count();
        assert!(unlike < 1200, "{name} {angles:?}: {unlike} pixels");
    }
}

#[test]
fn hidden_faces_are_left_out_and_too_many_become_an_image() {
    let wall = picture(&filled(&[1, 30], |[_, y, _]| if y == 1 { 100.0 } else { 1.0 }), "lego3 theta=10 phi=0.01");
    let faces = wall.scene.flat_items().len() - wall.scene.items.len() + 1;
    assert!((2..=4).contains(&faces), "{faces}");
    let noise = picture(&filled(&[400, 400], |[x, y, _]| (x + y + (x * 7 + y * 13) % 5) as f64), "lego1");
    assert!(noise.scene.flat_items().iter().any(|item| matches!(item, Item::Cells(_))));
}

#[test]
fn points_without_a_surface_are_drawn_and_say_why() {
    let line = picture(&graph(&[[0.0, 0.0, 1.0], [0.1, 0.3, 2.0], [0.2, 0.6, 3.0]]), "tri1");
    assert!(line.notices[0].contains("span no area") && column(&line.to_csv(), "z") == [1.0, 2.0, 3.0]);
    let twice =
        picture(&graph(&[[0.0, 0.0, 1.0], [1.0, 0.0, 2.0], [0.0, 1.0, 3.0], [0.0, 1.0, 4.0], [f64::NAN; 3]]), "tri");
    assert!(twice.notices[0].contains("same x and y") && twice.notices[1].contains("1 points that are not finite"));
    assert_eq!(solid(&twice).meshes[0].faces.len(), 1);
    assert!(picture(&stored("weighted"), "lego logz").notices[0].contains("negative"));
    assert!(picture(&filled(&[3; 3], |_| 1.0), "iso").notices[0].contains("do not cross 1"));
}

#[test]
fn only_pictures_in_space_need_its_painters() {
    assert_eq!(paint_flat(&tower(), "colz", &[], &[], VIEWPORT), Some(picture(&tower(), "colz")));
    assert_eq!(paint_flat(&tower(), "lego", &[], &[], VIEWPORT), None);
}

#[test]
fn odd_data_and_views_give_finite_scenes() {
    const ODD: [f64; 11] = [0.0, -1.0, 1.0, 2.0, 1e-320, 1e308, -1e308, 1.0 + 1e-15, 5e17, f64::NAN, f64::INFINITY];
    let mut random = fastrand::Rng::with_seed(8);
    let options = "lego lego1 lego2 lego3 surf surf1 surf3 surf4 surf6 surf7 pol cyl sph psr e z 0 min0 logx logy logz \
                   box box1 iso scat logc tri tri1 triw p0 pcol err line cont5";
    let options: Vec<_> = options.split(' ').collect();
    for round in 0..4000 {
        let few = [(); 3].map(|()| ODD[random.usize(..ODD.len())]);
        let values: Vec<_> = (0..216).map(|_| few[random.usize(..3)]).collect();
        let bins = [(); 3].map(|()| random.usize(1..5));
        let object = match round % 4 {
            0 => graph(&values.as_chunks().0[..random.usize(..8)]),
            dimensions => filled(&bins[..dimensions], |[x, y, z]| values[x + 6 * y + 36 * z]),
        };
        let mut pair = || Some([(); 2].map(|()| ODD[random.usize(..9)])).filter(|[low, high]| low < high);
        let zoom = Zoom { x: pair(), y: pair(), z: pair(), angles: pair(), slice: pair() };
        let option = [(); 4].map(|()| options[random.usize(..options.len())]).join(" ");
        println!("{round} {option} {zoom:?} {few:?}");
        let picture = paint(
            &object,
            &option,
            &[],
            &[zoom],
            rootscope_paint::Viewport { width: 120.0, height: 90.0, density: 1.0 },
        );
        assert!((1..300_000).contains(&cost(&picture)));
        assert!(picture.scene.flat_items().iter().all(Item::is_finite));
        picture.hit(Point::new(60.0, 50.0));
    }
}
