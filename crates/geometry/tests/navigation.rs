//! Navigation, weights and overlaps, against the answers of ROOT and Geant4.

mod common;

use common::*;
use rootscope_fixtures as fixtures;
use rootscope_geometry::{Geometry, Overlap, OverlapCheck, trails};

#[test]
fn rays_in_gdml_go_as_in_geant4() {
    assert_eq!(sample().notices(), [""; 0]);
    assert_rays(&sample(), "solids.json");
}

#[test]
fn rays_in_tgeo_go_as_in_root() {
    let geometry = from_root("solids");
    assert_eq!(geometry.notices(), [""; 0]);
    assert_rays(&geometry, "geometry.json");
    for ray in fixtures::answers("geometry.json").as_array().unwrap() {
        assert_eq!(
            geometry.locate(fixtures::floats(&ray["point"]).try_into().unwrap()).unwrap().unwrap().path,
            ray["path"]
        );
    }
}

#[test]
fn capacities_are_roots() {
    let geometry = from_root("solids");
    for pair in fixtures::answers("capacities.json").as_array().unwrap() {
        let name = pair[0].as_str().unwrap();
        let details = geometry.details(&geometry.search(name).rows[0].path).unwrap();
        fixtures::assert_close(&[details.capacity.unwrap()], &[pair[1].as_f64().unwrap()], 1e-3, name);
    }
}

#[test]
fn written_gdml_navigates_the_same() {
    assert_rays(&read(&sample().to_gdml("").unwrap()).unwrap(), "solids.json");
    let (original, again) = (from_root("solids"), read(&from_root("solids").to_gdml("").unwrap()).unwrap());
    assert_eq!(again.nodes(), original.nodes());
    // GDML has no MANY.
    for ray in fixtures::answers("geometry.json")
        .as_array()
        .unwrap()
        .iter()
        .filter(|ray| !ray["path"].as_str().unwrap().contains("shared"))
    {
        assert_eq!(
            again.locate(fixtures::floats(&ray["point"]).try_into().unwrap()).unwrap().unwrap().path,
            ray["path"]
        );
    }
}

#[test]
fn a_ray_lists_all_that_it_crosses() {
    let geometry = read(&text("", "", "", &(placed("cube", "0") + &placed("cube", "100")))).unwrap();
    let crossings = geometry.trace([-150.0, 0.0, 0.0], [2.0, 0.0, 0.0]).unwrap();
    let legs: Vec<_> = crossings.iter().map(|leg| (&*leg.path, leg.start.round(), leg.length.round())).collect();
    assert_eq!(
        legs,
        [
            ("/world_1", 50.0, 95.0),
            ("/world_1/cube_0", 145.0, 10.0),
            ("/world_1/cube_1", 155.0, 10.0),
            ("/world_1", 165.0, 85.0)
        ]
    );
    assert!((crossings[1].radiation_lengths.unwrap() - 10.0 / 1.757).abs() < 0.002);

    let step = geometry.step([0.0, 12.0, 0.0], [0.0, -1.0, 0.0]).unwrap();
    assert_eq!((step.from.unwrap().volume, step.to.unwrap().volume), ("world".into(), "cube".into()));
    fixtures::assert_close(&[step.length, step.safety, step.normal.unwrap().y], &[7.0, 7.0, -1.0], 1e-9, "step");
    assert_eq!(geometry.step([0.0, 12.0, 0.0], [0.0, 1.0, 0.0]).unwrap().safety, 7.0);
    assert_eq!(geometry.locate([101.0, 0.0, 0.0]), Ok(None));
    assert!(geometry.trace([0.0; 3], [0.0; 3]).is_err() && geometry.locate([f64::NAN; 3]).is_err());
}

#[test]
fn weight_leaves_out_the_room_of_daughters() {
    let weight = read(&text("", "", "", &(placed("cube", "0") + &placed("cube", "100")))).unwrap().weight("").unwrap();
    let (names, masses): (Vec<_>, Vec<_>) = weight.materials.into_iter().unzip();
    assert_eq!((names, weight.is_exact), (vec!["G4_Fe".to_owned(), "G4_AIR".into()], true));
    fixtures::assert_close(&masses, &[2.0 * 7.874, 7998.0 * 1.20479e-3], 1e-9, "masses");
    assert_eq!(from_root("faulty").weight("").unwrap().notices, ["Left out, because their solids are unusable: flat."]);
}

