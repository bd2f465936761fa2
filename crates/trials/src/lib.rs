//! Puts arbitrary bytes through each parser and what uses its result. A trial panics only if it has found a fault.
//! `cargo xtask fuzz` runs them under cargo-fuzz, and the tests run them on their seeds.

mod files;
mod macros;
mod objects;
mod texts;

/// A fuzz target.
pub struct Trial {
    pub name: &'static str,
    /// Tells whether the bytes were accepted.
    pub run: fn(&[u8]) -> bool,
    /// Valid inputs to start from, made of the fixtures.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

pub const TRIALS: &[Trial] = &[
    Trial { name: "file", run: files::any, seeds: files::file_seeds },
    Trial { name: "baskets", run: files::columns, seeds: files::tree_seeds },
    Trial { name: "rntuple", run: files::columns, seeds: files::ntuple_seeds },
    Trial { name: "xml", run: files::any, seeds: files::xml_seeds },
    Trial { name: "tables", run: files::any, seeds: files::table_seeds },
    Trial { name: "archives", run: files::any, seeds: files::archive_seeds },
    Trial { name: "streamers", run: objects::streamers, seeds: objects::streamer_seeds },
    Trial { name: "json", run: objects::json, seeds: objects::json_seeds },
    Trial { name: "gdml", run: texts::gdml, seeds: texts::gdml_seeds },
    Trial { name: "formulas", run: texts::formula, seeds: texts::formula_seeds },
    Trial { name: "tlatex", run: texts::latex, seeds: texts::latex_seeds },
    Trial { name: "links", run: texts::link, seeds: texts::link_seeds },
    Trial { name: "macros", run: macros::macro_text, seeds: macros::macro_seeds },
];

pub fn named(name: &str) -> &'static Trial {
    TRIALS.iter().find(|trial| trial.name == name).expect("the name of a trial")
}

impl Trial {
    /// Writes the seeds where cargo-fuzz looks for them.
    pub fn sow(&self) {
        let folder = format!("{}/../../fuzz/corpus/{}", env!("CARGO_MANIFEST_DIR"), self.name);
        std::fs::create_dir_all(&folder).expect("the corpus can be made");
        for (number, seed) in (self.seeds)().into_iter().enumerate() {
            std::fs::write(format!("{folder}/seed-{number}"), seed).expect("the corpus can be written");
        }
    }
}
