//! Tabulates the metrics of the bundled fonts, so that measuring text needs no font file. Native programs also get the files.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=fonts.txt");
    println!("cargo::rerun-if-changed=../../web/package-lock.json");
    let manifest = fs::read_to_string("fonts.txt")?;
    let (mut sets, mut table, mut faces) = (BTreeMap::new(), String::new(), Vec::new());
    let (packages, mut files) = (packages()?, Vec::new());
    for line in manifest.lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["set", name, ref ranges @ ..] => {
                let ends = ranges.iter().filter_map(|range| Some(range.chars().next()?..=range.chars().last()?));
                let set = Vec::from_iter(ends.flatten().chain([' ']).collect::<BTreeSet<_>>());
                writeln!(table, "static {}: [char; {}] = {set:?};", name.to_uppercase(), set.len())?;
                sets.insert(name, set);
            }
            ["font", name, set, package, file] => {
                let source = packages.join(format!("{package}/{file}.ttf"));
                let (metrics, set) = (metrics(&source, &sets[set])?, set.to_uppercase());
                // A target folder may outlive the checkout.
                fs::copy(&source, Path::new(&env::var("OUT_DIR")?).join(format!("{name}.ttf")))?;
                files.push(format!("({name:?}, include_bytes!(\"{name}.ttf\"))"));
                let plane = |index: usize| metrics.iter().map(move |own| own[index / 2].to_le_bytes()[index % 2]);
                let planes: Vec<_> = (0..6).flat_map(plane).collect();
                faces.push(format!("Face {{ name: {name:?}, characters: &{set}, metrics: &{planes:?} }}"));
            }
            _ => {}
        }
    }
    writeln!(table, "static FACES: [Face; {}] = [{}];", faces.len(), faces.join(",\n"))?;
    if !env::var("TARGET")?.starts_with("wasm") {
        writeln!(table, "static FILES: [(&str, &[u8]); {}] = [{}];", files.len(), files.join(",\n"))?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("metrics.rs"), table)?)
}

/// The folder of the fonts' npm packages. `cargo install` builds in a bare clone, so they are fetched if need be, in
/// the versions and with the checksums of the lock file.
fn packages() -> Result<PathBuf, Box<dyn std::error::Error>> {
    const PACKAGES: &str = "node_modules/@expo-google-fonts";
    let web = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../../web");
    if web.join(PACKAGES).is_dir() {
        return Ok(web.join(PACKAGES));
    }
    let own = PathBuf::from(env::var("OUT_DIR")?);
    for name in ["package.json", "package-lock.json"] {
        fs::copy(web.join(name), own.join(name))?;
    }
    let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.args("ci --include=dev --omit=optional --ignore-scripts --no-audit --no-fund".split(' ')).current_dir(&own);
    match npm.status() {
        Ok(status) if status.success() => Ok(own.join(PACKAGES)),
        Ok(status) => Err(format!("npm could not fetch the fonts ({status}).").into()),
        Err(_) => Err("The fonts come from npm, which is not on the path. Install Node.js, and try again.".into()),
    }
}

/// The advance, ascent and descent of each character, in thousandths of the size. One that is missing has no advance.
fn metrics(source: &Path, characters: &[char]) -> Result<Vec<[i16; 3]>, Box<dyn std::error::Error>> {
    let path = source.display();
    let bytes =
        fs::read(source).map_err(|error| format!("{path}: {error}. Run `cargo xtask setup` to get the fonts."))?;
    let face = ttf_parser::Face::parse(&bytes, 0)?;
    let per_mille = |units: f64| (1000.0 * units / f64::from(face.units_per_em())).round() as i16;
    let measure = |&character: &char| {
        let Some(glyph) = face.glyph_index(character) else { return [0; 3] };
        let (top, bottom) = face.glyph_bounding_box(glyph).map_or((0, 0), |ink| (ink.y_max, ink.y_min));
        [face.glyph_hor_advance(glyph).unwrap_or(0).into(), top.into(), -f64::from(bottom)].map(per_mille)
    };
    Ok(characters.iter().map(measure).collect())
}