fn overlaps(geometry: &Geometry, tolerance: f64) -> Vec<Overlap> {
    let mut check = OverlapCheck::new(geometry, "", tolerance).unwrap();
    std::iter::from_fn(|| check.advance(geometry).unwrap()).flatten().collect()
}

#[test]
fn overlaps_are_found_with_their_sizes() {
    let geometry = from_root("faulty");
    assert_eq!(geometry.notices(), ["The solid flat (TGeoTube) is skipped: it has no volume."]);
    let found = overlaps(&geometry, 1e-3);
    let names: Vec<_> = found.iter().map(|own| (own.kind, &*own.paths[0], &*own.paths[1])).collect();
    assert_eq!(
        names,
        [("overlap", "/world_1/cube_0", "/world_1/cube_1"), ("extrusion", "/world_1/cube_2", "/world_1")]
    );
    fixtures::assert_close(&[found[0].size, found[1].size], &[0.25, 0.5], 1e-6, "sizes");
    assert_eq!(overlaps(&geometry, 0.3).len(), 1);
    // Cells of divisions touch along curved and slanted faces.
    assert_eq!(overlaps(&from_root("solids"), 1e-4), []);
}

#[test]
fn a_lone_assembly_has_nothing_between_its_members() {
    let row = from_root("row");
    assert_eq!((row.nodes(), row.locate([2.5, 0.0, 0.0])), (4.0, Ok(None)));
    assert_eq!(row.trace([-9.0, 1.0, 0.0], [1.0, 0.0, 0.0]).unwrap().len(), 3);
}

#[test]
fn tracks_without_times_go_at_the_speed_of_light() {
    let found = trails(fixtures::read(&fixtures::open("geometry.root"), "event").root(), palette);
    assert_eq!((found[0].is_track, found[0].color, found[1].is_track), (true, [120, 0, 0], false));
    fixtures::assert_close(&found[0].times, &[0.0, 1.667_82, 3.335_64], 1e-5, "times");
    assert_eq!(found[1].points, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]);
}

#[test]
fn damaged_geometries_are_read_or_refused() {
    let (file, mut read) = (fixtures::open("geometry.root"), 0);
    for document in fixtures::altered_readings("geometry.root", "solids", 1).take(300).flatten() {
        let Ok(geometry) = Geometry::from_root(document.root(), file.schema(), palette) else { continue };
        read += usize::from(geometry.trace([-190.0, -100.0, 0.0], [1.0, 0.0, 0.0]).is_ok());
    }
    assert!(read > 50);
}

#[test]
fn the_matrices_of_an_extract_lead_to_the_top() {
    use rootscope_io::{Document, Numbers, Schema, Value};
    let mut document = Document::default();
    let cube = document.add("TGeoBBox", ["fDX", "fDY", "fDZ"].map(|name| (name, Value::Double(1.0))).into());
    let mut extract = |name: &str, x: f64, elements: Vec<Value>| {
        let matrix = vec![1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, x, 0.0, 0.0, 1.0];
        let own = [
            ("fName", Value::Text(name.into())),
            ("fTrans", Value::Numbers(Numbers::F64(matrix))),
            ("fShape", cube.clone()),
        ];
        let rest = [("fRnrElements", Value::Bool(true)), ("fElements", Value::List(elements))];
        document.add("TEveGeoShapeExtract", own.into_iter().chain(rest).collect())
    };
    let inner = extract("inner", 30.0, vec![]);
    let outer = extract("outer", 10.0, vec![inner]);
    document.set_root(outer);
    let geometry = Geometry::from_root(document.root(), &Schema::default(), palette).unwrap();
    let legs = geometry.trace([0.0; 3], [1.0, 0.0, 0.0]).unwrap();
    let starts: Vec<_> = legs.iter().map(|leg| (&*leg.path, leg.start.round())).collect();
    assert_eq!(starts, [("/outer_1/shape", 9.0), ("/outer_1/inner", 29.0)]);
}
