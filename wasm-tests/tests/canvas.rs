//! The canvas back end, judged by its pixels.
#![cfg(target_arch = "wasm32")]

use rootscope_scene::{Cells, Fill, Item, Path, Point, Rect, Scene, Shape, Stroke};
use wasm_bindgen::JsCast;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{CanvasRenderingContext2d, OffscreenCanvas};

wasm_bindgen_test_configure!(run_in_browser);

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const CLEAR: [u8; 4] = [0; 4];

/// The rows of pixels of a 40 by 40 scene.
fn pixels(items: Vec<Item>, density: f64) -> Vec<Vec<[u8; 4]>> {
    let side = 40.0 * density;
    let canvas = OffscreenCanvas::new(side as u32, side as u32).unwrap();
    let context: CanvasRenderingContext2d = canvas.get_context("2d").unwrap().unwrap().unchecked_into();
    rootscope_widget::canvas::render(&Scene { width: 40.0, height: 40.0, items }, &context, density, &[]).unwrap();
    let data = context.get_image_data(0.0, 0.0, side, side).unwrap().data();
    data.as_chunks().0.chunks(side as usize).map(<[_]>::to_vec).collect()
}

#[wasm_bindgen_test]
fn crisp_lines_fill_whole_pixels_at_any_density() {
    for (density, width) in [(1.0, 1), (1.25, 1), (1.5, 2), (2.0, 2), (3.0, 3)] {
        let mut path = Path::default();
        path.line(Point::new(10.3, 2.0), Point::new(10.3, 38.0));
        let line = Shape { path, fill: None, stroke: Some(Stroke::solid(RED, 1.0)), crisp: true };
        let ink: Vec<_> =
            pixels(vec![Item::Shape(line)], density)[20].iter().copied().filter(|&pixel| pixel != CLEAR).collect();
        assert_eq!(ink, vec![RED; width], "at {density}");
    }
}

#[wasm_bindgen_test]
fn cells_meet_without_seams_and_empty_ones_show_what_is_under_them() {
    let under = Shape {
        path: Rect { left: 0.0, top: 0.0, right: 40.0, bottom: 40.0 }.into(),
        fill: Some(Fill::solid(BLUE)),
        stroke: None,
        crisp: true,
    };
    let cells =
        Cells { column_edges: vec![0.0, 10.3, 20.2, 40.0], row_edges: vec![0.0, 40.0], colors: vec![RED, RED, CLEAR] };
    let picture = pixels(vec![Item::Shape(under), Item::Cells(cells)], 2.0);
    assert!(picture.iter().all(|row| *row == [[RED; 40], [BLUE; 40]].concat()));
}

#[wasm_bindgen_test]
fn many_markers_look_like_few() {
    for (density, half) in [(1.0, 0.5), (1.0, 4.0), (2.0, 0.5), (2.0, 1.5), (1.5, 4.0)] {
        let square =
            Shape { path: Rect::default().grown(half).into(), fill: Some(Fill::solid(RED)), stroke: None, crisp: true };
        let [one, many] = [1, 2000]
            .map(|count| pixels(vec![Item::Markers(square.clone(), vec![Point::new(20.2, 11.0); count])], density));
        let ink = one.concat().into_iter().filter(|&pixel| pixel == RED).count();
        assert_eq!(ink as f64, (2.0 * half * density).powi(2), "{half} at {density}");
        assert!(one == many, "{half} at {density}");
    }
}
