//! What the tests of the painter share.
#![allow(dead_code, reason = "each test program uses only some of this")]

use rootscope_fixtures::{open, read};
use rootscope_model::Drawable;
use rootscope_paint::{Picture, Viewport, Zoom, paint};
use rootscope_scene::{Item, Point};

pub const VIEWPORT: Viewport = Viewport { width: 700.0, height: 500.0, density: 1.0 };
/// Each sheet has three pads across and two down.
pub const SHEET: Viewport = Viewport { width: 1200.0, height: 700.0, density: 1.0 };

pub fn from_file(file: &str, name: &str) -> Drawable {
    let file = open(file);
    Drawable::from_root(read(&file, name).root(), file.schema()).unwrap()
}

pub fn stored(name: &str) -> Drawable {
    from_file("plots.root", name)
}

pub fn sheet_names() -> Vec<String> {
    let file = open("sheets.root");
    let top = rootscope_fixtures::block_on(file.directory("")).unwrap();
    top.keys().iter().filter(|key| key.class_name == "TCanvas").map(|key| key.name.clone()).collect()
}

pub fn sheet(name: &str, zooms: &[Zoom]) -> Picture {
    paint(&from_file("sheets.root", name), "", &[], zooms, SHEET)
}

pub fn picture(object: &Drawable, option: &str) -> Picture {
    paint(object, option, &[], &[], VIEWPORT)
}

pub fn texts(picture: &Picture) -> Vec<&str> {
    picture.scene.texts().map(|text| &*text.text).collect()
}

/// Where a pair of values is in one of a picture's plots.
pub fn place(picture: &Picture, plot: usize, x: f64, y: f64) -> Point {
    let frame = picture.regions[plot].frame;
    Point::new(frame.x.pixel(x), frame.y.pixel(y))
}

/// How many points a back end has to draw. Panics on one that is not finite.
pub fn cost(picture: &Picture) -> usize {
    let finite = |point: &Point| assert!(point.x.is_finite() && point.y.is_finite(), "{point:?}");
    let of = |item: &Item| match item {
        Item::Shape(shape) => shape.path.points().inspect(finite).count(),
        Item::Markers(shape, points) => points.iter().copied().chain(shape.path.points()).inspect(finite).count(),
        Item::Text(text) => [text.origin, Point::new(text.size, text.stretch)].into_iter().inspect(finite).count(),
        Item::Solid(solid) => {
            let corners = solid.meshes.iter().flat_map(|mesh| &mesh.corners);
            corners.inspect(|corner| assert!(corner[..3].iter().all(|part| part.abs() <= 1.001), "{corner:?}")).count()
        }
        Item::Cells(cells) => {
            assert!([&cells.column_edges, &cells.row_edges].iter().all(|edges| edges.is_sorted()), "{cells:?}");
            assert_eq!(cells.colors.len(), (cells.column_edges.len() - 1) * (cells.row_edges.len() - 1));
            cells.colors.len()
        }
    };
    picture.scene.items.iter().map(of).sum()
}
