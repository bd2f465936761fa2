//! Tabulates the metrics of the bundled fonts, so that measuring text needs no font file.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=fonts.txt");
    println!("cargo::rerun-if-changed=../../web/package-lock.json");
    let manifest = fs::read_to_string("fonts.txt")?;
    let (mut sets, mut table, mut faces) = (BTreeMap::new(), String::new(), Vec::new());
    for line in manifest.lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["set", name, ref ranges @ ..] => {
                let ends = ranges.iter().filter_map(|range| Some(range.chars().next()?..=range.chars().last()?));
                let set = Vec::from_iter(ends.flatten().chain([' ']).collect::<BTreeSet<_>>());
                writeln!(table, "static {}: [char; {}] = {set:?};", name.to_uppercase(), set.len())?;
                sets.insert(name, set);
            }
            ["font", name, set, package, file] => {
                let source = format!("@expo-google-fonts/{package}/{file}.ttf");
                let (metrics, set) = (metrics(&source, &sets[set])?, set.to_uppercase());
                let plane = |index: usize| metrics.iter().map(move |own| own[index / 2].to_le_bytes()[index % 2]);
                let planes: Vec<_> = (0..6).flat_map(plane).collect();
                faces.push(format!("Face {{ name: {name:?}, characters: &{set}, metrics: &{planes:?} }}"));
            }
            _ => {}
        }
    }
    writeln!(table, "static FACES: [Face; {}] = [{}];", faces.len(), faces.join(",\n"))?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("metrics.rs"), table)?)
}

/// The advance, ascent and descent of each character, in thousandths of the size. One that is missing has no advance.
fn metrics(source: &str, characters: &[char]) -> Result<Vec<[i16; 3]>, Box<dyn std::error::Error>> {
    let path = format!("../../web/node_modules/{source}");
    let bytes =
        fs::read(&path).map_err(|error| format!("{path}: {error}. Run `cargo xtask setup` to get the fonts."))?;
    let face = ttf_parser::Face::parse(&bytes, 0)?;
    let per_mille = |units: f64| (1000.0 * units / f64::from(face.units_per_em())).round() as i16;
    let measure = |&character: &char| {
        let Some(glyph) = face.glyph_index(character) else { return [0; 3] };
        let (top, bottom) = face.glyph_bounding_box(glyph).map_or((0, 0), |ink| (ink.y_max, ink.y_min));
        [face.glyph_hor_advance(glyph).unwrap_or(0).into(), top.into(), -f64::from(bottom)].map(per_mille)
    };
    Ok(characters.iter().map(measure).collect())
}
