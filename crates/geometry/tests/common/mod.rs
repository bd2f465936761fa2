#![allow(dead_code)]

use rootscope_fixtures as fixtures;
use rootscope_geometry::{Error, Geometry};

pub fn palette(number: i64) -> Option<[u8; 3]> {
    Some([number as u8, 0, 0])
}

pub fn from_root(name: &str) -> Geometry {
    let file = fixtures::open("geometry.root");
    Geometry::from_root(fixtures::read(&file, name).root(), file.schema(), palette).unwrap()
}

pub fn sample() -> Geometry {
    Geometry::from_gdml(&fixtures::bytes("solids.gdml"), &[]).unwrap()
}

/// A file with a world of 2 m called `world`, which has the `contents`, and with a `cube` of 10 cm to place.
pub fn text(defines: &str, solids: &str, volumes: &str, contents: &str) -> String {
    format!(
        r#"<gdml><define>{defines}</define>
<solids><box name="big" x="2" y="2" z="2" lunit="m"/><box name="small" x="100" y="100" z="100"/>{solids}</solids>
<structure><volume name="cube"><materialref ref="G4_Fe"/><solidref ref="small"/></volume>{volumes}
<volume name="world"><materialref ref="G4_AIR"/><solidref ref="big"/>{contents}</volume></structure>
<setup name="Default" version="1"><world ref="world"/></setup></gdml>"#
    )
}

pub fn read(text: &str) -> Result<Geometry, Error> {
    Geometry::from_gdml(text.as_bytes(), &[])
}

pub fn placed(volume: &str, x: &str) -> String {
    format!(r#"<physvol><volumeref ref="{volume}"/><position name="p" x="{x}"/></physvol>"#)
}

/// Asserts that the geometry has the volume, the step and the radiation length of each ray in a file of answers.
pub fn assert_rays(geometry: &Geometry, answers: &str) {
    let mut faults = Vec::new();
    for ray in fixtures::answers(answers).as_array().unwrap() {
        let [point, direction] = ["point", "direction"].map(|name| fixtures::floats(&ray[name]).try_into().unwrap());
        let [step, unit] = ["step", "radiationLength"].map(|name| ray[name].as_f64().unwrap());
        let (place, first) =
            (geometry.locate(point).unwrap().unwrap(), geometry.trace(point, direction).unwrap().remove(0));
        let is_right = place.volume == ray["volume"]
            && (first.length - step).abs() < 1e-5 * (1.0 + step)
            && (first.length / first.radiation_lengths.unwrap() / unit - 1.0).abs() < 1e-3;
        if !is_right {
            faults.push(format!(
                "{ray}: {} {} {:?}",
                first.path,
                first.length,
                first.radiation_lengths.map(|own| first.length / own)
            ));
        }
    }
    assert!(faults.is_empty(), "{} rays differ:\n{}", faults.len(), faults.join("\n"));
}
