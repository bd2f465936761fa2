//! Tabulates the metrics of the bundled fonts, so that measuring text needs no font file.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// In the order of `Font::number`. `web/build/fonts.ts` subsets the same files for the browser.
const FAMILIES: [&str; 3] = ["Arimo", "Tinos", "Cousine"];
const STYLES: [&str; 4] = ["400Regular", "400Regular_Italic", "700Bold", "700Bold_Italic"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=characters.txt");
    println!("cargo::rerun-if-changed=../../web/package-lock.json");
    let mut characters: Vec<_> =
        fs::read_to_string("characters.txt")?.chars().filter(|next| !next.is_control()).collect();
    characters.sort_unstable();
    let count = characters.len();
    let mut table = format!("const CHARACTERS: [char; {count}] = {characters:?};\n");
    writeln!(table, "static METRICS: [[[i16; 3]; {count}]; 12] = [")?;
    for (family, style) in FAMILIES.iter().flat_map(|family| STYLES.map(|style| (family, style))) {
        let path =
            format!("../../web/node_modules/@expo-google-fonts/{}/{style}/{family}_{style}.ttf", family.to_lowercase());
        let bytes =
            fs::read(&path).map_err(|error| format!("{path}: {error}. Run `cargo xtask setup` to get the fonts."))?;
        let face = ttf_parser::Face::parse(&bytes, 0)?;
        let per_mille = |units: f64| (1000.0 * units / f64::from(face.units_per_em())).round() as i16;
        let metrics = |&character: &char| {
            let Some(glyph) = face.glyph_index(character) else { return [600, 700, 0] };
            let (top, bottom) = face.glyph_bounding_box(glyph).map_or((0, 0), |ink| (ink.y_max, ink.y_min));
            [face.glyph_hor_advance(glyph).unwrap_or(0).into(), top.into(), -f64::from(bottom)].map(per_mille)
        };
        writeln!(table, "{:?},", characters.iter().map(metrics).collect::<Vec<_>>())?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("metrics.rs"), table + "];\n")?)
}
