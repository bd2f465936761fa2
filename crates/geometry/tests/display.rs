//! What is chosen for drawing, picked, traced and exported.

mod common;

use std::rc::Rc;

use common::*;
use rootscope_geometry::{Display, Frame, Looks, Meshes};

/// Looks down the z axis at a square of 200 cm and 200 pixels. With a `cut`, all above that z is gone.
fn frame(cut: Option<f64>) -> Frame {
    let mut rows = [[0.0; 4]; 15];
    rows[..5].copy_from_slice(&[
        [0.0, 0.0, 200.0, 1.0],
        [100.0, 0.0, 0.0, 0.0],
        [0.0, 100.0, 0.0, 0.0],
        [0.0, 0.0, -1.0, 0.0],
        [0.0, 0.0, 1.0, 0.5],
    ]);
    (rows[5][0], rows[6], rows[9]) =
        (cut.is_some().into(), [200.0, 200.0, 0.0, 0.0], [0.0, 0.0, -1.0, -cut.unwrap_or(0.0)]);
    serde_json::from_value(serde_json::json!(rows)).unwrap()
}

/// A cube, and a crate of air with two more.
fn display(looks: Looks) -> Display {
    let cubes = placed("cube", "-100") + &placed("cube", "100");
    let volume = format!(r#"<volume name="crate"><materialref ref="G4_AIR"/><solidref ref="wide"/>{cubes}</volume>"#);
    let file = text(
        "",
        r#"<box name="wide" x="400" y="200" z="200"/>"#,
        &volume,
        &(placed("cube", "-500") + &placed("crate", "300")),
    );
    Display::new(Rc::new(read(&file).unwrap()), &looks).unwrap()
}

fn seen(display: &Display, x: f64) -> String {
    display.pick(&frame(None), [100.0 + x, 100.0]).map_or(String::new(), |hit| hit.path)
}

#[test]
fn leaves_are_drawn_down_to_the_depth_and_never_the_world() {
    let all = display(Looks::default());
    assert_eq!(
        (all.overview().count, seen(&all, 40.0), seen(&all, 30.0)),
        (3.0, "/world_1/crate_1/cube_1".into(), String::new())
    );
    let shallow = display(Looks { depth: Some(1), ..Looks::default() });
    assert_eq!((shallow.overview().count, seen(&shallow, 30.0)), (2.0, "/world_1/crate_1".into()));
}

#[test]
fn single_placements_can_be_hidden_shown_and_exploded() {
    let one = vec!["/world_1/crate_1/cube_1".to_owned()];
    let hidden = display(Looks { hidden: one.clone(), ..Looks::default() });
    assert_eq!((seen(&hidden, 40.0), seen(&hidden, 20.0)), (String::new(), "/world_1/crate_1/cube_0".into()));
    assert_eq!(seen(&display(Looks { shown: one.clone(), depth: Some(1), ..Looks::default() }), 40.0), one[0]);
    assert_eq!(seen(&display(Looks { explode: 1.0, ..Looks::default() }), 80.0), one[0]);
    let alone = display(Looks { root: "/world_1/crate_1".into(), ..Looks::default() });
    assert_eq!((alone.overview().count, seen(&alone, 40.0)), (2.0, one[0].clone()));
}

#[test]
fn a_cut_is_capped() {
    let height = |cut| display(Looks::default()).pick(&frame(cut), [50.0, 100.0]).map(|hit| hit.point[2].round());
    assert_eq!([None, Some(2.0), Some(-6.0)].map(height), [Some(5.0), Some(2.0), None]);
}

#[test]
fn traced_pixels_cover_the_bodies() {
    let pixels = display(Looks::default()).trace(&frame(None), 0, 25 * 25, false);
    assert_eq!(pixels.chunks(4).filter(|pixel| pixel[..3] != [0; 3]).count(), 300);
}

#[test]
fn a_tight_budget_gives_envelopes() {
    let (geometry, mut meshes) = (Rc::new(sample()), Meshes::default());
    let display = Display::new(geometry, &Looks::default()).unwrap();
    let (whole, part) =
        (display.select(&frame(None), 1000, None, &mut meshes), display.select(&frame(None), 100, None, &mut meshes));
    assert_eq!(
        (whole.instances.len() as f64, whole.is_complete, whole.notices),
        (display.overview().count, true, vec![])
    );
    assert!(!part.is_complete && part.instances.len() <= 100);
}

#[test]
fn gltf_has_names_hierarchy_and_one_mesh_for_all_copies() {
    let bytes = display(Looks::default()).to_gltf(&mut Meshes::default()).unwrap();
    let number = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
    assert_eq!((&bytes[..4], number(8)), (&b"glTF"[..], bytes.len()));
    let json: serde_json::Value = serde_json::from_slice(&bytes[20..20 + number(12)]).unwrap();
    let names: Vec<_> = json["nodes"].as_array().unwrap().iter().map(|node| node["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["cube_0", "cube_0", "cube_1", "crate_1", "world"]);
    assert_eq!(
        (json["nodes"][3]["children"].to_string(), json["meshes"].as_array().unwrap().len()),
        ("[1,2]".into(), 1)
    );
    assert_eq!((&json["nodes"][4]["matrix"][0], &json["accessors"][0]["max"][0]), (&0.01.into(), &5.0.into()));
}
